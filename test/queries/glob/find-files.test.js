import fastGlob from 'fast-glob';
import { describe, expect, test } from 'vitest';
import { diskSource, memorySource, tracedSource } from '../../../src/index.ts';
import { faultySource } from '../../../src/testing/index.ts';
import {
  expectCode,
  makeFolder,
  named,
  openSession,
  scannedProject,
  writeFiles,
} from '../../support/project.js';

const GAME = named(
  ...['.env', 'a1.txt', 'a2.txt', 'a10.txt', 'README.md', 'build/out.pbs', 'build/deep/x.json', 'empty/'],
  ...['src/main.pbs', 'src/.hidden/h.pbs', 'src/hero/hero.pbs', 'src/hero/mod.barrel', '[id]/(x).pbs'],
);

describe('agrees with fast-glob on disk', () => {
  const cases = [
    ['**'],
    ['*'],
    ['**/*.pbs'],
    ['src/*'],
    ['src/**/*.{pbs,barrel}'],
    ['{src,build}/*.pbs'],
    ['a{1..2}.txt'],
    ['a?.txt'],
    ['a[0-9][0-9].txt'],
    ['!(a*|.env)'],
    ['**/@(hero|main).pbs'],
    ['\\[id\\]/\\(x\\).pbs'],
    ['README.md', 'src/main.pbs', 'src', 'missing'],
    ['**/*.pbs', '!build/**'],
    ['**', '!build'],
    ['**', '!**/hero/**', '!*.txt'],
    ['src/**', 'src/hero/*', '**/*.pbs'],
    ['!build/**'],
    ['**/*.PBS'],
    ['missing/**'],
  ];
  const kinds = { file: {}, directory: { onlyDirectories: true }, any: { onlyFiles: false } };

  test.each(cases.map((patterns) => [patterns]))('%j', async (patterns) => {
    const { root, vfs } = await scannedProject(GAME);
    for (const [kind, options] of Object.entries(kinds)) {
      const expected = await fastGlob(patterns, { cwd: root, dot: true, ...options });
      expect((await vfs.findFiles(patterns, { kind })).paths.sort(), kind).toEqual(expected.sort());
    }
  });
});

test.each([
  ['**/Icon*', ['Icon\r']],
  ['**/*.c', ['a\nb/x.c', 'back\\slash/y.c', 'constructor/z.c', 'line\u2028break.c']],
  ['a\nb/*', ['a\nb/x.c']],
  ['back\\\\slash/*', ['back\\slash/y.c']],
  ['constructor/*', ['constructor/z.c']],
  ['__proto__/*', ['__proto__/p']],
  ['🐁/*', ['🐁/m']],
])('awkward names: %j', async (pattern, paths) => {
  const names = ['Icon\r', 'a\nb/x.c', 'back\\slash/y.c', 'constructor/z.c', 'line\u2028break.c'];
  const vfs = await openSession(memorySource(named(...names, '__proto__/p', '🐁/m')));
  expect((await vfs.findFiles(pattern)).paths).toEqual(paths);
});

test('a root with a backslash and an unreadable folder cost no result', async () => {
  const root = `${makeFolder(named('odd\\root/locked/x', 'odd\\root/open/y'))}/odd\\root`;
  const fault = { operation: 'readDirectory', path: 'locked', fail: 'EACCES' };
  const vfs = await openSession(faultySource(diskSource(root), [fault]));
  expect((await vfs.findFiles('**')).paths).toEqual(['open/y']);
});

test('results are in tree order, and a limit cuts that order', async () => {
  const vfs = await openSession(memorySource(GAME));
  expect(await vfs.findFiles('*.txt', { limit: 2 })).toEqual({
    paths: ['a1.txt', 'a2.txt'],
    truncated: true,
  });
  expect(await vfs.findFiles('*.txt', { limit: 3 })).toMatchObject({ truncated: false });
  expect(await vfs.findFiles([])).toEqual({ paths: [], truncated: false });
});

test('patterns may be written as paths are', async () => {
  const { root, vfs } = await scannedProject(GAME);
  for (const pattern of ['./src/*.pbs', 'src//*.pbs', 'build/../src/*.pbs', `${root}/src/*.pbs`]) {
    expect((await vfs.findFiles(pattern)).paths, pattern).toEqual(['src/main.pbs']);
  }
  for (const pattern of ['src/h*/', 'src/hero/']) {
    expect((await vfs.findFiles(pattern, { kind: 'any' })).paths, pattern).toEqual(['src/hero']);
  }
});

test('nothing outside the project is found, and no link is descended', async () => {
  const { root, vfs } = await scannedProject({ 'd/f': '', out: { link: '../private' }, in: { link: 'd' } });
  for (const pattern of ['../*', 'd/../../**', '{d,..}/*', `${root}/../private/*`, '/*']) {
    await expectCode(vfs.findFiles(pattern), 'OUTSIDE_PROJECT');
  }
  expect((await vfs.findFiles(['out/*', 'out/diary.txt', 'in/*'])).paths).toEqual([]);
  expect((await vfs.findFiles('**', { kind: 'any' })).paths).toEqual(['d', 'd/f', 'in', 'out']);
});

test('it answers from the snapshot and reads nothing', async () => {
  const root = makeFolder(named('old'));
  const operations = [];
  const vfs = await openSession(tracedSource(diskSource(root), (record) => operations.push(record)));
  await vfs.getTree();
  writeFiles(root, named('new'));
  operations.length = 0;
  expect((await vfs.findFiles(['*', 'new'])).paths).toEqual(['old']);
  expect(operations).toEqual([]);
  await vfs.refresh();
  expect((await vfs.findFiles('*')).paths).toEqual(['new', 'old']);
});

test('patterns past a limit are refused, and those at it are not', async () => {
  const vfs = await openSession(memorySource(named('7')));
  const tooMuch = [
    'x'.repeat(1001),
    '{a,b}'.repeat(40),
    '{1..1001}',
    '{1..99999999999}',
    '{a..z}{a..z}{1,2}',
  ];
  for (const pattern of tooMuch) await expectCode(vfs.findFiles(pattern), 'LIMIT_EXCEEDED');
  await expectCode(vfs.findFiles(Array(11).fill('{1..1000}')), 'LIMIT_EXCEEDED');
  expect((await vfs.findFiles(['{1..1000}', 'x'.repeat(1000)])).paths).toEqual(['7']);
});

test.each([
  '{1e8..1}',
  '{1..1e8..1}',
  '{100000000..1.0}',
  '{0x1..0xffffff}',
  's{20261221160000000..20261221160000005}',
])('the range %s is refused before it is expanded', async (pattern) => {
  await expectCode((await openSession(memorySource())).findFiles(pattern), 'LIMIT_EXCEEDED');
});

test('a pattern that would backtrack for hours is refused, and the session goes on', async () => {
  const vfs = await openSession(memorySource(named(`${'player_'.repeat(9)}.png`, 'hero (1).png')));
  await expectCode(vfs.findFiles('**/*(*)[z]'), 'LIMIT_EXCEEDED');
  expect((await vfs.findFiles('**/*\\(*\\).png')).paths).toEqual(['hero (1).png']);
});

test('quotes are plain characters, and every escaped name finds itself', async () => {
  const names = ["it's/a.md", 'say "hi".md', 'a{b}', '[id]/(x)/{y,z}', '!x', 'a..b', '`x`'];
  const vfs = await openSession(memorySource(named(...names)));
  for (const name of names) expect((await vfs.findFiles(fastGlob.escapePath(name))).paths).toEqual([name]);
  expect((await vfs.findFiles(`{it's/*.{md,txt},say "hi".md}`)).paths).toEqual(names.slice(0, 2));
});

test('a negative pattern that ends in a slash leaves out a folder, and not a file of that name', async () => {
  const vfs = await openSession(memorySource(named('a/build/x', 'b/build', 'build/y')));
  expect((await vfs.findFiles(['**', '!build/'])).paths).toEqual(['a/build/x', 'b/build']);
  expect((await vfs.findFiles(['**', '!**/build/'], { kind: 'any' })).paths).toEqual(['a', 'b', 'b/build']);
  expect((await vfs.findFiles(['build/*', 'build/y', '!build/'])).paths).toEqual([]);
});

test('ignored files can be left out', async () => {
  const files = { '.git/HEAD': '', '.gitignore': 'build/', 'build/a.pbs': '', 'src/a.pbs': '' };
  const vfs = await openSession(memorySource(files));
  const found = async (patterns) => (await vfs.findFiles(patterns, { includeIgnored: false })).paths;
  expect(await found('**')).toEqual(['src/a.pbs', '.gitignore']);
  expect(await found('**/*.pbs')).toEqual(['src/a.pbs']);
  expect(await found(['build/a.pbs', 'build/*'])).toEqual([]);
});

describe('folders that could not be read', () => {
  const locked = (paths) =>
    openSession(
      faultySource(memorySource(named(...paths)), [
        { operation: 'readDirectory', path: /locked$/, fail: 'EACCES' },
      ]),
    );

  test.each([
    [['**'], ['a/locked', 'locked']],
    [['**/*.pbs'], ['a/locked', 'locked']],
    [['*/*.pbs'], ['locked']],
    [['a/**'], ['a/locked']],
    [['locked/deep/*.pbs'], ['locked']],
    [['a/locked/x.pbs'], ['a/locked']],
    [['*', 'a/*.pbs', 'locked'], []],
    [['**', '!a'], ['locked']],
    [['**', '!a/'], ['locked']],
    [['**/*.pbs', '!locked/**'], ['a/locked']],
    [
      ['**', '!**/*.md'],
      ['a/locked', 'locked'],
    ],
  ])('%j names %j', async (patterns, paths) => {
    const { unreadable } = await (
      await locked(['a/locked/x.pbs', 'a/y.pbs', 'locked/z.pbs'])
    ).findFiles(patterns);
    const expected = paths.map((path) => ({
      path,
      code: 'PERMISSION_DENIED',
      message: expect.stringContaining(path),
    }));
    expect(unreadable).toEqual(paths.length > 0 ? expected : undefined);
  });

  test('a thousand are named, and the rest are counted', async () => {
    const vfs = await locked(Array.from({ length: 1005 }, (_, n) => `${n}locked/x`));
    const { unreadable } = await vfs.findFiles('**/x');
    expect([unreadable.length, unreadable.at(-1).message]).toEqual([1001, '5 more could not be read']);
  });
});

test('a product of braces is answered if it is little work, and else refused', async () => {
  const patterns = ['d{1..600}/*.txt', '!**/x{1..600}.txt'];
  const small = await openSession(memorySource(named('d1/a.txt', 'd1/x600.txt')));
  expect((await small.findFiles(patterns)).paths).toEqual(['d1/a.txt']);
  const large = await openSession(
    memorySource(named(...Array.from({ length: 600 }, (_, n) => `d${n}/a.txt`))),
  );
  await expectCode(large.findFiles(patterns), 'LIMIT_EXCEEDED');
  await expectCode(large.searchText('a', { include: patterns }), 'LIMIT_EXCEEDED');
  await expectCode(large.getChanges(patterns), 'LIMIT_EXCEEDED');
  await expectCode(small.findFiles(Array(3).fill(`{1..1000}${'x'.repeat(900)}`)), 'LIMIT_EXCEEDED');
});

test('many patterns over many files agree with fast-glob on disk', async () => {
  const { root, vfs } = await scannedProject(
    named(...Array.from({ length: 700 }, (_, n) => `d${n % 3}/f${n}.txt`)),
  );
  for (const patterns of [
    ['**/f{1..40}*', '!**/*{10..50}.txt'],
    ['d{0..2}/f{1..40}.txt', 'd1/*', '!*/*{10..50}.txt'],
  ])
    expect((await vfs.findFiles(patterns)).paths.sort()).toEqual(
      (await fastGlob(patterns, { cwd: root })).sort(),
    );
});

test('a long path counts as more work than a short one', async () => {
  const folder = `${'d'.repeat(200)}/`.repeat(19);
  const vfs = await openSession(memorySource(named(...Array.from({ length: 4000 }, (_, n) => folder + n))));
  expect((await vfs.findFiles('**/399?')).paths).toHaveLength(10);
  await expect(vfs.findFiles('**/x{1..1000}*')).rejects.toThrow('too many patterns for this many files');
});
