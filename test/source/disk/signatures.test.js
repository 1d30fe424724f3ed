// Signatures spare reads, and change no result.
import fs from 'node:fs';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { diskSource } from '../../../src/index.ts';
import { hasAll, hashesOf, runLengthFor, signatureOf } from '../../../src/source/disk/signatures/runs.ts';
import { needs } from '../../support/abilities.js';
import { passTick } from '../../support/aging-disk.js';
import { ballast } from '../../support/large-project.js';
import { makeFolder, openSession, writeFiles } from '../../support/project.js';
import { randomSettings } from '../../support/random.js';
import { workers } from '../../support/rigged-workers.js';
import { soakTest } from '../../support/soak.js';
import { moveAt } from '../../support/tree.js';
import { builderAtRest, FILES, filesReadBy, LARGE, searchedOnce } from './signatures.js';

vi.mock('node:worker_threads', async (load) =>
  (await import('../../support/rigged-workers.js')).rig(await load()),
);

beforeEach(() => {
  needs('a disk that keeps times');
  workers.clockAheadMs = 60_000;
});

const pathsWith = async (vfs, query) => (await vfs.searchText(query)).matches.map(({ path }) => path);

test('a signature has every part of its file, in any case', () => {
  const bytes = fc
    .tuple(
      fc.uint8Array({ max: 127, minLength: 1, maxLength: 5000, size: 'max' }),
      fc.integer({ min: 1, max: 130_000 }),
    )
    .map(([pattern, size]) => Buffer.alloc(size, pattern));
  const property = fc.property(bytes, fc.nat(), fc.nat(12), (file, at, length) => {
    const start = at % (file.length + 1);
    const part = Buffer.from(file.subarray(start, start + length))
      .toString()
      .toUpperCase();
    const signature = signatureOf(file);
    expect(hasAll(signature, 0, signature.length, hashesOf(part, runLengthFor(file.length)))).toBe(true);
  });
  fc.assert(property, randomSettings(300));
});

test.for([
  ['a word', 'plataforma', {}],
  ['a word in its case', 'Plataforma', { caseSensitive: true }],
  ['a regular expression', String.raw`\bplata(forma|formas)\d`, { regex: true }],
])('a later search for %s reads next to nothing', async ([, query, options]) => {
  const { vfs } = await searchedOnce(LARGE);
  expect(await filesReadBy(vfs, query, options)).toBeLessThan(FILES / 100);
});

test.for([
  ['a small project', ballast(10, 100), {}],
  ['a session that turns them off', LARGE, { limits: { maxSignatureBytes: 0 } }],
])('%s gets none', async ([, files, options]) => {
  workers.tasks.length = 0;
  const { vfs } = await searchedOnce(files, options);
  expect(await filesReadBy(vfs)).toBeGreaterThan(900);
  expect(workers.tasks).not.toContain('sign');
});

test('files that have only just changed get none', async () => {
  workers.clockAheadMs = -3_600_000;
  const { vfs } = await searchedOnce(LARGE);
  expect(await filesReadBy(vfs)).toBe(FILES);
});

test('files on a server get none', async () => {
  needs('/proc');
  const files = Object.entries(LARGE).map(([path, text]) => [`on-a-server/${path}`, text]);
  const { vfs } = await searchedOnce(new Map(files), {}, 'on-a-server');
  expect(await filesReadBy(vfs)).toBe(FILES);
});

test('past the limit, the other files are read', async () => {
  const { vfs } = await searchedOnce(LARGE, { limits: { maxSignatureBytes: 200_000 } });
  const read = await filesReadBy(vfs);
  expect(read).toBeGreaterThan(FILES / 3);
  expect(read).toBeLessThan((FILES * 3) / 4);
  expect(await pathsWith(vfs, `filler ${FILES - 1}`)).toHaveLength(1);
});

test('an edit that keeps size and modification time is found at once, and the file is signed again', async () => {
  const root = makeFolder({ ...LARGE, 'a.txt': 'before' });
  const stamp = () => fs.utimesSync(`${root}/a.txt`, 1e9, 1e9);
  stamp();
  passTick(`${root}.clock`);
  const vfs = await openSession(root);
  await filesReadBy(vfs);
  const usual = await filesReadBy(vfs);
  fs.writeFileSync(`${root}/a.txt`, 'behind', { flag: 'r+' });
  stamp();
  expect(await pathsWith(vfs, 'behind')).toEqual(['a.txt']);
  await builderAtRest();
  expect(await filesReadBy(vfs)).toBe(usual);
});

soakTest('a file whose folder has left the project is passed over either way', async () => {
  const { root, vfs } = await searchedOnce({ ...LARGE, 'dir/a': 'text' });
  const plain = await openSession({ ...diskSource(root), sieve: undefined });
  await plain.getTree();
  moveAt(root, 'dir', '../moved');
  writeFiles(root, { dir: { link: '../moved' } });
  for (const word of ['absent', 'text'])
    expect(await vfs.searchText(word)).toEqual(await plain.searchText(word));
});
