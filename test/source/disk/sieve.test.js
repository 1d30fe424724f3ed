import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { diskSource, openProject, subSource } from '../../../src/index.ts';
import { LARGE_JOB } from '../../../src/source/large-job.ts';
import { needleTest } from '../../../src/source/needle.ts';
import { makePipe } from '../../support/abilities.js';
import { makeFolder, writeFiles } from '../../support/project.js';
import { randomSettings } from '../../support/random.js';

const TEXT = '// O herói começou a pular sobre a plataforma até o chão, à procura da Estrela.\n';
const FILLER = Object.fromEntries(
  Array.from({ length: LARGE_JOB.filesToRead }, (_, n) => [`a/f${n}`, `nothing ${n}`]),
);
const FILES = {
  ...FILLER,
  'z/utf8': TEXT,
  'z/latin': iconv.encode(TEXT, 'windows-1252'),
  'z/wide': iconv.encode(TEXT, 'utf-16le'),
  'z/large': `${'.'.repeat(3 * 2 ** 20)}estrela`,
  'z/binary': Buffer.concat([Buffer.from(TEXT), Buffer.alloc(99)]),
};
const needle = { fragment: 'ESTRELA', ignoreCase: true, needsNonAscii: false };

async function open(source) {
  const vfs = await openProject(source);
  onTestFinished(() => vfs.close());
  await vfs.getTree();
  return vfs;
}

test('the test on bytes equals a plain search of ASCII text', () => {
  const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'abAB[{ '), maxLength, size: 'max' });
  const agrees = (before, fragment, lost, after, ignoreCase) => {
    const haystack = before + fragment.slice(lost) + after;
    const fold = (part) => (ignoreCase ? part.toLowerCase() : part);
    const mayMatch = needleTest({ fragment, ignoreCase, needsNonAscii: false });
    return mayMatch(Buffer.from(haystack)) === fold(haystack).includes(fold(fragment));
  };
  const after = fc.oneof(text(3), text(60));
  fc.assert(
    fc.property(text(150), fc.oneof(text(8), text(40)), fc.nat(1), after, fc.boolean(), agrees),
    randomSettings(3000),
  );
});

test('the workers rule out the files that cannot match', async () => {
  const kept = await diskSource(makeFolder(FILES)).sieve(Object.keys(FILES), needle);
  expect(kept).toEqual(['z/utf8', 'z/latin', 'z/wide', 'z/large']);
});

test('the workers read no pipe and nothing outside: they leave those to the search', async () => {
  const root = makeFolder({
    ...FILLER,
    out: { link: '../private' },
    diary: { link: '../private/diary.txt' },
  });
  makePipe(`${root}/pipe`);
  const doubtful = ['pipe', 'out/diary.txt', 'diary', 'gone'];
  expect(await diskSource(root).sieve([...Object.keys(FILLER), ...doubtful], needle)).toEqual(doubtful);
});

test('search gives the same with and without the sieve', async () => {
  const root = makeFolder(FILES);
  const sources = [
    { ...diskSource(root), sieve: undefined },
    diskSource(root),
    subSource(diskSource(`${root}/..`), 'game'),
  ];
  const sessions = await Promise.all(sources.map(open));
  await Promise.all(sessions.map((vfs) => vfs.openDocument('z/utf8')));
  fs.rmSync(`${root}/z/utf8`);
  writeFiles(root, { 'z/utf8': 'emptied' });
  for (const [query, count, options] of [
    ['estrela', 4],
    ['COMEÇOU', 3],
    ['ã', 3],
    ['nothing 199', 1],
    ['^\\w+\\s\\d$', 10, { regex: true }],
    ['\\W\\p{L}{10}\\W', 3, { regex: true }],
  ]) {
    const [plain, ...sieved] = await Promise.all(sessions.map((vfs) => vfs.searchText(query, options)));
    expect(plain.matches, query).toHaveLength(count);
    expect(sieved).toEqual([plain, plain]);
  }
});
