import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { expectCode, openSession, scannedProject } from '../../support/project.js';

const PATHS = [
  '[id]/p.md',
  'build/b.pbs',
  'src/build/c.pbs',
  'src/hero/h.pbs',
  'src/m.pbs',
  'tools/build',
  'a, b.md',
  'r.pbs',
];
const FILES = Object.fromEntries(PATHS.map((path) => [path, 'x']));
const allBut = (...paths) => PATHS.filter((path) => !paths.includes(path));
const SRC = ['src/build/c.pbs', 'src/hero/h.pbs', 'src/m.pbs'];

const searched = async (vfs, options) => (await vfs.searchText('x', options)).matches.map(({ path }) => path);

test.each([
  ['src', SRC],
  ['src/', SRC],
  ['./src/hero', ['src/hero/h.pbs']],
  ['**/hero', ['src/hero/h.pbs']],
  ['{build,tools}', ['build/b.pbs', 'tools/build']],
  ['\\[id\\]', ['[id]/p.md']],
  ['.', PATHS],
  ['src/*', ['src/m.pbs']],
  ['*.pbs', ['r.pbs']],
  ['!build/', allBut('build/b.pbs')],
  ['!**/build/', allBut('build/b.pbs', 'src/build/c.pbs')],
  [
    ['src', '!src/hero/'],
    ['src/build/c.pbs', 'src/m.pbs'],
  ],
])('include %j', async (include, expected) => {
  expect(await searched(await openSession(memorySource(FILES)), { include })).toEqual(expected);
});

test.each([
  ['', PATHS],
  [' , !', PATHS],
  ['*.md', ['[id]/p.md', 'a, b.md']],
  ['hero/', ['src/hero/h.pbs']],
  ['hero', ['src/hero/h.pbs']],
  ['build', ['build/b.pbs', 'src/build/c.pbs', 'tools/build']],
  ['build/', ['build/b.pbs', 'src/build/c.pbs']],
  ['/build', ['build/b.pbs']],
  ['./build/', ['build/b.pbs']],
  ['src/*.pbs', ['src/m.pbs']],
  ['!build/', allBut('build/b.pbs', 'src/build/c.pbs')],
  ['!/build', allBut('build/b.pbs')],
  ['!\\[id\\]', allBut('[id]/p.md')],
  [' *.pbs, !build ,!hero/', ['src/m.pbs', 'r.pbs']],
  ['{h,m}.pbs,r.*', ['src/hero/h.pbs', 'src/m.pbs', 'r.pbs']],
  [
    ['hero', 'tools'],
    ['src/hero/h.pbs', 'tools/build'],
  ],
  ['a, b.md', ['a, b.md']],
])('filter %j', async (filter, expected) => {
  expect(await searched(await openSession(memorySource(FILES)), { filter })).toEqual(expected);
});

const BRACKETED = ['app/(shop)/cart.ts', 'app/[id]/page.ts', 'app/[user-id]/page.ts', 'jump (2).txt', 'i.ts'];

test.each([
  ['jump (2).txt', ['jump (2).txt']],
  ['* (2).txt', ['jump (2).txt']],
  ['(shop)', ['app/(shop)/cart.ts']],
  ['app/(shop)/*.ts', ['app/(shop)/cart.ts']],
  ['app/[id]', ['app/[id]/page.ts']],
  ['[user-id]/', ['app/[user-id]/page.ts']],
  ['app, !app/(shop), ![id]', ['app/[user-id]/page.ts']],
  ['[id].ts', ['i.ts']],
  ['!(*.ts)', ['jump (2).txt']],
])('brackets in the filter %j are syntax, or part of a name', async (filter, expected) => {
  const vfs = await openSession(memorySource(Object.fromEntries(BRACKETED.map((path) => [path, 'x']))));
  expect(await searched(vfs, { filter })).toEqual(expected);
});

test('a filter may be an absolute path, and may not leave the project or come with include', async () => {
  const { root, vfs } = await scannedProject(FILES);
  expect(await searched(vfs, { filter: `${root}/build` })).toEqual(['build/b.pbs']);
  await expectCode(vfs.searchText('x', { filter: '../private' }), 'OUTSIDE_PROJECT');
  await expectCode(vfs.searchText('x', { filter: 'src', include: 'src' }), 'INVALID_ARGUMENT');
});

test.each([
  [{ filter: '*.lua' }, true],
  [{ include: 'hero' }, true],
  [{ filter: '*.md', path: 'src' }, true],
  [{ filter: '!*' }, true],
  [{ filter: '*.pbs' }, undefined],
  [{ filter: '*.log' }, undefined],
  [{ filter: '.gitignore' }, undefined],
  [{ path: 'empty' }, undefined],
])('whether %j selects no file', async (options, expected) => {
  const vfs = await openSession(memorySource({ ...FILES, '.gitignore': '*.log', 'a.log': '', 'empty/': '' }));
  expect((await vfs.searchText('absent', options)).noFileSelected).toBe(expected);
});

test('the parts of filters are counted as they are split, empty ones too', async () => {
  const vfs = await openSession(memorySource(FILES));
  expect(await searched(vfs, { filter: Array(10).fill(','.repeat(999)) })).toEqual(PATHS);
  await expectCode(vfs.searchText('x', { filter: Array(10_000).fill(','.repeat(999)) }), 'LIMIT_EXCEEDED');
});
