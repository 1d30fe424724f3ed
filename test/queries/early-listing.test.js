import { expect, test } from 'vitest';
import { diskSource, memorySource, tracedSource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { expectCode, makeFolder, named, openSession, writeFiles } from '../support/project.js';

/** A session whose first scan never ends, and the number of times that `big` has been listed. */
async function stillScanning(source) {
  const count = { listings: 0 };
  const counted = tracedSource(source, ({ operation, path }) => {
    if (operation === 'readDirectory' && path === 'big') count.listings++;
  });
  const vfs = await openSession({
    ...counted,
    readDirectory: (path, signal) =>
      path === ''
        ? new Promise((_, reject) => signal.addEventListener('abort', reject))
        : counted.readDirectory(path, signal),
  });
  return { vfs, count };
}

const namesOf = ({ entries }) => entries.map(({ name }) => name);

test('the pages of a folder of 100,000 files come from one listing', { timeout: 60_000 }, async () => {
  const names = Array.from({ length: 100_000 }, (_, n) => `tile${n}`);
  const { vfs, count } = await stillScanning(memorySource(new Map(names.map((name) => [`big/${name}`, '']))));
  const page = (n) => vfs.list('big', { offset: n * 1000, limit: 1000 });
  const pages = [await page(0), ...(await Promise.all(Array.from({ length: 99 }, (_, n) => page(n + 1))))];
  expect(pages.flatMap(namesOf).join()).toBe(names.join());
  expect(count.listings).toBe(1);
  expect((await vfs.getStatus()).state).toBe('scanning');
});

test('a first page reads the folder anew, and so does a later one after a change', async () => {
  const root = makeFolder(named('big/b', 'big/c'));
  let changedAt = 1;
  const disk = diskSource(root);
  // Two changes can fall into one tick of a real disk's clock.
  const stat = async (path) => ({ ...(await disk.stat(path)), modifiedAt: 1, changedAt });
  const { vfs } = await stillScanning({ ...tracedSource(disk, () => {}), stat });
  expect(namesOf(await vfs.list('big', { limit: 1 }))).toEqual(['b']);
  writeFiles(root, named('big/a'));
  expect(namesOf(await vfs.list('big', { limit: 1 }))).toEqual(['a']);
  writeFiles(root, named('big/d'));
  changedAt++;
  expect(namesOf(await vfs.list('big', { offset: 1 }))).toEqual(['b', 'c', 'd']);
});

test('a page of what is no folder is refused under the path that was asked for', async () => {
  const { vfs } = await stillScanning(memorySource(named('big/a')));
  await expect(vfs.list('big/x', { offset: 1 })).rejects.toMatchObject({ code: 'NOT_FOUND', path: 'big/x' });
  await expectCode(vfs.list('big/a', { offset: 1 }), 'NOT_A_DIRECTORY');
});

test('markIgnored does not wait for the scan', async () => {
  const files = {
    '.gitignore': '*.o',
    '.git/info/exclude': 'mine',
    'big/a.o': '',
    'big/a.c': '',
    'big/mine/x': '',
  };
  const { vfs } = await stillScanning(memorySource(files));
  const ignored = async (path) =>
    (await vfs.list(path, { markIgnored: true })).entries
      .filter((entry) => entry.ignored)
      .map(({ name }) => name);
  expect(await ignored('big')).toEqual(['mine', 'a.o']);
  expect(await ignored('big/mine')).toEqual(['x']);
});

test('a list of many links asks about a few at a time, and can be cancelled', async () => {
  const links = Array.from({ length: 5000 }, (_, n) => [`big/link${n}`, { link: 'file' }]);
  const source = faultySource(memorySource(new Map([...links, ['big/file', '']])));
  const held = source.inject({ operation: 'resolve', path: /link/, hold: true });
  const { vfs } = await stillScanning(source);
  const caller = new AbortController();
  const listing = expectCode(vfs.list('big', caller), 'CANCELLED');
  await held.reached;
  // The links must not take every place that the session has for lookups.
  expect((await vfs.stat('big/file')).kind).toBe('file');
  expect(held.hits).toBeLessThan(64);
  caller.abort();
  await listing;
});
