// One set of expectations, held against the facade and against the client of a real child process.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { VfsError } from '../../src/rpc/index.ts';
import { has } from '../support/abilities.js';
import { expectCode, makeFolder, openSession, treePaths, writeFiles } from '../support/project.js';
import { callEverySample } from '../support/sample-calls.js';
import { connectChild } from './child.js';

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const MAIN = '// Olá, 世界 🚀\r\nfn frame() -> void {}\r\n';
const FILES = {
  'prometeu.json': '{ "name": "Hopper", "version": "1.0.0" }',
  'src/main.pbs': MAIN,
  'assets/all.bin': EVERY_BYTE,
  'latin.txt': Buffer.from('ação', 'latin1'),
};

const SIDES = {
  facade: (root) => openSession(root),
  client: async (root) => (await connectChild(root)).vfs,
};

describe.each(Object.keys(SIDES))('the %s', (side) => {
  async function open() {
    const root = makeFolder(FILES);
    return { root, vfs: await SIDES[side](root) };
  }

  test('describes the project and its tree, which changes only on refresh', async () => {
    const { root, vfs } = await open();
    expect(await vfs.getProject()).toMatchObject({ name: 'Hopper', root, frontend: { id: 'pbs' } });
    const paths = ['assets', 'assets/all.bin', 'src', 'src/main.pbs', 'latin.txt', 'prometeu.json'];
    expect(await treePaths(vfs)).toEqual(paths);
    expect(await vfs.getStatus()).toMatchObject({ state: 'ready', openDocuments: 0 });
    expect(await vfs.list('', { offset: 1, limit: 1 })).toStrictEqual({
      entries: [{ name: 'src', path: 'src', kind: 'directory', role: 'source-root' }],
      total: 4,
      revision: 1,
    });

    writeFiles(root, { 'src/new.pbs': '' });
    expect(await treePaths(vfs)).toEqual(paths);
    expect(await vfs.refresh('src')).toMatchObject({ added: ['src/new.pbs'], removed: [], changed: [] });
  });

  test('keeps a document until it is reloaded or closed', async () => {
    const { root, vfs } = await open();
    const { document } = await vfs.openDocument(pathToFileURL(path.join(root, 'src/main.pbs')));
    expect(document).toMatchObject({ path: 'src/main.pbs', text: MAIN, typeId: 'pbs', lineEnding: 'crlf' });

    writeFiles(root, { 'src/main.pbs': 'changed' });
    expect((await vfs.readDocument('src/main.pbs')).document).toEqual(document);
    expect(await vfs.reloadDocument('src/main.pbs')).toMatchObject({
      changed: true,
      document: { text: 'changed' },
    });
    expect(await vfs.closeDocument('src/main.pbs')).toBeUndefined();
    expect(await vfs.listDocuments()).toEqual([]);

    expect((await vfs.openDocument('latin.txt', { encoding: 'latin1' })).document.text).toBe('ação');
    expect(await vfs.openDocument('assets/all.bin')).toMatchObject({
      status: 'unsupported',
      reason: 'binary',
    });
  });

  test('answers queries, with bytes as bytes', async () => {
    const { vfs } = await open();
    expect(await vfs.findFiles('**/*.pbs')).toEqual({ paths: ['src/main.pbs'], truncated: false });
    expect((await vfs.matchPaths('mainpbs')).matches[0].path).toBe('src/main.pbs');
    expect((await vfs.searchText('世界', { limit: Infinity })).matches).toMatchObject([
      { line: 1, column: 9 },
    ]);
    expect(await vfs.measure('assets')).toEqual({ files: 1, directories: 0, bytes: 256 });
    expect(await vfs.checksum('assets/all.bin')).toBe(createHash('sha256').update(EVERY_BYTE).digest('hex'));

    const bytes = await vfs.readBytes('assets/all.bin');
    expect(bytes).toBeInstanceOf(Uint8Array);
    expect([...bytes]).toEqual([...EVERY_BYTE]);
    expect([...(await vfs.readBytes('assets/all.bin', { offset: 254, length: 9 }))]).toEqual([254, 255]);
    expect(await vfs.readBytes('assets/all.bin', { offset: 999 })).toHaveLength(0);
  });

  test('rejects with a VfsError that has the code, the path and the cause in words', async () => {
    const { vfs } = await open();
    const error = await vfs.openDocument('src/gone.pbs').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(VfsError);
    expect(error).toMatchObject({ code: 'NOT_FOUND', path: 'src/gone.pbs' });
    expect(error.message).toContain('"src/gone.pbs" does not exist');

    await expectCode(vfs.readDocument('../private/diary.txt'), 'OUTSIDE_PROJECT');
    await expectCode(vfs.openDocument('src'), 'IS_A_DIRECTORY');
    await expectCode(vfs.reloadDocument('latin.txt'), 'NOT_OPEN');
    await expectCode(vfs.stat('a\0b'), 'INVALID_PATH');
    await expectCode(vfs.stat(7), 'INVALID_ARGUMENT');
    await expectCode(vfs.list('', { limit: -1 }), 'INVALID_ARGUMENT');
    await expectCode(vfs.searchText(''), 'INVALID_ARGUMENT');
    await expectCode(vfs.searchText('x'.repeat(2 ** 21)), 'LIMIT_EXCEEDED');
    expect((await vfs.stat('latin.txt')).size).toBe(4);
  });

  test('cancels one call of many and answers the others', async () => {
    const { vfs } = await open();
    await expectCode(vfs.getTree('', { signal: AbortSignal.abort() }), 'CANCELLED');
    const abort = new AbortController();
    const cancelled = vfs.searchText('frame', { signal: abort.signal });
    const others = Array.from({ length: 200 }, () => vfs.readDocument('src/main.pbs'));
    abort.abort();
    await expectCode(cancelled, 'CANCELLED');
    expect(new Set((await Promise.all(others)).map(({ document }) => document.text))).toEqual(
      new Set([MAIN]),
    );
  });

  test('closes more than once, and rejects pending and later calls', async () => {
    const { vfs } = await open();
    const pending = expectCode(vfs.searchText('frame'), 'SESSION_CLOSED');
    expect(await Promise.all([vfs.close(), vfs[Symbol.asyncDispose]()])).toEqual([undefined, undefined]);
    await pending;
    await expectCode(vfs.getProject(), 'SESSION_CLOSED');
  });
});

test('every method gives the same reply on both sides', async () => {
  const root = makeFolder(FILES);
  const oddName = has('names that are not UTF-8') ? Buffer.from([0x6f, 0xff]) : Buffer.from('ø');
  fs.writeFileSync(Buffer.concat([Buffer.from(root + path.sep), oddName]), 'odd');
  const odd = has('names that are not UTF-8') ? 'o\udcff' : 'ø';
  // Beyond the samples: values that the wire could change.
  const calls = {
    getTree: ['', { depth: 1 }],
    list: [],
    stat: [odd],
    refresh: ['', { force: true }],
    openDocument: [odd],
    reloadDocument: [odd],
    readDocument: ['latin.txt'],
    classify: ['assets/all.bin'],
    listDocuments: [],
    readDocuments: [[odd, 'gone']],
    checkDocuments: [],
    closeDocument: [odd],
    findFiles: [['*', '!*.txt'], { kind: 'any' }],
    getChanges: ['**', { since: 'unknown' }],
    matchPaths: ['n'],
    searchText: ['o', { include: '**/*.pbs', caseSensitive: true }],
    measure: [],
    readBytes: [odd],
    checksum: [odd],
  };

  const [facade, client] = await Promise.all([SIDES.facade(root), SIDES.client(root)]);
  for (const [method, args] of Object.entries(calls)) {
    const [remote, local] = [await client[method](...args), await facade[method](...args)];
    if (local?.cursor) local.cursor = expect.any(String);
    expect(remote, method).toStrictEqual(local);
  }

  const place = { file: odd, folder: 'src', scope: '', files: [odd, 'src/main.pbs'], glob: '**' };
  const [remote, local] = [await callEverySample(client, place), await callEverySample(facade, place)];
  for (const reply of Object.values(local)) if (reply?.cursor) reply.cursor = expect.any(String);
  expect(remote).toStrictEqual(local);
});
