// Calls that never come back from Node's thread pool, through the real disk source.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { diskSource } from '../../../src/index.ts';
import { makeFolder, named, openSession } from '../../support/project.js';
import { outcomesOf } from '../../support/watched-session.js';

/** Holds each call of `fs[name]` on a file below the folder `dead`, until `answer()`. */
function hang(name) {
  const real = fs[name];
  const held = [];
  const spy = vi.spyOn(fs, name).mockImplementation((file, ...rest) => {
    if (path.dirname(file).split(path.sep).includes('dead')) held.push(() => real(file, ...rest));
    else real(file, ...rest);
  });
  const answer = () => {
    spy.mockRestore();
    for (const resume of held.splice(0)) resume();
  };
  onTestFinished(answer);
  return { held, answer };
}

test.for([
  ['open', 'openDocument', 3],
  ['open', 'openDocument', 120],
  ['lstat', 'stat', 30],
])(
  'files of one folder that hang in %s (%s, %i of them) hold up no other folder',
  async ([call, method, count]) => {
    const dead = Array.from({ length: count }, (_, index) => `dead/${index}`);
    const root = makeFolder(named(...dead, 'healthy/a'));
    const options = { limits: { maxWaitMs: Infinity } };
    const sessions = [
      await openSession(diskSource(root), options),
      await openSession(diskSource(root), options),
    ];
    await Promise.all(sessions.map((vfs) => vfs.getTree()));
    const { held, answer } = hang(call);
    const stuck = outcomesOf(dead.map((file) => sessions[0][method](file)));
    await vi.waitUntil(() => held.length >= 2, { timeout: 60_000 });

    for (const vfs of sessions) expect((await vfs.openDocument('healthy/a')).document.text).toBe('healthy/a');
    expect(held).toHaveLength(2);
    answer();
    expect(new Set(await stuck)).toEqual(new Set(['ok']));
  },
);

test('one file that hangs holds up none of its siblings', async () => {
  const siblings = Array.from({ length: 40 }, (_, index) => `dead/${index}`);
  const vfs = await openSession(diskSource(makeFolder(named('dead/hung', ...siblings))));
  await vfs.getTree();
  const { held } = hang('open');
  void outcomesOf([vfs.openDocument('dead/hung')]);
  await vi.waitUntil(() => held.length === 1, { timeout: 60_000 });
  fs.open.mockRestore();
  expect(new Set(await outcomesOf(siblings.map((file) => vfs.openDocument(file))))).toEqual(new Set(['ok']));
});

test('a search that hangs in many folders of one mount leaves a thread to the rest of the project', async () => {
  const dead = Array.from({ length: 160 }, (_, index) => `dead/${index}/file`);
  const root = makeFolder(named(...dead, 'healthy/a'));
  const vfs = await openSession(diskSource(root), { limits: { maxWaitMs: Infinity } });
  await vfs.getTree();
  const { held, answer } = hang('open');
  const search = vfs.searchText('file');
  await vi.waitUntil(() => held.length >= 2, { timeout: 60_000 });
  expect((await vfs.openDocument('healthy/a')).status).toBe('opened');
  expect((await vfs.searchText('a', { path: 'healthy' })).truncated).toBe(false);
  expect(held).toHaveLength(2);
  answer();
  expect((await search).matches).toHaveLength(160);
});
