import fs from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { faultySource } from '../../../src/testing/index.ts';
import { makeLink, makePipe } from '../../support/abilities.js';
import { expectCode, makeFolder, openSession, scannedProject, writeFiles } from '../../support/project.js';

const projectOf = (files, options) => openSession(memorySource(files), options);

async function places(vfs, query, options) {
  const { matches } = await vfs.searchText(query, options);
  return matches.map(({ path, line, column }) => `${path}:${line}:${column}`);
}

test.each([
  ['hop', {}, 'Hop hop\nhopper', ['1:1', '1:5', '2:1']],
  ['hop', { caseSensitive: true }, 'Hop hop', ['1:5']],
  ['hop', { wholeWord: true }, 'hopper _hop éhop hop2 (hop)', ['1:24']],
  ['a a', { wholeWord: true }, 'aa a a', ['1:4']],
  ['draw(', { wholeWord: true }, 'redraw(x) draw(x)', ['1:11']],
  ['.*[a]\\', {}, 'aaa .*[a]\\', ['1:5']],
  ['x', {}, 'x\r\nx\rx\n\u2028x', ['1:1', '2:1', '3:1', '4:2']],
  ['x', {}, '\ufeff🚀x', ['1:3']],
  ['x', {}, 'İİ x', ['1:4']],
  ['aa', {}, 'aaaaa', ['1:1', '1:3']],
  ['ПРЫЖОК', {}, 'прыжок', ['1:1']],
  ['b\nc', {}, 'a\nab\nc', ['2:2']],
  ['\n', {}, 'a\r\n\n', ['1:2', '2:1']],
])('%j with %j in %j', async (query, options, text, expected) => {
  expect(await places(await projectOf({ f: text }), query, options)).toEqual(expected.map((at) => `f:${at}`));
});

test('it sees the text that readDocument shows, in every encoding, and no binary', async () => {
  const text = 'let x = 1;\n// A estrela caiu, e o herói começou a pular sobre a plataforma até o chão.\n';
  const vfs = await projectOf({
    a: text,
    b: iconv.encode(text, 'windows-1252'),
    c: iconv.encode(text, 'utf-16be'),
    d: iconv.encode(text, 'utf-32le', { addBOM: true }),
    e: Buffer.concat([Buffer.from(text), Buffer.of(0, 1, 2, 0, 0, 3)]),
  });
  expect(await places(vfs, 'HERÓI COMEÇOU')).toEqual(['a:2:24', 'b:2:24', 'c:2:24', 'd:2:24']);
  expect(await places(vfs, 'Estrela')).toEqual(['a:2:6', 'b:2:6', 'c:2:6', 'd:2:6']);
});

test("it sees a handler's text", async () => {
  const handler = { id: 'h', typeId: 't', matches: () => true, decode: (bytes) => `${bytes.length} colours` };
  expect(
    await places(await projectOf({ p: Buffer.alloc(16) }, { handlers: [handler] }), '16 colours'),
  ).toEqual(['p:1:1']);
});

test("an open document is searched in the session's copy", async () => {
  const { root, vfs } = await scannedProject({ open: 'before', closed: 'before' });
  await vfs.openDocument('open');
  writeFiles(root, { open: 'after', closed: 'after' });
  expect(await places(vfs, 'before')).toEqual(['open:1:1']);
  expect(await places(vfs, 'after')).toEqual(['closed:1:1']);
});

test('results come in tree order, 1,000 at most unless told otherwise', async () => {
  const vfs = await projectOf({ z: 'x\n'.repeat(999), 'd/b10': 'x', 'd/b9': 'x' });
  const { matches, truncated } = await vfs.searchText('x');
  expect([matches.length, truncated]).toEqual([1000, true]);
  expect(matches.slice(0, 3).map(({ path }) => path)).toEqual(['d/b9', 'd/b10', 'z']);
  expect(await vfs.searchText('x', { limit: 1001 })).toMatchObject({ truncated: false });
  expect(await vfs.searchText('x', { limit: 0 })).toEqual({ matches: [], truncated: true });
});

test('a preview is the line, or a part of a long one that holds the match', async () => {
  const long = `${'🚀'.repeat(5000)}.needle.${'🚀'.repeat(5000)}`;
  const { matches } = await (await projectOf({ f: `  a needle\r\n${long}` })).searchText('needle');
  expect(matches[0]).toEqual({ path: 'f', line: 1, column: 5, length: 6, preview: '  a needle' });
  const { preview, previewOffset, column } = matches[1];
  expect(preview.length).toBeLessThan(300);
  expect(preview.isWellFormed()).toBe(true);
  expect(preview.startsWith('needle', column - 1 - previewOffset)).toBe(true);
});

test('path and include narrow the search', async () => {
  const vfs = await projectOf({ 'src/a.pbs': 'x', 'src/b.md': 'x', 'src2/c.pbs': 'x', out: { link: '/' } });
  expect(await places(vfs, 'x', { path: 'src' })).toEqual(['src/a.pbs:1:1', 'src/b.md:1:1']);
  expect(await places(vfs, 'x', { path: './src/b.md' })).toEqual(['src/b.md:1:1']);
  expect(await places(vfs, 'x', { path: 'src', include: '**/*.pbs' })).toEqual(['src/a.pbs:1:1']);
  expect(await places(vfs, 'x', { include: ['!**/*.pbs'] })).toEqual(['src/b.md:1:1']);
  await expectCode(vfs.searchText('x', { path: 'out' }), 'OUTSIDE_PROJECT');
  await expectCode(vfs.searchText('x', { path: 'nowhere' }), 'NOT_FOUND');
  await expectCode(vfs.searchText(''), 'INVALID_ARGUMENT');
  await expectCode(vfs.searchText('x'.repeat(1001)), 'LIMIT_EXCEEDED');
});

test('what became a pipe or a link to the outside since the scan is passed over', async () => {
  const { root, vfs } = await scannedProject({ pipe: '', gone: '', 'd/diary.txt': '', ok: 'dear' });
  for (const name of ['pipe', 'gone', 'd']) fs.rmSync(`${root}/${name}`, { recursive: true });
  makePipe(`${root}/pipe`);
  makeLink('../private', `${root}/d`);
  expect(await vfs.searchText('dear')).toEqual({
    matches: [{ path: 'ok', line: 1, column: 1, length: 4, preview: 'dear' }],
    truncated: false,
  });
});

test('what cannot be read is named, and the rest is searched', async () => {
  const source = faultySource(memorySource({ 'locked/a': 'x', bad: 'x', good: 'x' }), [
    { operation: 'readDirectory', path: 'locked', fail: 'EACCES' },
    { operation: 'read', path: 'bad', fail: 'EIO' },
  ]);
  expect(await (await openSession(source)).searchText('x')).toMatchObject({
    matches: [{ path: 'good' }],
    unreadable: [
      { path: 'locked', code: 'PERMISSION_DENIED' },
      { path: 'bad', code: 'IO_ERROR' },
    ],
  });
});

test('a truncated search can go on from its last match', async () => {
  const vfs = await projectOf({ 'd/a': 'x', b: 'x\nx\nx', c: 'x' });
  expect(await places(vfs, 'x', { fromPath: 'b', fromLine: 3 })).toEqual(['b:3:1', 'c:1:1']);
  await expectCode(vfs.searchText('x', { fromPath: 'd' }), 'INVALID_ARGUMENT');
});

test('a match is found wherever it lies in a long text, and never in half a character', async () => {
  const offsets = [65_530, 65_535, 65_536, 131_070];
  const vfs = await projectOf(Object.fromEntries(offsets.map((at) => [at, `${'0'.repeat(at)}x00000000🚀`])));
  expect(await places(vfs, 'X00000000')).toEqual(offsets.map((at) => `${at}:1:${at + 1}`));
  expect(await places(vfs, '\ud83d')).toEqual([]);
});

test('context is the lines around each match, as far as the text goes', async () => {
  const vfs = await projectOf({ f: `x\r\n\r\nb\rx x\n${'🚀'.repeat(600)}\n` });
  const { matches } = await vfs.searchText('x', { context: 2 });
  expect(matches.map(({ before, after, contextClipped }) => [before, after, contextClipped])).toEqual([
    [[], ['', 'b'], undefined],
    [['', 'b'], ['🚀'.repeat(500)], true],
    [['', 'b'], ['🚀'.repeat(500)], true],
  ]);
  expect((await vfs.searchText('b', { context: 0 })).matches[0]).toMatchObject({ before: [], after: [] });
  await expectCode(vfs.searchText('x', { context: 1001 }), 'LIMIT_EXCEEDED');
});

test('context is right far into a text, and a reply with too much of it is truncated', async () => {
  const vfs = await projectOf({
    f: Array.from({ length: 20_000 }, (_, index) => `<${index + 1}>`).join('\n'),
  });
  const [match] = (await vfs.searchText('<12290>', { context: 2 })).matches;
  expect(match).toMatchObject({ before: ['<12288>', '<12289>'], after: ['<12291>', '<12292>'] });
  const { matches, truncated } = await vfs.searchText('<', { context: 1000, limit: 20_000 });
  expect(truncated).toBe(true);
  expect(matches.length).toBeGreaterThan(100);
  expect(matches.length).toBeLessThan(1100);
});

test('text that is too large or in an unknown encoding is named, whatever the query', async () => {
  const letters = Array.from({ length: 4000 }, (_, at) =>
    at % 7 ? 0x80 + ((at * at * 31 + at) % 127) : 0x20,
  );
  const files = { big: 'x'.repeat(5001), odd: Buffer.from(letters), binary: Buffer.alloc(99), ok: 'x' };
  const vfs = await projectOf(files, { limits: { maxDocumentBytes: 5000 } });
  for (const query of ['x', 'absent']) {
    expect((await vfs.searchText(query)).skipped).toEqual([
      { path: 'big', reason: 'too-large' },
      { path: 'odd', reason: 'unknown-encoding' },
    ]);
  }
});

test.each([
  [{ '.gitignore': '/*', 'src/a': 'x' }, {}, ''],
  [{ '.gitignore': '/*', 'src/a': 'x' }, { includeIgnored: true }, undefined],
  [{ '.gitignore': 'build', 'build/d/a': 'x', b: '' }, {}, undefined],
  [{ '.gitignore': 'build', 'build/d/a': 'x', b: '' }, { path: 'build/d' }, 'build/d'],
  [{ '.gitignore': 'build', 'build/d/a': 'x', b: '' }, { path: 'build/d/a' }, 'build/d/a'],
  [{ '.gitignore': '*.log', 'a.log': 'x', b: '' }, { include: '*.log' }, ''],
  [{ 'tmp/.gitignore': '*\n!.gitignore', 'tmp/a': 'x' }, { path: 'tmp' }, 'tmp'],
  [{ '.git/HEAD': 'x', '.gitignore': '' }, {}, undefined],
  [{ '.git/HEAD': 'x' }, { path: '.git' }, '.git'],
  [{ 'empty/': '' }, { path: 'empty' }, undefined],
])('in %j with %j, the path %j is reported as ignored', async (files, options, path) => {
  const { skipped } = await (await projectOf(files)).searchText('x', options);
  expect(skipped).toEqual(path === undefined ? undefined : [{ path, reason: 'ignored' }]);
});

test('a search of one folder reads nothing beside it', async () => {
  const opened = [];
  const memory = memorySource({ 'a/b/f.pbs': 'x', 'a/b/g.md': 'x', 'z/.gitignore': '', 'z/f.pbs': 'x' });
  const vfs = await openSession({ ...memory, open: (path) => (opened.push(path), memory.open(path)) });
  await vfs.getTree();
  opened.length = 0;
  expect(await places(vfs, 'x', { path: 'a/b', include: ['**/*.pbs', 'z/f.pbs'] })).toEqual([
    'a/b/f.pbs:1:1',
  ]);
  expect(opened).toEqual(['a/b/f.pbs']);
});

test('a sieve that fails costs no result', async () => {
  const sieve = () => Promise.reject(new Error('no threads'));
  expect(await places(await openSession({ ...memorySource({ f: 'x' }), sieve }), 'x')).toEqual(['f:1:1']);
});

test('a project that is gone does not pass for one without matches', async () => {
  const root = makeFolder({ 'src/a': 'hero', b: 'hero' });
  const vfs = await openSession(root);
  await vfs.getTree();
  fs.rmSync(`${root}/src`, { recursive: true });
  expect((await vfs.searchText('hero')).matches).toMatchObject([{ path: 'b' }]);
  fs.renameSync(root, `${root}-moved`);
  await expectCode(vfs.searchText('hero'), 'NOT_FOUND');
});

test('a file whose encoding cannot be looked up is named, and not the settings that failed', async () => {
  const files = { '.editorconfig': '', old: iconv.encode('o herói começou', 'latin1') };
  const source = faultySource(memorySource(files), [
    { operation: 'stat', path: '.editorconfig', fail: 'EIO' },
  ]);
  expect((await (await openSession(source)).searchText('herói')).unreadable).toEqual([
    { path: 'old', code: 'IO_ERROR', message: expect.stringContaining('.editorconfig') },
  ]);
});
