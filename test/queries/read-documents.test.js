import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test, vi } from 'vitest';
import { diskSource, memorySource, subSource } from '../../src/index.ts';
import { LARGE_JOB } from '../../src/source/large-job.ts';
import { detect } from '../../src/text/detect.ts';
import { decodePlain, encodePlain } from '../../src/text/plain.ts';
import { makeLink, makePipe } from '../support/abilities.js';
import { workersReady } from '../support/large-project.js';
import {
  expectCode,
  makeFolder,
  named,
  openSession,
  scannedProject,
  writeFiles,
} from '../support/project.js';
import { randomSettings } from '../support/random.js';
import { workers } from '../support/rigged-workers.js';
import { scannedSession } from '../support/watched-session.js';

vi.mock('node:worker_threads', async (load) =>
  (await import('../support/rigged-workers.js')).rig(await load()),
);

const numbered = (count, folder = '') => Array.from({ length: count }, (_, n) => `${folder}${n}`);
const outcomes = ({ results }) =>
  results.map((result) => result.code ?? result.document?.text ?? result.reason);

const TEXT = '// O herói começou a pular sobre a plataforma até o chão.\r\n';
const KINDS = {
  'main.pbs': 'fn main() {}\n',
  run: '#!/bin/sh\r\nls\r',
  empty: '',
  'marked.md': `\ufeff\ufeff${TEXT}`,
  'wide.txt': iconv.encode(TEXT, 'utf-16le'),
  'latin.txt': iconv.encode(TEXT, 'windows-1252'),
  'ru/.editorconfig': '[*]\ncharset = latin1\n',
  'ru/.gitattributes': '*.txt working-tree-encoding=koi8-r\n*.jis working-tree-encoding=iso-2022-jp\n',
  'ru/a.txt': iconv.encode('ёж', 'koi8-r'),
  'ru/a.md': iconv.encode('pé', 'latin1'),
  'ru/a.jis': '\x1b$B$3$s\x1b(B',
  'to-ru.md': { link: 'ru/a.txt' },
  linked: { link: 'ru' },
  out: { link: '../private' },
  controls: '\x01\x02\x03a'.repeat(99),
  'hero.png': Buffer.from('89504e470d0a1a0a0000000000000000', 'hex'),
  'a.pal': '\ufeffé\n\n',
  'b.pal': Buffer.of(0, 1),
  'cut.txt': `${'x'.repeat(4095)}🚀`,
  'throws.txt': 'x',
  'large.txt': TEXT.repeat(80_000),
  'too-large.txt': 'x'.repeat(6_000_001),
};
const ODD_PATHS = [
  'linked/a.txt',
  'out/diary.txt',
  '../private/diary.txt',
  'ru',
  '',
  'gone',
  'run/x',
  'a\0b',
];
const OPTIONS = {
  limits: { maxDocumentBytes: 6_000_000 },
  handlers: [
    {
      id: 'pal',
      typeId: 'pal',
      matches: ({ name }) => name.endsWith('.pal'),
      decode: (bytes) => bytes.join('\r'),
    },
    { id: 'head', typeId: 'cut', matches: ({ head }) => head.length === 4096 && head.at(-1) === 0xf0 },
    { id: 'bad', typeId: 'bad', matches: ({ name }) => name === 'throws.txt', decode: () => JSON.parse('{') },
  ],
};

test.each([
  ['the disk', diskSource, true],
  ['a part of the disk', (root) => subSource(diskSource(`${root}/..`), 'game'), true],
  ['a source without workers', (root) => ({ ...diskSource(root), sieve: undefined }), false],
])('on %s, each result is what readDocument gives', async (_, sourceOf, usesWorkers) => {
  const root = makeFolder(KINDS);
  makePipe(`${root}/pipe`);
  const vfs = await openSession(sourceOf(root), OPTIONS);
  await workersReady();
  const paths = [
    ...Object.keys(KINDS),
    ...ODD_PATHS,
    'pipe',
    './ru//a.md',
    `${root}/run`,
    pathToFileURL(`${root}/run`),
  ];
  const opens = workers.opens;
  const { results } = await vfs.readDocuments(paths);
  expect(workers.opens > opens).toBe(usesWorkers);

  const failed = ({ path, code, message }) => ({ status: 'failed', path, code, message });
  expect(results).toEqual(await Promise.all(paths.map((path) => vfs.readDocument(path).catch(failed))));
  const resultOf = (path) => results[paths.indexOf(path)];
  expect(['ru/a.txt', 'to-ru.md', 'ru/a.jis'].map((path) => resultOf(path).document.text)).toEqual([
    'ёж',
    'ёж',
    'こん',
  ]);
  expect(resultOf('a.pal').document).toMatchObject({ text: '239\r187\r191\r195\r169\r10\r10', lineCount: 7 });
  expect(resultOf('cut.txt').document.typeId).toBe('cut');
  expect(['throws.txt', 'out/diary.txt'].map((path) => resultOf(path).code)).toEqual([
    'HANDLER_FAILED',
    'OUTSIDE_PROJECT',
  ]);
});

test("the workers' decoding agrees with the full rules, and can be undone", async () => {
  const unit = fc.constantFrom(
    ...['a', '\n', 'é', '🚀', '\ufeff', '\x01', '\x1a', '\x1b$B', '\0', '\u0085', '\ufffd'].map((text) =>
      Buffer.from(text),
    ),
    Buffer.of(0xff),
    Buffer.of(0xfe),
  );
  let plainFiles = 0;
  const agrees = async (parts) => {
    const bytes = Buffer.concat(parts);
    const plain = decodePlain(bytes);
    if (!plain) return;
    plainFiles++;
    const full = await detect(bytes, { fallbackEncoding: 'iso-2022-jp' }, new AbortController().signal);
    expect(full).toMatchObject({ ...plain, encoding: 'utf-8', lossy: false });
    expect(encodePlain(plain)).toEqual(bytes);
  };
  await fc.assert(fc.asyncProperty(fc.array(unit, { maxLength: 6 }), agrees), randomSettings(2000));
  expect(plainFiles).toBeGreaterThan(0);
});

test('it reads the file and not the open copy, and keeps nothing', async () => {
  const { root, vfs } = await scannedProject({ a: 'before', b: 'b' });
  await vfs.openDocument('a');
  writeFiles(root, { a: 'after', new: 'new' });
  expect(outcomes(await vfs.readDocuments(['a', 'b', 'new', 'a']))).toEqual(['after', 'b', 'new', 'after']);
  expect(await vfs.listDocuments()).toMatchObject([{ path: 'a', size: 6 }]);
});

test('a folder or a file that became a link to the outside is not read', async () => {
  const paths = numbered(LARGE_JOB.filesToRead);
  const { root, vfs } = await scannedProject(named('d/diary.txt', 'f', ...paths));
  for (const name of 'df') fs.rmSync(`${root}/${name}`, { recursive: true });
  makeLink('../private', `${root}/d`);
  makeLink('../private/diary.txt', `${root}/f`);
  const batch = await vfs.readDocuments(['d/diary.txt', 'f', ...paths]);
  expect(outcomes(batch)).toEqual(['OUTSIDE_PROJECT', 'OUTSIDE_PROJECT', ...paths]);
});

test('it takes 10,000 paths and no more, in an array', async () => {
  const vfs = await openSession(makeFolder({ a: 'a' }));
  expect(await vfs.readDocuments([])).toEqual({ results: [] });
  expect((await vfs.readDocuments(Array(10_000).fill('a'))).results).toHaveLength(10_000);
  await expectCode(vfs.readDocuments(Array(10_001).fill('a')), 'LIMIT_EXCEEDED');
  for (const paths of ['a', [1], Array(1), undefined])
    await expectCode(vfs.readDocuments(paths), 'INVALID_ARGUMENT');
});

test('a result does not echo a path of 10 MB', async () => {
  const { results } = await (await openSession(memorySource())).readDocuments(['x'.repeat(1e7)]);
  expect([results[0].code, JSON.stringify(results).length < 10_000]).toEqual(['INVALID_PATH', true]);
});

test('a reply ends once it holds 16 MiB of text, and holds at least one result', async () => {
  const vfs = await openSession(
    memorySource({ small: 'é'.repeat(2 ** 20), large: 'x'.repeat(17 * 2 ** 20) }),
  );
  expect((await vfs.readDocuments(Array(20).fill('small'))).results).toHaveLength(8);
  expect((await vfs.readDocuments(['large', 'small'])).results).toHaveLength(1);
});

test('a file that was read in a passing state is named by the next getChanges', async () => {
  const before = memorySource({ a: 'one' });
  let now = before;
  const vfs = await openSession({ ...before, open: (path) => now.open(path) });
  const { cursor } = await vfs.getChanges('**');
  now = memorySource({ a: 'other' });
  await vfs.readDocuments(['a']);
  now = before;
  expect((await vfs.getChanges('**', { since: cursor })).changed).toEqual(['a']);
});

test('a folder that hangs is given up, and each of its files fails under its own path', async () => {
  const paths = numbered(160, 'mount/');
  const { vfs, inject } = await scannedSession(named(...paths, 'ok'), { limits: { maxWaitMs: 50 } });
  const open = inject({ operation: 'open', path: /^mount\//, hold: true });
  const { results } = await vfs.readDocuments([...paths, 'ok']);
  expect(results).toMatchObject([...paths.map((path) => ({ path, code: 'IO_ERROR' })), { status: 'opened' }]);
  expect(open.hits).toBeLessThan(24);
});

test('a cancelled call closes its files', async () => {
  const paths = numbered(100);
  const { vfs, inject, openFiles, quiet } = await scannedSession(named(...paths));
  const read = inject({ operation: 'read', hold: true });
  const stop = new AbortController();
  const call = vfs.readDocuments(paths, { signal: stop.signal });
  await read.reached;
  stop.abort();
  await expectCode(call, 'CANCELLED');
  await quiet();
  expect([openFiles(), read.hits <= 8]).toEqual([0, true]);
});
