import { expect, test } from 'vitest';
import { shared } from '../../src/async/shared.ts';
import { visibleTree } from '../../src/queries/ignore/visible-tree.ts';
import { indexOf } from '../../src/queries/quick-open/path-index.ts';
import { verifyProject } from '../../src/project/project.ts';
import { select } from '../../src/queries/glob/select.ts';
import { newCall } from '../../src/source/call.ts';
import { expectCode, named, scannedProject, writeFiles } from '../support/project.js';

const NEVER = new AbortController().signal;

function sharedByHand() {
  const runs = [];
  const get = shared((signal) => new Promise((resolve, reject) => runs.push({ signal, resolve, reject })));
  return { get, runs };
}

test('shared work goes on until its last caller is cancelled, and then starts anew', async () => {
  const { get, runs } = sharedByHand();
  const controllers = [new AbortController(), new AbortController()];
  const calls = controllers.map(({ signal }) => expectCode(get(signal), 'CANCELLED'));
  controllers[0].abort();
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([false]);
  controllers[1].abort();
  await Promise.all(calls);
  const later = get(NEVER);
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  runs[1].resolve('done');
  expect([await later, await get(NEVER), runs.length]).toEqual(['done', 'done', 2]);
});

test('a failure of shared work is not kept', async () => {
  const { get, runs } = sharedByHand();
  const first = get(NEVER);
  runs[0].reject(new Error('once'));
  await expect(first).rejects.toThrow('once');
  const second = get(NEVER);
  runs[1].resolve('done');
  expect(await second).toBe('done');
});

test('a refresh makes quick open index only the folders that changed', async () => {
  const { root, vfs } = await scannedProject({ '.gitignore': '*.o', 'a/x.c': '', 'a/x.o': '', 'b/y.c': '' });
  const call = newCall('owner', NEVER);
  const project = { ...(await verifyProject({ root }, call)), ignoreFiles: new Set() };
  async function indexNow() {
    await vfs.refresh();
    const snapshot = { root: (await vfs.getTree()).root };
    return indexOf(await visibleTree({ project, snapshot, call }, false), NEVER);
  }
  const first = await indexNow();
  expect(await indexNow()).toBe(first);
  writeFiles(root, named('b/z.c'));
  const reused = (await indexNow()).filter((folder) => first.includes(folder));
  expect(reused.flatMap(({ blocks }) => blocks[0].files.map(({ path }) => path))).toEqual(['a/x.c']);
});

test('a selection is kept while the tree and the rules stay the same, and only so many are', async () => {
  const { root, vfs } = await scannedProject(named('a.c', 'b.h'));
  const call = newCall('owner', NEVER);
  const project = { ...(await verifyProject({ root }, call)), ignoreFiles: new Set() };
  async function selectNow(pattern) {
    await vfs.refresh();
    const snapshot = { root: (await vfs.getTree()).root, entryCount: 2 };
    return select({ project, snapshot, call }, [pattern], { includeIgnored: false });
  }
  const first = await selectNow('*.c');
  expect(await selectNow('*.c')).toBe(first);
  for (const pattern of ['*', '*.*', '?.?']) await selectNow(pattern);
  expect(await selectNow('*.c')).not.toBe(first);
  writeFiles(root, { '.gitignore': 'a.c' });
  expect((await selectNow('*.c')).files).toEqual([]);
});
