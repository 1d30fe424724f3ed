// Projects and faults that could take the host down, or make an answer partial in silence.
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { inOwnProcess } from '../support/library-process.js';
import { expectCode, openSession, scannedProject } from '../support/project.js';
import { callEverySample } from '../support/sample-calls.js';
import { soakDescribe } from '../support/soak.js';
import { moveAt, treeField } from '../support/tree.js';
import { scannedSession, watchedSession } from '../support/watched-session.js';

describe('a source whose folders contain themselves, under a heap of 64 MB', () => {
  const scan = (names) =>
    inOwnProcess(
      async ({ openProject }, names) => {
        const vfs = await openProject({
          root: 'endless',
          resolve: async (path) => path,
          stat: async () => ({ kind: 'directory', size: 0, modifiedAt: 0 }),
          readDirectory: async () => names.map((name) => ({ name, kind: 'directory' })),
          open: () => Promise.reject(Object.assign(new Error('absent'), { code: 'ENOENT' })),
        });
        let node = await vfs.getTree().then(
          ({ root }) => root,
          ({ code }) => ({ path: '', error: code }),
        );
        while (node.children?.length > 0) [node] = node.children;
        const { total } = await vfs.list(names[0]);
        await vfs.close();
        return { length: node.path.length, error: node.error, total };
      },
      names,
      { flags: ['--max-old-space-size=64'] },
    );

  test('one is marked at the limit on paths', async () => {
    expect(await scan(['d'])).toEqual({ length: 4097, error: 'INVALID_PATH', total: 1 });
  });

  test('two fail the tree, and can still be listed', async () => {
    expect(await scan(['left', 'right'])).toEqual({ length: 0, error: 'LIMIT_EXCEEDED', total: 2 });
  });
});

soakDescribe('1,900 folders deep', () => {
  const folder = 'd/'.repeat(1900).slice(0, -1);
  const file = `${folder}/f`;
  const bottomOf = ({ root }) => {
    let node = root;
    while (node.children?.length > 0) [node] = node.children;
    return node.path;
  };
  const opened = { document: { path: file, text: 'needle' } };

  /** Replies that are checked too, in an order in which each can follow the last. A method need not be here. */
  const CHECKS = {
    getTree: async (vfs) => {
      expect(bottomOf(await vfs.getTree())).toBe(file);
      expect(bottomOf(await vfs.getTree('', { depth: 1900 }))).toBe(folder);
      expect(bottomOf(await vfs.getTree('link'))).toBe(`link${file.slice(1)}`);
    },
    getProject: (vfs) => expect(vfs.getProject()).resolves.toMatchObject({ frontend: null }),
    getStatus: (vfs) => expect(vfs.getStatus()).resolves.toMatchObject({ scannedEntries: 1902 }),
    list: (vfs) => expect(vfs.list(folder, { markIgnored: true })).resolves.toMatchObject({ total: 1 }),
    stat: (vfs) => expect(vfs.stat(file)).resolves.toMatchObject({ size: 6 }),
    refresh: async (vfs) => {
      for (const path of [file, `${file}/gone`, ''])
        expect(await vfs.refresh(path)).toMatchObject({ added: [], removed: [], changed: [] });
    },
    readDocument: (vfs) => expect(vfs.readDocument(file)).resolves.toMatchObject(opened),
    readDocuments: (vfs) => expect(vfs.readDocuments([file])).resolves.toMatchObject({ results: [opened] }),
    classify: (vfs) => expect(vfs.classify(file)).resolves.toMatchObject({ typeId: 'text' }),
    findFiles: (vfs) =>
      expect(vfs.findFiles('**/f', { includeIgnored: false })).resolves.toMatchObject({ paths: [file] }),
    getChanges: (vfs) => expect(vfs.getChanges('d/**')).resolves.toMatchObject({ added: [file] }),
    matchPaths: (vfs) => expect(vfs.matchPaths('f')).resolves.toMatchObject({ matches: [{ path: file }] }),
    searchText: (vfs) =>
      expect(vfs.searchText('needle')).resolves.toMatchObject({ matches: [{ path: file }] }),
    measure: (vfs) => expect(vfs.measure()).resolves.toEqual({ files: 1, directories: 1900, bytes: 6 }),
    readBytes: (vfs) => expect(vfs.readBytes(file)).resolves.toHaveLength(6),
    checksum: (vfs) => expect(vfs.checksum(file)).resolves.toHaveLength(64),
    openDocument: (vfs) => expect(vfs.openDocument(file)).resolves.toMatchObject(opened),
    reloadDocument: (vfs) => expect(vfs.reloadDocument(file)).resolves.toMatchObject(opened),
    checkDocuments: (vfs) =>
      expect(vfs.checkDocuments()).resolves.toEqual([{ path: file, state: 'current' }]),
    listDocuments: (vfs) => expect(vfs.listDocuments()).resolves.toMatchObject([{ path: file }]),
    closeDocument: (vfs) => vfs.closeDocument(file),
  };

  test('every method answers', async () => {
    const vfs = await openSession(memorySource({ [file]: 'needle', link: { link: 'd' } }));
    for (const check of Object.values(CHECKS)) await check(vfs);
    await callEverySample(vfs, { file, folder, scope: '', files: [file], glob: '**/f' });
  });
});

test.for(['', 'src', 'src/main.pbs'])('measure("%s") is refused once that has moved', async (path) => {
  const { root, vfs } = await scannedProject({ 'src/main.pbs': 'fn' });
  moveAt(root, path, '../moved');
  await expect(vfs.measure(path)).rejects.toMatchObject({ code: 'NOT_FOUND', path });
  moveAt(root, '../moved', path);
  expect(await vfs.measure(path)).toMatchObject({ files: 1, bytes: 2 });
});

describe('one I/O error', () => {
  const FILES = { 'lib/hero/jump.pbs': '', code: { link: 'lib/hero' } };

  test.for([
    ['a link', { operation: 'resolve', path: 'code' }],
    ['a folder above the target of a link', { operation: 'readDirectory', path: 'lib' }],
  ])('on %s is marked, never taken for absence, and healed by a refresh', async ([, rule]) => {
    const { vfs } = watchedSession(FILES, { rules: [{ ...rule, fail: 'EIO', times: 1 }] });
    expect(await treeField(vfs, 'error')).toEqual({ [rule.path]: 'IO_ERROR' });
    expect((await treeField(vfs, 'link')).code?.status).not.toBe('broken');
    await expectCode(vfs.list('code'), 'IO_ERROR');
    await expectCode(vfs.measure('code'), 'IO_ERROR');
    await expectCode(vfs.getTree('code/jump.pbs'), 'IO_ERROR');
    expect((await vfs.refresh()).changed).toEqual([rule.path]);
    expect((await vfs.list('code')).total).toBe(1);
  });

  test('on a link fails its stat', async () => {
    const { vfs, inject } = await scannedSession(FILES);
    inject({ operation: 'resolve', path: 'code', fail: 'EIO', times: 1 });
    await expectCode(vfs.stat('code'), 'IO_ERROR');
    expect((await vfs.stat('code')).link.status).toBe('inside');
  });
});

test('a tree cut at a depth shares the folders that the cut leaves whole', async () => {
  const vfs = await openSession(memorySource({ 'flat/a': '', 'nested/b/c': '' }));
  const [whole, cut] = [await vfs.getTree(), await vfs.getTree('', { depth: 2 })];
  expect(cut.root.children[0]).toBe(whole.root.children[0]);
  expect(cut.root.children[1].children).toEqual([{ name: 'b', path: 'nested/b', kind: 'directory' }]);
});
