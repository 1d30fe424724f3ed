import { describe, expect, test } from 'vitest';
import { memorySource, openProject } from '../../src/index.ts';
import { expectCode, named, scannedProject, writeFiles } from '../support/project.js';
import { removeAt } from '../support/tree.js';
import { outcomesOf, scannedSession } from '../support/watched-session.js';

const BINARY = Buffer.from([0, 1, 2, 0, 0xff, 0, 0, 3]);
const textOf = async (call) => (await call).document.text;
const openPaths = async (vfs) => (await vfs.listDocuments()).map(({ path }) => path);

test('the copy stays as it was opened until it is reloaded or closed', async () => {
  const { root, vfs } = await scannedProject({ a: 'one' });
  await vfs.openDocument('a');
  writeFiles(root, { a: 'two' });
  await vfs.refresh('', { force: true });
  expect([await textOf(vfs.openDocument('a')), await textOf(vfs.readDocument('a'))]).toEqual(['one', 'one']);
  expect(await vfs.reloadDocument('a')).toMatchObject({ changed: true, document: { text: 'two' } });
  expect(await vfs.reloadDocument('a')).toMatchObject({ changed: false, document: { text: 'two' } });
  writeFiles(root, { a: 'three' });
  await vfs.closeDocument('a');
  expect(await textOf(vfs.openDocument('a'))).toBe('three');
});

test('classify answers from the open copy, and from the file once it is closed', async () => {
  const { root, vfs } = await scannedProject({ a: 'one' });
  await vfs.openDocument('a');
  writeFiles(root, { a: BINARY });
  expect(await vfs.classify('a')).toMatchObject({ status: 'supported', typeId: 'text' });
  await vfs.closeDocument('a');
  expect(await vfs.classify('a')).toMatchObject({ status: 'unsupported' });
});

test('a file that the tree has not seen yet opens', async () => {
  const { root, vfs } = await scannedProject({});
  writeFiles(root, named('new/file'));
  expect(await textOf(vfs.openDocument('new/file'))).toBe('new/file');
});

test('reading, classifying, refusing and failing keep nothing open', async () => {
  const { vfs, workers } = await scannedSession({ a: 'a', binary: BINARY, 'dir/': '' });
  expect((await vfs.openDocument('binary')).status).toBe('unsupported');
  const calls = [
    vfs.readDocument('a'),
    vfs.classify('a'),
    vfs.closeDocument('a'),
    vfs.reloadDocument('a'),
    vfs.openDocument('dir'),
    vfs.openDocument('no'),
  ];
  expect(await outcomesOf(calls)).toEqual(['ok', 'ok', 'ok', 'NOT_OPEN', 'IS_A_DIRECTORY', 'NOT_FOUND']);
  expect([await vfs.listDocuments(), workers()]).toEqual([[], []]);
});

test.for([
  ['is gone', {}, 'NOT_FOUND'],
  ['became a folder', { 'a/': '' }, 'IS_A_DIRECTORY'],
  ['became a link that leads outside', { a: { link: '../private/diary.txt' } }, 'OUTSIDE_PROJECT'],
  ['became binary', { a: BINARY }, 'binary'],
  ['became too large', { a: 'x'.repeat(11) }, 'too-large'],
])('the last good copy stays when the file %s', async ([, files, answer]) => {
  const { root, vfs } = await scannedProject({ a: 'good' }, { limits: { maxDocumentBytes: 10 } });
  const opened = await vfs.openDocument('a');
  removeAt(root, 'a');
  writeFiles(root, files);
  const reload = await vfs.reloadDocument('a').catch((error) => error);
  expect(reload.code ?? reload.reason).toBe(answer);
  expect(await vfs.openDocument('a')).toEqual(opened);
});

test('a reload that comes during another reads again, and an open meanwhile gets the copy', async () => {
  const { vfs, inject, count } = await scannedSession(named('a'));
  await vfs.openDocument('a');
  const read = inject({ operation: 'read', hold: true });
  const first = vfs.reloadDocument('a');
  await read.reached;
  const later = [vfs.reloadDocument('a'), vfs.reloadDocument('a')];
  expect(await textOf(vfs.openDocument('a'))).toBe('a');
  read.release();
  await Promise.all([first, ...later]);
  expect(count('open a')).toBe(3);
});

test('documents are listed without text, in the order they were opened', async () => {
  const { vfs } = await scannedSession(named('1', '2', 'z'));
  for (const path of ['z', '2', '1', 'z']) await vfs.openDocument(path);
  const { text, ...info } = (await vfs.reloadDocument('z')).document;
  expect((await vfs.listDocuments())[0]).toStrictEqual(info);
  expect(text).toBe('z');
  expect(await openPaths(vfs)).toEqual(['z', '2', '1']);
  await vfs.closeDocument('2');
  await vfs.openDocument('2');
  expect(await openPaths(vfs)).toEqual(['z', '1', '2']);
});

describe('a requested encoding', () => {
  const western = { encoding: 'windows-1252' };

  test.for(['openDocument', 'reloadDocument'])(
    'given to %s sticks until the document is closed',
    async (method) => {
      const { vfs } = await scannedSession({ a: 'é' });
      await vfs.openDocument('a');
      expect(await textOf(vfs[method]('a', western))).toBe('Ã©');
      expect(await vfs.reloadDocument('a')).toMatchObject({
        changed: false,
        document: { text: 'Ã©', encodingSource: 'requested' },
      });
      expect(await textOf(vfs.openDocument('a'))).toBe('Ã©');
      await vfs.closeDocument('a');
      expect(await textOf(vfs.openDocument('a'))).toBe('é');
    },
  );

  test('given to readDocument, or unknown, leaves the copy alone', async () => {
    const { vfs } = await scannedSession({ a: 'é' });
    await vfs.openDocument('a');
    expect(await textOf(vfs.readDocument('a', western))).toBe('Ã©');
    await expectCode(vfs.reloadDocument('a', { encoding: 'no-such' }), 'INVALID_ARGUMENT');
    expect(await textOf(vfs.reloadDocument('a'))).toBe('é');
  });

  test('is each caller’s own when they open at the same time', async () => {
    const { vfs } = await scannedSession({ a: 'é' });
    const calls = [{}, western, { encoding: 'utf-8' }].map((options) =>
      textOf(vfs.openDocument('a', options)),
    );
    expect(await Promise.all(calls)).toEqual(['é', 'Ã©', 'é']);
  });
});

describe('limits', () => {
  test.for([
    ['maxOpenDocuments', 2],
    ['maxOpenBytes', 8],
  ])('%s holds for opens at the same time, and a close makes room', async ([name, limit]) => {
    const { vfs } = await scannedSession({ a: '1234', b: '1234', c: '1234' }, { limits: { [name]: limit } });
    expect(await outcomesOf(['a', 'b', 'c', 'a'].map((path) => vfs.openDocument(path)))).toEqual([
      'ok',
      'ok',
      'LIMIT_EXCEEDED',
      'ok',
    ]);
    await expect(vfs.openDocument('c')).rejects.toMatchObject({
      path: 'c',
      message: expect.stringContaining(name),
    });
    expect(await outcomesOf([vfs.readDocument('c'), vfs.reloadDocument('a')])).toEqual(['ok', 'ok']);
    await vfs.closeDocument('a');
    await vfs.openDocument('c');
    expect(await openPaths(vfs)).toEqual(['b', 'c']);
  });

  test('a reload past maxOpenBytes keeps the last copy', async () => {
    const { root, vfs } = await scannedProject({ a: '1234' }, { limits: { maxOpenBytes: 4 } });
    await vfs.openDocument('a');
    writeFiles(root, { a: '12345' });
    await expectCode(vfs.reloadDocument('a'), 'LIMIT_EXCEEDED');
    expect(await textOf(vfs.readDocument('a'))).toBe('1234');
  });

  test('maxDocumentBytes is decided before reading', async () => {
    const { vfs, count } = await scannedSession(
      { fits: '1234', over: '12345' },
      { limits: { maxDocumentBytes: 4 } },
    );
    expect(await textOf(vfs.openDocument('fits'))).toBe('1234');
    expect((await vfs.openDocument('over')).reason).toBe('too-large');
    expect(count('read over')).toBe(0);
  });
});

test('an open that a source makes when it hears of the close is not lost', async () => {
  const source = memorySource({ a: 'text' });
  let reopened, onReading;
  const reading = new Promise((resolve) => (onReading = resolve));
  const open = (path, signal) =>
    path !== 'a' || reopened
      ? source.open(path)
      : new Promise((_, reject) => {
          signal.addEventListener('abort', () => {
            reopened = vfs.openDocument('a');
            reject(signal.reason);
          });
          onReading();
        });
  const vfs = await openProject({ ...source, open });
  await vfs.getTree();
  const first = expectCode(vfs.openDocument('a'), 'CANCELLED');
  await reading;
  await Promise.all([vfs.closeDocument('a'), first]);
  expect((await reopened).document.text).toBe('text');
  await vfs.close();
});
