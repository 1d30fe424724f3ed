import fs from 'node:fs';
import { expect, test } from 'vitest';
import { addConsumer, memorySource } from '../../src/index.ts';
import {
  descendants,
  expectCode,
  named,
  openSession,
  scannedProject,
  writeFiles,
} from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { scannedSession } from '../support/watched-session.js';

const NOTHING = { added: [], changed: [], removed: [] };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const entriesOf = async (vfs) =>
  descendants((await vfs.getTree()).root).map((node) => ({ ...node, children: undefined }));

/** A session over a map of files that the test changes. */
async function changingSession(files) {
  let source = memorySource(files);
  const live = Object.fromEntries(
    ['resolve', 'stat', 'readDirectory', 'open'].map((name) => [name, (path) => source[name](path)]),
  );
  const vfs = await openSession({ root: 'game', ...live });
  await vfs.getTree();
  return { vfs, become: (next) => ((source = memorySource(next)), vfs.refresh('', { force: true })) };
}

test("a party learns what another party's refresh found", async () => {
  const { root, vfs } = await scannedProject(named('src/a.pbs', 'old/b.pbs'));
  writeFiles(root, named('src/new/c.pbs'));
  fs.rmSync(`${root}/old`, { recursive: true });
  await addConsumer(vfs).refresh();
  expect(await vfs.getTreeChanges({ since: 1 })).toEqual({
    revision: 2,
    fresh: false,
    added: [
      { name: 'new', path: 'src/new', kind: 'directory' },
      { name: 'c.pbs', path: 'src/new/c.pbs', kind: 'file' },
    ],
    changed: [],
    removed: ['old', 'old/b.pbs'],
  });
});

test('the reply is the net difference in tree order, between any two revisions', async () => {
  const states = [
    { a10: '', 'b/x': '', k: '', l: { link: 'b' } },
    { a10: '', 'a9/y': '', brief: '', 'k/z': '', l: { link: 'a10' } },
    { 'B/x': '', a9: '', 'b/x': '', k: '', l: { link: 'b' }, 'b/c/d': '' },
    { 'a10/deep/er': '', a9: '', 'b.txt': '', l: { link: 'a10/deep' }, m: { link: 'a10' } },
  ];
  const { vfs, become } = await changingSession(states[0]);
  const earlier = [await entriesOf(vfs)];
  for (const state of states.slice(1)) {
    const { revision } = await become(state);
    const now = await entriesOf(vfs);
    for (const [at, then] of earlier.entries()) {
      const find = (entries, { path }) => entries.find((entry) => entry.path === path);
      const differs = (entry) =>
        find(then, entry) && JSON.stringify(find(then, entry)) !== JSON.stringify(entry);
      expect(await vfs.getTreeChanges({ since: at + 1 })).toEqual({
        revision,
        fresh: false,
        added: now.filter((entry) => !find(then, entry)),
        changed: now.filter(differs),
        removed: then.filter((entry) => !find(now, entry)).map(({ path }) => path),
      });
    }
    earlier.push(now);
  }
});

test('a revision that is absent, was never given or is over 100 behind gives fresh', async () => {
  const { vfs, become } = await changingSession({});
  for (const index of times(101, Number)) await become(named(`f${index}`));
  for (const since of [undefined, 0, 1, 103])
    expect(await vfs.getTreeChanges({ since })).toEqual({ revision: 102, fresh: true, ...NOTHING });
  expect(await vfs.getTreeChanges({ since: 2 })).toMatchObject({ fresh: false, removed: ['f0'] });
  expect(await vfs.getTreeChanges({ since: 102 })).toEqual({ revision: 102, fresh: false, ...NOTHING });
  await expectCode(vfs.getTreeChanges({ since: '2' }), 'INVALID_ARGUMENT');
});

soakTest('revisions are known until they have changed more than 100,000 entries together', async () => {
  const { vfs, become } = await changingSession({});
  const many = new Map(times(99_999, (index) => [`f${index}`, '']));
  await become(many);
  await become(many.set('last', ''));
  expect((await vfs.getTreeChanges({ since: 1 })).added).toHaveLength(100_000);
  await become(many.set('one more', ''));
  expect(await vfs.getTreeChanges({ since: 1 })).toMatchObject({ fresh: true });
  expect((await vfs.getTreeChanges({ since: 2 })).added).toHaveLength(2);
});

test('it asks the source nothing', async () => {
  const { vfs, inject } = await scannedSession(named('a'));
  const any = inject({ fail: 'EIO' });
  expect(await vfs.getTreeChanges({ since: 1 })).toMatchObject({ fresh: false });
  expect(any.hits).toBe(0);
});
