import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diskSource } from '../../src/index.ts';
import {
  descendants,
  expectCode,
  makeFolder,
  named,
  scannedProject,
  treePaths,
  writeFiles,
} from '../support/project.js';
import { removeAt } from '../support/tree.js';
import { scannedSession, watchedSession } from '../support/watched-session.js';

const FILES = {
  'prometeu.json': '{"name":"orbit","dependencies":[{"name":"sdk"}]}',
  'src/hero/hero.pbs': 'hero',
  'src/main.pbs': 'main',
  'src/up': { link: '..' },
  'zone/slow/': '',
  code: { link: 'src' },
  entry: { link: 'src/main.pbs' },
  gone: { link: 'nothing' },
  out: { link: '../private' },
};

describe('getTree', () => {
  test.for([
    ['', 0, []],
    ['', 1, ['code', 'src', 'zone', 'entry', 'gone', 'out', 'prometeu.json']],
    ['src', 1, ['src/hero', 'src/up', 'src/main.pbs']],
    ['src', 2, ['src/hero', 'src/hero/hero.pbs', 'src/up', 'src/main.pbs']],
    ['code', 0, []],
    ['code', undefined, ['code/hero', 'code/hero/hero.pbs', 'code/up', 'code/main.pbs']],
    ['src/up/code/hero', undefined, ['src/up/code/hero/hero.pbs']],
    ['src/main.pbs', 3, []],
    ['entry', undefined, []],
    ['gone', undefined, []],
  ])('of "%s" to depth %s', async ([path, depth, below]) => {
    const { root } = await (await scannedProject(FILES)).vfs.getTree(path, { depth });
    expect([root, ...descendants(root)].map((node) => node.path)).toEqual([path, ...below]);
  });

  test('a folder at the last level has no children, and an empty one above it has none to list', async () => {
    const { vfs } = await scannedProject(FILES);
    const slow = async (depth) => (await vfs.getTree('zone', { depth })).root.children[0];
    expect(await slow(1)).toStrictEqual({ name: 'slow', path: 'zone/slow', kind: 'directory' });
    expect((await slow(2)).children).toEqual([]);
  });

  test('an endless depth gives the same nodes as none', async () => {
    const { vfs } = await scannedProject(FILES);
    expect((await vfs.getTree('', { depth: Infinity })).root).toBe((await vfs.getTree()).root);
  });

  test.for([
    ['nothing', 'NOT_FOUND'],
    ['SRC', 'NOT_FOUND'],
    ['gone/below', 'NOT_FOUND'],
    ['src/main.pbs/below/more', 'NOT_A_DIRECTORY'],
    ['out', 'OUTSIDE_PROJECT'],
  ])('of "%s" is %s', async ([path, code]) => {
    await expect((await scannedProject(FILES)).vfs.getTree(path)).rejects.toMatchObject({ code, path });
  });
});

describe('list', () => {
  const attempt = (call) => call.catch(({ code, path }) => ({ code, path }));

  test.for([
    ['', {}, ['code', 'src', 'zone', 'entry', 'gone', 'out', 'prometeu.json'], 7],
    ['', { offset: 2, limit: 2 }, ['zone', 'entry'], 7],
    ['', { offset: 6, limit: Infinity }, ['prometeu.json'], 7],
    ['', { offset: 7 }, [], 7],
    ['', { limit: 0 }, [], 7],
    ['src', {}, ['src/hero', 'src/up', 'src/main.pbs'], 3],
    ['code', { offset: 1 }, ['code/up', 'code/main.pbs'], 3],
    ['code/up', { limit: 2 }, ['code/up/code', 'code/up/src'], 7],
    ['nothing', {}, 'NOT_FOUND'],
    ['gone', {}, 'NOT_FOUND'],
    ['entry', {}, 'NOT_A_DIRECTORY'],
    ['src/main.pbs/below', {}, 'NOT_A_DIRECTORY'],
    ['out', {}, 'OUTSIDE_PROJECT'],
    ['out/nothing', {}, 'OUTSIDE_PROJECT'],
  ])('of "%s" with %j is the same during the scan and after it', async ([path, options, expected, total]) => {
    const { vfs, inject } = watchedSession(diskSource(makeFolder(FILES)));
    const scan = inject({ operation: 'readDirectory', path: 'zone/slow', hold: true });
    await scan.reached;
    const during = await attempt(vfs.list(path, options));
    scan.release();
    await vfs.getTree();
    expect(await attempt(vfs.list(path, options))).toStrictEqual(
      total === undefined ? during : { ...during, revision: 1 },
    );
    if (total === undefined) expect(during).toEqual({ code: expected, path });
    else expect([during.entries.map((entry) => entry.path), during.total]).toEqual([expected, total]);
  });

  test('answers from the snapshot once there is one', async () => {
    const { vfs, calls } = await scannedSession(FILES);
    expect((await vfs.list()).entries[1]).toStrictEqual({
      name: 'src',
      path: 'src',
      kind: 'directory',
      role: 'source-root',
    });
    expect(calls).toEqual([]);
  });
});

describe('stat', () => {
  test.for([
    ['', { name: '', kind: 'directory' }],
    ['src/main.pbs', { name: 'main.pbs', kind: 'file', size: 4 }],
    ['code/main.pbs', { name: 'main.pbs', kind: 'file', size: 4 }],
    ['entry', { kind: 'symlink', size: 4 }],
    ['out', { kind: 'symlink', size: '../private'.length }],
  ])('of "%s"', async ([path, expected]) => {
    expect(await (await scannedProject(FILES)).vfs.stat(path)).toMatchObject({ path, ...expected });
  });

  test('reads the disk now, and leaves the tree alone', async () => {
    const { root, vfs } = await scannedProject(named('old'));
    writeFiles(root, { new: 'twelve bytes' });
    fs.utimesSync(`${root}/new`, 1, 1_500_000_000);
    removeAt(root, 'old');
    expect(await vfs.stat('new')).toStrictEqual({
      name: 'new',
      path: 'new',
      kind: 'file',
      size: 12,
      modifiedAt: 1.5e12,
    });
    await expectCode(vfs.stat('old'), 'NOT_FOUND');
    expect(await treePaths(vfs)).toEqual(['old']);
  });
});

test('the scan stats no file and descends no link', async () => {
  const { vfs, calls } = watchedSession({ 'a/file': '', 'b/link': { link: '../a' } });
  await vfs.getTree();
  expect(calls.filter((call) => call.startsWith('readDirectory')).sort()).toEqual([
    'readDirectory ',
    'readDirectory a',
    'readDirectory b',
  ]);
  expect(calls.filter((call) => call.endsWith('file'))).toEqual([]);
});

test('getStatus shows how far the scan is', async () => {
  const { vfs, inject } = watchedSession(named('a/b/1', 'a/b/2', 'c'));
  const scan = inject({ operation: 'readDirectory', path: 'a/b', hold: true });
  await scan.reached;
  expect(await vfs.getStatus()).toEqual({ state: 'scanning', scannedEntries: 3, openDocuments: 0 });
  scan.release();
  await vfs.getTree();
  expect(await vfs.getStatus()).toEqual({ state: 'ready', scannedEntries: 5, openDocuments: 0, revision: 1 });
});

describe('a reply is plain data that cannot corrupt the session', () => {
  function vandalise(value) {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, inner] of Object.entries(value)) {
      vandalise(inner);
      Reflect.set(value, key, 'spoilt');
    }
  }

  const CALLS = [
    ['getProject'],
    ['getStatus'],
    ['getTree'],
    ['getTree', '', { depth: 1 }],
    ['getTree', 'code'],
    ['list'],
    ['list', 'code'],
    ['stat', 'entry'],
    ['refresh'],
    ['openDocument', 'src/main.pbs'],
    ['reloadDocument', 'src/main.pbs'],
    ['readDocument', 'src/main.pbs'],
    ['listDocuments'],
  ];

  test('whatever its caller does to it', async () => {
    const { vfs } = await scannedProject(FILES);
    await vfs.openDocument('src/main.pbs');
    const askAll = () => Promise.all(CALLS.map(([method, ...args]) => vfs[method](...args)));
    const replies = await askAll();
    const copies = JSON.parse(JSON.stringify(replies));
    expect(replies).toStrictEqual(copies);
    vandalise(replies);
    expect(await askAll()).toStrictEqual(copies);
  });
});

describe('maxEntries', () => {
  const files = named('a/1', 'a/2', 'b');
  const limited = (maxEntries) => ({ limits: { maxEntries } });

  test.for([
    ['getTree'],
    ['refresh'],
    ['measure'],
    ['findFiles', '*'],
    ['matchPaths', 'a'],
    ['searchText', 'a'],
  ])('refuses %s', async ([method, argument]) => {
    const { vfs } = watchedSession(files, limited(3));
    await expect(vfs[method](argument)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('maxEntries'),
    });
  });

  test('leaves list, stat and documents working', async () => {
    const { vfs } = watchedSession(files, limited(1));
    await expectCode(vfs.getTree(), 'LIMIT_EXCEEDED');
    expect((await vfs.list('a')).total).toBe(2);
    expect((await vfs.stat('b')).size).toBe(1);
    expect((await vfs.openDocument('b')).document.text).toBe('b');
  });

  test.for(['', 'c'])('refresh("%s") past it keeps the last tree, until there is room', async (path) => {
    const { root, vfs } = await scannedProject(files, limited(4));
    writeFiles(root, named('c'));
    await expectCode(vfs.refresh(path), 'LIMIT_EXCEEDED');
    expect(await treePaths(vfs)).toEqual(['a', 'a/1', 'a/2', 'b']);
    removeAt(root, 'b');
    expect(await vfs.refresh()).toMatchObject({ added: ['c'], removed: ['b'] });
  });
});
