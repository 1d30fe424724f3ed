// Calls that reach each timer, late-loaded package and transport. It runs inside a window, so it imports only from Node.
const { PassThrough } = require('node:stream');
const { MessageChannel } = require('node:worker_threads');

async function answersOf(vfs) {
  try {
    return {
      listed: (await vfs.list('', { limit: 1 })).entries.length,
      name: (await vfs.getProject()).manifest.name,
      found: (await vfs.findFiles('**/*.pbs')).paths.length,
      added: (await vfs.getChanges('**/*.pbs')).added.length,
      literal: (await vfs.searchText('jump')).matches.length,
      regex: (await vfs.searchText('j.mp', { regex: true })).matches.length,
      legacy: (await vfs.openDocument('old.txt')).document.text,
      bytes: [...(await vfs.readBytes('d0/a.pbs'))],
      missing: await vfs.stat('gone').catch((error) => error.code),
    };
  } finally {
    await vfs.close();
  }
}

module.exports = async ({ openProject, memorySource, connectProject, serveProject }, root) => {
  const remote = async (server, client) => {
    void serveProject(await openProject(root), server);
    return answersOf(await connectProject(client));
  };
  const [up, down] = [new PassThrough(), new PassThrough()];
  const { port1, port2 } = new MessageChannel();
  const memory = await openProject(memorySource({ a: Buffer.from('ho'), b: Uint8Array.of(0x70) }));
  const { results } = await memory.readDocuments(['a', 'b']);
  await memory.close();
  return {
    memory: results.map(({ document }) => document.text).join(''),
    local: await answersOf(await openProject(root)),
    streams: await remote({ input: up, output: down }, { input: down, output: up }),
    port: await remote(port1, port2),
  };
};
