// Where a view may compare nodes with `===`.
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { memorySource, openProject } from '../../src/index.ts';
import { connectProject, serveProject } from '../../src/rpc/index.ts';

test('an unchanged folder is the same object only from an uncut getTree in the same process', async () => {
  const files = { 'art/deep/a.png': '', link: { link: 'art' } };
  let disk = memorySource(files);
  const passOn = (method) => [method, (...args) => disk[method](...args)];
  const vfs = await openProject({
    root: 'game',
    ...Object.fromEntries(['resolve', 'stat', 'readDirectory', 'open'].map(passOn)),
  });
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => vfs.close().finally(() => port1.close()));
  serveProject(vfs, port1);
  const remote = await connectProject(port2);
  const first = async (tree) => (await tree).root.children[0];
  const look = async () => ({
    whole: await first(vfs.getTree()),
    uncut: await first(vfs.getTree('', { depth: 3 })),
    cut: await first(vfs.getTree('', { depth: 2 })),
    linked: await first(vfs.getTree('link')),
    listed: (await vfs.list()).entries[0],
    remote: await first(remote.getTree()),
  });

  const before = await look();
  disk = memorySource({ ...files, 'new.txt': '' });
  expect((await vfs.refresh('', { force: true })).added).toEqual(['new.txt']);
  const after = await look();
  expect(after).toEqual(before);
  expect(Object.keys(after).filter((way) => after[way] === before[way])).toEqual(['whole', 'uncut']);
});
