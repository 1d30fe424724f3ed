import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createMirror } from '../../src/mirror/index.ts';
import { Store } from '../../src/mirror/store.ts';
import { connectProject } from '../../src/rpc/index.ts';
import { expectCode, named, writeFiles } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { inMemory, mirrored, NOTHING, textsOf } from './support.js';

const remove = (root, at) => fs.rmSync(path.join(root, at), { recursive: true });
const skippedPaths = (mirror) => mirror.skipped.map(({ path }) => path);
const numbered = (length) => Array.from({ length }, (_, n) => `f${n}`);

/** Makes the session forget the mirror's cursor and revision. */
function forget(vfs) {
  const { getChanges, getTreeChanges } = vfs;
  vi.spyOn(vfs, 'getChanges').mockImplementationOnce((patterns) => getChanges(patterns));
  vi.spyOn(vfs, 'getTreeChanges').mockImplementationOnce(() => getTreeChanges());
}

test.each([
  ['the session knows what came before', () => {}],
  ['both replies are fresh', forget],
])('an update names what differs when %s', async (_, prepare) => {
  const { root, vfs, mirror } = await mirrored(named('same', 'edited', 'old/gone', 'turns', 'binary'));
  const [same, listing, documents] = [mirror.document('same'), mirror.list(''), mirror.documents()];
  for (const at of ['old', 'turns']) remove(root, at);
  writeFiles(root, { same: 'same', edited: 'EDITED', 'turns/new': '', binary: new Uint8Array(9) });
  prepare(vfs);
  expect(await mirror.update()).toEqual({
    ...{ added: ['turns/new'], changed: ['edited'], removed: ['old/gone', 'binary', 'turns'] },
    tree: { added: ['turns/new'], changed: ['turns'], removed: ['old', 'old/gone'] },
  });
  expect(mirror.document('same')).toBe(same);
  expect([listing[0].name, [...documents].length, mirror.list('')[0].name]).toEqual(['old', 5, 'turns']);
  expect([skippedPaths(mirror), mirror.revision]).toEqual([['binary'], (await vfs.getTree()).revision]);
  writeFiles(root, { binary: 'text again' });
  expect([(await mirror.update()).added, mirror.skipped]).toEqual([['binary'], []]);
});

test("the tree and the documents agree when another party's refresh comes between the two questions", async () => {
  const { root, vfs, mirror } = await mirrored(named('a'));
  const { getChanges } = vfs;
  vi.spyOn(vfs, 'getChanges').mockImplementationOnce(async (...args) => {
    await vfs.getTreeChanges();
    writeFiles(root, named('b'));
    await vfs.refresh();
    return getChanges(...args);
  });
  expect(await mirror.update()).toMatchObject({ added: ['b'], tree: { added: ['b'] } });
});

test('a file that cannot be examined keeps its document, and is skipped until it can be', async () => {
  const { root, source, mirror } = await mirrored(named('a', 'b'));
  writeFiles(root, { a: 'newer' });
  const fault = source.inject({ operation: 'open', path: 'a', fail: 'EACCES' });
  for (const hints of [undefined, ['b']]) {
    expect(await mirror.update(hints)).toMatchObject(NOTHING);
    expect([mirror.document('a').text, skippedPaths(mirror)]).toEqual(['a', ['a']]);
  }
  fault.release();
  expect([(await mirror.update(['b'])).changed, mirror.skipped]).toEqual([['a'], []]);
});

test('a read that failed is tried again, although the cursor has moved on', async () => {
  const { root, vfs, mirror } = await mirrored(named('a'));
  writeFiles(root, { a: 'newer' });
  const failure = { status: 'failed', path: 'a', code: 'HANDLER_FAILED', message: 'not now' };
  vi.spyOn(vfs, 'readDocuments').mockResolvedValueOnce({ results: [failure] });
  await mirror.update();
  expect([mirror.document('a').text, mirror.skipped]).toEqual(['a', [{ path: 'a', message: 'not now' }]]);
  expect([(await mirror.update([])).changed, mirror.skipped]).toEqual([['a'], []]);
});

test.each([
  ['a known cursor', () => {}],
  ['a fresh reply', forget],
])('a folder that cannot be listed keeps its documents until it can be, with %s', async (_, prepare) => {
  const { root, source, vfs, mirror } = await mirrored(named('lib/a', 'lib/b'));
  remove(root, 'lib/b');
  const fault = source.inject({ operation: 'readDirectory', path: 'lib', fail: 'EACCES' });
  prepare(vfs);
  expect(await mirror.update()).toMatchObject(NOTHING);
  expect([mirror.document('lib/b').text, skippedPaths(mirror)]).toEqual(['lib/b', ['lib/a', 'lib/b', 'lib']]);
  fault.release();
  expect(await mirror.update()).toMatchObject({ ...NOTHING, removed: ['lib/b'] });
  expect([textsOf(mirror), mirror.skipped]).toEqual([{ 'lib/a': 'lib/a' }, []]);
});

test('hints outside the project are left out, and too many make a whole update', async () => {
  const { root, mirror } = await mirrored({ a: 'a', b: 'b', out: { link: '../private' } });
  writeFiles(root, { a: 'A', b: 'B' });
  const outside = ['../private', 'out/diary.txt', path.dirname(root)];
  expect((await mirror.update([path.join(root, 'a'), ...outside])).changed).toEqual(['a']);
  expect((await mirror.update(numbered(10_001))).changed).toEqual(['b']);
  writeFiles(root, { door: { link: '../private' } });
  expect((await mirror.update(['door/diary.txt'])).tree.added).toEqual(['door']);
});

test('a queued update that is cancelled rejects at once, keeps the order, and leaves its hints to the next', async () => {
  const { root, source, mirror } = await mirrored(named('a', 'b', 'c'));
  writeFiles(root, { a: 'A', b: 'B', c: 'C' });
  const held = source.inject({ operation: 'open', path: 'a', hold: true });
  const stop = new AbortController();
  const updates = [mirror.update(['a']), mirror.update(['b'], { signal: stop.signal }), mirror.update(['c'])];
  await held.reached;
  stop.abort();
  await expectCode(updates[1], 'CANCELLED');
  expect(textsOf(mirror)).toEqual({ a: 'a', b: 'b', c: 'c' });
  held.release();
  expect([(await updates[0]).changed, (await updates[2]).changed]).toEqual([['a'], ['b', 'c']]);
});

test('short replies of readDocuments lose nothing', async () => {
  const vfs = await inMemory(named(...numbered(7)));
  const readDocuments = (paths) => vfs.readDocuments(paths.slice(0, 2));
  expect(Object.values(textsOf(await createMirror({ ...vfs, readDocuments }, '**')))).toEqual(numbered(7));
});

test('maxBytes counts what an update leaves, and an update past it changes nothing', async () => {
  const { root, mirror } = await mirrored({ a: 'aaaa', z: 'zzzz' }, '**', { maxBytes: 8 });
  writeFiles(root, { a: 'aaaaaa', z: 'zz' });
  await mirror.update();
  writeFiles(root, { b: 'b' });
  await expectCode(mirror.update(), 'LIMIT_EXCEEDED');
  expect(mirror.entry('b')).toBeUndefined();
  remove(root, 'z');
  expect(await mirror.update(['z'])).toMatchObject({ added: ['b'], removed: ['z'] });
});

test('a mirror stops reading soon after maxBytes', async () => {
  const vfs = await inMemory(new Map(numbered(100).map((name) => [name, 'x'.repeat(20_000)])));
  const read = vi.spyOn(vfs, 'readDocuments');
  await expectCode(createMirror(vfs, '**', { maxBytes: 100_000 }), 'LIMIT_EXCEEDED');
  expect(read.mock.calls.flatMap(([paths]) => paths).length).toBeLessThan(10);
});

soakTest('a large update is made on a copy, and a small one in place', async () => {
  const { root, mirror } = await mirrored(named('a'));
  const original = Store.prototype.apply;
  const [copy, apply] = [vi.spyOn(Store.prototype, 'copy'), vi.spyOn(Store.prototype, 'apply')];
  onTestFinished(() => vi.restoreAllMocks());
  writeFiles(root, named(...numbered(1100)));
  const seen = new Set();
  apply.mockImplementation(function (edit) {
    seen.add(mirror.entry('f0'));
    original.call(this, edit);
  });
  await mirror.update();
  expect([[...seen], mirror.list('').length]).toEqual([[undefined], 1101]);
  expect([copy.mock.calls.length, mirror.document('a').text]).toEqual([1, 'a']);
  vi.clearAllMocks();
  writeFiles(root, named('b'));
  await mirror.update(['b']);
  expect([copy.mock.calls.length, apply.mock.calls.length]).toEqual([0, 2]);
});

test('a server without a method is called too old, and the method is named', async () => {
  const { port1: server, port2: client } = new MessageChannel();
  onTestFinished(() => server.close());
  server.on('message', (message) => {
    const { id, method } = JSON.parse(message);
    if (id === undefined) return;
    const isKnown = method !== 'vfs/getTreeChanges';
    const outcome = isKnown ? { result: { root: '/game' } } : { error: { code: -32601, message: 'Unknown' } };
    server.postMessage(JSON.stringify({ jsonrpc: '2.0', id, ...outcome }));
  });
  const vfs = await connectProject(client);
  const refusal = { code: 'INVALID_ARGUMENT', message: expect.stringMatching(/getTreeChanges.*too old/) };
  await expect(vfs.getTreeChanges()).rejects.toMatchObject(refusal);
  await expect(createMirror(vfs, '**')).rejects.toMatchObject(refusal);
});
