// Several parties on one session.
import { expect, onTestFinished, test } from 'vitest';
import { createActor } from 'xstate';
import { addConsumer, connectSession, memorySource, projectSession } from '../../src/index.ts';
import { expectCode, named, openSession, scannedProject, writeFiles } from '../support/project.js';
import { isPending, outcomesOf, scannedSession, watchedSource } from '../support/watched-session.js';

const textOf = async (call) => (await call).document.text;
const pathsOf = async (vfs) => (await vfs.listDocuments()).map(({ path }) => path);

test("nothing that a consumer opens, reloads or closes shows in the owner's answers", async () => {
  const { root, vfs: editor } = await scannedProject({ a: 'old words', b: 'b' });
  const server = addConsumer(editor);
  await editor.openDocument('a');
  writeFiles(root, { a: 'new words, and more' });

  expect(await textOf(server.openDocument('a'))).toBe('new words, and more');
  await server.reloadDocument('a');
  await server.openDocument('b');
  expect((await server.searchText('new')).matches).toHaveLength(1);
  await server.closeDocument('a');

  expect(await textOf(editor.readDocument('a'))).toBe('old words');
  expect((await editor.searchText('new')).matches).toEqual([]);
  expect(await editor.checkDocuments()).toMatchObject([{ path: 'a', state: 'changed' }]);
  expect([await pathsOf(editor), await pathsOf(server)]).toEqual([['a'], ['b']]);
  expect((await editor.getStatus()).openDocuments).toBe(1);
  await expectCode(editor.reloadDocument('b'), 'NOT_OPEN');
  expect((await editor.reloadDocument('a')).changed).toBe(true);
});

test('all parties share the tree and its revision', async () => {
  const { root, vfs } = await scannedProject(named('a'));
  const consumer = addConsumer(addConsumer(vfs));
  writeFiles(root, named('b'));
  const { revision } = await consumer.refresh();
  expect(await vfs.list()).toMatchObject({ total: 2, revision });
});

test.for([
  ['maxOpenDocuments', 2],
  ['maxOpenBytes', 2],
])('all parties share %s, and one that closes frees its part', async ([limit, value]) => {
  const vfs = await openSession(memorySource(named('a', 'b')), { limits: { [limit]: value } });
  const consumer = addConsumer(vfs);
  await Promise.all([consumer.openDocument('a'), vfs.openDocument('a')]);
  await expect(vfs.openDocument('b')).rejects.toThrow(limit);
  await consumer.close();
  expect(await textOf(vfs.openDocument('b'))).toBe('b');
});

test("a consumer's close ends its own calls and I/O, and nobody else's", async () => {
  const { vfs, inject, quiet, openFiles, workers } = await scannedSession(named('a', 'b'));
  const consumer = addConsumer(vfs);
  const other = addConsumer(consumer);
  const read = inject({ operation: 'read', path: 'a', hold: true });
  const calls = outcomesOf(
    Array.from({ length: 100 }, (_, index) => consumer[index % 2 ? 'checksum' : 'openDocument']('a')),
  );
  await read.reached;
  await Promise.all([consumer.close(), consumer.close()]);
  expect(new Set(await calls)).toEqual(new Set(['SESSION_CLOSED']));
  await quiet();
  expect([openFiles(), workers()]).toEqual([0, []]);
  await expectCode(consumer.getStatus(), 'SESSION_CLOSED');
  await expectCode(addConsumer(consumer).getStatus(), 'SESSION_CLOSED');
  expect(await outcomesOf([vfs.openDocument('b'), other.openDocument('b')])).toEqual(['ok', 'ok']);
});

test('the end of the session ends every consumer', async () => {
  const { vfs, inject } = await scannedSession(named('a'));
  const consumer = addConsumer(vfs);
  const read = inject({ operation: 'read', hold: true });
  const during = outcomesOf([consumer.openDocument('a')]);
  await read.reached;
  await vfs.close();
  expect(await during).toEqual(['SESSION_CLOSED']);
  await expectCode(addConsumer(vfs).getStatus(), 'SESSION_CLOSED');
});

test.for(['stat', 'readDocument', 'checksum'])(
  "a consumer's flood of %s calls that hang holds up none of the owner's",
  async (method) => {
    const paths = Array.from({ length: 10_000 }, (_, index) => `dead${index % 100}/${index}`);
    const { vfs, inject } = await scannedSession(named(...paths, 'a'), { limits: { maxWaitMs: Infinity } });
    const hung = paths
      .slice(0, 200)
      .map((path) => inject({ operation: method === 'stat' ? 'stat' : 'read', path, hold: true }));
    const consumer = addConsumer(vfs);
    const flood = outcomesOf(paths.map((path) => consumer[method](path)));
    await hung[0].reached;
    expect(await outcomesOf([vfs.stat('a'), vfs.openDocument('a'), vfs.refresh('a')])).toEqual([
      'ok',
      'ok',
      'ok',
    ]);
    expect(await isPending(flood)).toBe(true);
    await consumer.close();
    expect(new Set(await flood)).toEqual(new Set(['SESSION_CLOSED']));
  },
);

test("a consumer's calls about documents keep their order", async () => {
  const consumer = addConsumer(await openSession(memorySource(named('a', 'b'))));
  const calls = Array.from({ length: 101 }, (_, index) =>
    consumer[index % 2 ? 'closeDocument' : 'openDocument']('a'),
  );
  await outcomesOf([...calls, consumer.openDocument('b')]);
  expect(await pathsOf(consumer)).toEqual(['a', 'b']);
});

test("a consumer's reads do not pass a burst of its closes", async () => {
  const paths = Array.from({ length: 80 }, (_, index) => `file${index}`);
  const { root, vfs } = await scannedProject(named(...paths));
  const consumer = addConsumer(vfs);
  await Promise.all(paths.map((path) => consumer.openDocument(path)));
  writeFiles(root, { file79: 'edited' });
  const closes = paths.map((path) => consumer.closeDocument(path));
  const answers = await Promise.all([textOf(consumer.readDocument('file79')), pathsOf(consumer)]);
  expect(answers).toEqual(['edited', []]);
  await Promise.all(closes);
});

test("all of a consumer's waiting calls reject when the session is stopped before its start", async () => {
  const session = createActor(projectSession, { input: { root: memorySource(named('a')) } });
  onTestFinished(() => session.stop());
  const consumer = addConsumer(connectSession(session));
  const calls = Array.from({ length: 80 }, () => consumer.stat('a'));
  const outcomes = outcomesOf(calls);
  session.stop();
  await expectCode(calls[0], 'SESSION_CLOSED');
  // This answers any call that was left waiting.
  session.start();
  expect(new Set(await outcomes)).toEqual(new Set(['SESSION_CLOSED']));
});

test("a consumer can join before the session starts, and a saved session holds the owner's documents only", async () => {
  const session = createActor(projectSession, { input: { root: memorySource(named('a', 'b')) } });
  onTestFinished(() => session.stop());
  const vfs = connectSession(session);
  const opening = [addConsumer(vfs).openDocument('b'), vfs.openDocument('a')];
  session.start();
  await Promise.all(opening);
  expect(session.getPersistedSnapshot().documents).toEqual([{ path: 'a' }]);
});

test('a consumer cannot take the room of a document that the owner is restoring', async () => {
  const { source, inject } = watchedSource(named('a', 'b'));
  const input = { root: source, limits: { maxOpenDocuments: 1 } };
  const snapshot = createActor(projectSession, { input }).getPersistedSnapshot();
  snapshot.documents.push({ path: 'a' });
  const read = inject({ operation: 'read', path: 'a', hold: true });
  const session = createActor(projectSession, { snapshot }).start();
  onTestFinished(() => session.stop());
  const vfs = connectSession(session);
  const opening = outcomesOf([addConsumer(vfs).openDocument('b')]);
  await read.reached;
  expect(await isPending(opening)).toBe(true);
  read.release();
  expect([await opening, await pathsOf(vfs)]).toEqual([['LIMIT_EXCEEDED'], ['a']]);
});

test('addConsumer refuses what is no local facade', () => {
  for (const value of [undefined, {}, 'game']) expect(() => addConsumer(value)).toThrow(/addConsumer needs/);
});
