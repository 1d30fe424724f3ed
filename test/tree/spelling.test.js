// One entry has one place in the tree, however its name is written or changed.
import { describe, expect, test } from 'vitest';
import { diskSource, memorySource } from '../../src/index.ts';
import { simulatedDisk } from '../../src/testing/index.ts';
import { makeFolder, named, openSession, writeFiles } from '../support/project.js';
import { treeField } from '../support/tree.js';

const MAC = { ignoresCase: true, ignoresUnicodeForm: true };
const GAME = { 'Prometeu.json': '{ "name": "One" }', 'Src/': '', 'Build/': '' };

describe.for([
  ['macOS', MAC],
  ['Linux', { ...MAC, echoesSpelling: true }],
])('a disk that ignores case and form, as on %s', ([, habits]) => {
  const open = (root) => openSession(simulatedDisk(diskSource(root), habits));

  test('gives roles in any spelling, and follows the manifest', async () => {
    const root = makeFolder(GAME);
    const vfs = await open(root);
    const roles = { Build: 'build', Src: 'source-root', 'Prometeu.json': 'manifest' };
    const early = await vfs.list();
    expect(Object.fromEntries(early.entries.map(({ path, role }) => [path, role]))).toEqual(roles);
    expect(await treeField(vfs, 'role')).toEqual(roles);
    expect(await vfs.stat('SRC')).toMatchObject({ path: 'Src', role: 'source-root' });
    writeFiles(root, { 'Prometeu.json': '{ "name": "Two", "language": "other" }' });
    expect((await vfs.refresh('Prometeu.json')).changed).toEqual(['Src']);
    expect((await vfs.getProject()).name).toBe('Two');
  });
});

test('a link whose target is written in another case leads to the entry as it is listed', async () => {
  const disk = simulatedDisk(memorySource({ 'src/a': 'hero', 'lib/to': { link: '../src' } }), MAC);
  const resolve = async (path) => (path === 'lib/to' ? 'SRC' : disk.resolve(path));
  const vfs = await openSession({ ...disk, resolve });
  const link = { status: 'inside', target: 'src', targetKind: 'directory' };
  expect((await vfs.stat('lib/to')).link).toEqual(link);
  expect(await treeField(vfs, 'link')).toEqual({ 'lib/to': link });
  expect((await vfs.list('lib/to')).entries).toMatchObject([{ path: 'lib/to/a' }]);
  expect((await vfs.searchText('hero', { path: 'lib/to' })).matches).toHaveLength(1);
  const { previousRevision, revision, changed } = await vfs.refresh();
  expect([revision, changed]).toEqual([previousRevision, []]);
});

describe('a disk that tells spellings apart', () => {
  test('gives no role to another spelling', async () => {
    const vfs = await openSession(memorySource({ ...GAME, 'prometeu.json': '{}', 'src/': '' }));
    expect(await treeField(vfs, 'role')).toEqual({ src: 'source-root', 'prometeu.json': 'manifest' });
    expect((await vfs.stat('Src')).role).toBeUndefined();
  });

  test('refreshes one of two such names alone', async () => {
    let now = memorySource(named('lib/a', 'LIB/a'));
    const operations = ['resolve', 'stat', 'readDirectory', 'open'].map((name) => [
      name,
      (at) => now[name](at),
    ]);
    const vfs = await openSession({ root: 'game', ...Object.fromEntries(operations) });
    await vfs.getTree();
    now = memorySource(named('lib/b', 'LIB/b', 'Lib/b'));
    expect(await vfs.refresh('Lib')).toMatchObject({ added: ['Lib', 'Lib/b'], removed: [] });
  });
});

test('simulatedDisk names a habit that it does not know', () => {
  expect(() => simulatedDisk(memorySource(), { ignoreCase: true })).toThrow(/no habit "ignoreCase"/);
});
