// A second process that indexes a project's function names, and after edits reads only what changed.
// In one terminal:  npx prometeu-vfs serve examples/star-hopper --socket vfs.sock
// In another:       node examples/indexer.mjs vfs.sock
// Then edit a .pbs file and press Enter, or type q to leave. On Windows, write \\.\pipe\vfs for vfs.sock.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { connectProject } from 'prometeu-vfs/rpc';

const socket = connect({ path: process.argv[2] });
await once(socket, 'connect');
const vfs = await connectProject({ input: socket, output: socket });

const namesByPath = new Map();
let since;

async function update() {
  // Edits show without a refresh, but new files do not.
  await vfs.refresh();
  const { cursor, fresh, added, changed, removed, unreadable } = await vfs.getChanges('**/*.pbs', { since });
  if (fresh) namesByPath.clear();
  for (const path of removed) namesByPath.delete(path);
  for (const { message } of unreadable ?? []) console.error(message);

  const paths = [...added, ...changed];
  for (let done = 0; done < paths.length;) {
    // A reply ends early when it is large, so go on from where it stopped.
    const { results } = await vfs.readDocuments(paths.slice(done, done + 1000));
    for (const result of results) {
      const path = paths[done++];
      if (result.status === 'opened') {
        namesByPath.set(path, result.document.text.match(/(?<=\bfn +)\w+/g) ?? []);
      } else {
        namesByPath.delete(path);
        console.error(result.message);
      }
    }
  }
  // Only now, so that an update which fails is made again in full.
  since = cursor;
  console.log(`files read: ${paths.length}; functions: ${[...namesByPath.values()].flat().sort().join(' ')}`);
}

await update();
for await (const line of createInterface({ input: process.stdin })) {
  if (line === 'q') break;
  await update();
}
await vfs.close();
