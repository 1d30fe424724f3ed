import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { callWithParams } from '../../src/api/methods.ts';
import { diskSource, tracedSource } from '../../src/index.ts';
import { simulatedDisk } from '../../src/testing/index.ts';
import {
  expectCode,
  makeFolder,
  named,
  openSession,
  scannedProject,
  writeFiles,
} from '../support/project.js';

const GAME = named('src/a.pbs', 'src/b.pbs', 'src/deep/c.pbs', 'src.pbs', 'lib/d.pbs');
const ALL = '**/*.pbs';
const tooMany = Array.from({ length: 10_001 }, () => 'a');
const editAll = (root) => writeFiles(root, new Map([...GAME.keys()].map((path) => [path, 'edited'])));

describe('refresh with a list', () => {
  test('makes one revision of just those paths', async () => {
    const { root, vfs } = await scannedProject(GAME);
    writeFiles(root, named('src/new.pbs', 'maps/deep/cave', 'unnamed'));
    fs.rmSync(`${root}/src/a.pbs`);
    expect(await vfs.refresh([])).toEqual({
      previousRevision: 1,
      revision: 1,
      added: [],
      removed: [],
      changed: [],
    });
    expect(
      await vfs.refresh(['src/new.pbs', pathToFileURL(`${root}/src/a.pbs`), 'maps/deep', 'maps', 'absent']),
    ).toEqual({
      previousRevision: 1,
      revision: 2,
      added: ['maps', 'maps/deep', 'maps/deep/cave', 'src/new.pbs'],
      removed: ['src/a.pbs'],
      changed: [],
    });
    expect((await vfs.refresh(['.'])).added).toEqual(['unnamed']);
  });

  test('is refused whole for a bad path, too many, or both forms on the wire', async () => {
    const { vfs } = await scannedProject(GAME);
    await expectCode(vfs.refresh(['src', '../private']), 'OUTSIDE_PROJECT');
    await expectCode(vfs.refresh(['src', 7]), 'INVALID_ARGUMENT');
    await expectCode(vfs.refresh(tooMany), 'LIMIT_EXCEEDED');
    for (const params of [{ path: 'src', paths: [] }, { path: ['src'] }, { paths: 'src' }])
      await expectCode(callWithParams(vfs, 'refresh', params), 'INVALID_ARGUMENT');
    expect(await callWithParams(vfs, 'refresh', { path: null, paths: tooMany.slice(1) })).toMatchObject({
      added: [],
    });
  });

  test('reads the ignore rules again only if it may have changed them', async () => {
    const root = makeFolder({
      '.git/config': '[core]\nexcludesFile = skip',
      skip: '',
      '.gitignore': '',
      a: '',
      b: '',
    });
    const opened = [];
    const vfs = await openSession(
      tracedSource(diskSource(root), ({ operation, path }) => operation === 'open' && opened.push(path)),
    );
    const visibleAfter = async (hint) => {
      await vfs.refresh([hint]);
      return (await vfs.findFiles('?', { includeIgnored: false })).paths;
    };
    await vfs.matchPaths('');
    opened.length = 0;
    expect([await visibleAfter('a'), opened]).toEqual([['a', 'b'], []]);
    writeFiles(root, { '.gitignore': 'a' });
    expect(await visibleAfter('.gitignore')).toEqual(['b']);
    writeFiles(root, { skip: 'b' });
    expect(await visibleAfter('skip')).toEqual([]);
    writeFiles(root, { skip: '', '.gitignore': '' });
    expect(await visibleAfter('')).toEqual(['a', 'b']);
  });
});

describe('getChanges with paths', () => {
  test.for([
    [['src/a.pbs'], ['src/a.pbs']],
    [['src'], ['src/deep/c.pbs', 'src/a.pbs', 'src/b.pbs']],
    [
      ['./src/deep/', 'src.pbs', 'absent'],
      ['src/deep/c.pbs', 'src.pbs'],
    ],
    [[''], ['lib/d.pbs', 'src/deep/c.pbs', 'src/a.pbs', 'src/b.pbs', 'src.pbs']],
    [[], []],
  ])('%j examines %j, and the next call reports the rest', async ([paths, examined]) => {
    const { root, vfs } = await scannedProject(GAME);
    const first = await vfs.getChanges(ALL);
    editAll(root);
    const hinted = await vfs.getChanges(ALL, { since: first.cursor, paths });
    expect(hinted).toMatchObject({ added: [], changed: examined, removed: [] });
    const { changed } = await vfs.getChanges(ALL, { since: hinted.cursor });
    expect(changed).toEqual(first.added.filter((path) => !examined.includes(path)));
  });

  test('a change that another cursor found is not lost by a call that passes over it', async () => {
    const { root, vfs } = await scannedProject(GAME);
    const { cursor } = await vfs.getChanges(ALL);
    writeFiles(root, { 'src.pbs': 'edited' });
    await vfs.getChanges('*.pbs');
    const hinted = await vfs.getChanges(ALL, { since: cursor, paths: [] });
    expect((await vfs.getChanges(ALL, { since: hinted.cursor })).changed).toEqual(['src.pbs']);
  });

  test('what the tree gained and lost needs no hint, and a fresh reply ignores them', async () => {
    const { root, vfs } = await scannedProject(GAME);
    const { cursor, added } = await vfs.getChanges(ALL, { paths: [] });
    expect(added).toHaveLength(GAME.size);
    fs.renameSync(`${root}/src.pbs`, `${root}/moved.pbs`);
    await vfs.refresh();
    expect(await vfs.getChanges(ALL, { since: cursor, paths: [] })).toMatchObject({
      added: ['moved.pbs'],
      removed: ['src.pbs'],
    });
    await expectCode(vfs.getChanges(ALL, { paths: ['../private'] }), 'OUTSIDE_PROJECT');
    await expectCode(vfs.getChanges(ALL, { paths: tooMany }), 'LIMIT_EXCEEDED');
  });

  test('a hint may go through a link, and in any case that the disk takes', async () => {
    const root = makeFolder(new Map([...GAME, ['alias', { link: 'src' }], ['one', { link: 'lib/d.pbs' }]]));
    const vfs = await openSession(simulatedDisk(diskSource(root), { ignoresCase: true }));
    const { cursor } = await vfs.getChanges(ALL);
    editAll(root);
    const { changed } = await vfs.getChanges(ALL, { since: cursor, paths: ['ALIAS/A.pbs', 'one'] });
    expect(changed).toEqual(['lib/d.pbs', 'src/a.pbs']);
  });

  test('a busy cursor leaves a quiet one for other patterns alone, also after a lost reply', async () => {
    const { root, vfs } = await scannedProject(GAME);
    const quiet = await vfs.getChanges('lib/**');
    await vfs.getChanges('lib/**', { since: quiet.cursor });
    for (let count = 0, since; count < 40; count++) since = (await vfs.getChanges(ALL, { since })).cursor;
    editAll(root);
    expect(await vfs.getChanges('lib/**', { since: quiet.cursor })).toMatchObject({
      fresh: false,
      changed: ['lib/d.pbs'],
    });
  });
});
