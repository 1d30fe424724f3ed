// What the actors promise to callers who come at the same time, give up, or are cut off.
import { describe, expect, test } from 'vitest';
import { diskSource } from '../../src/index.ts';
import { expectCode, makeFolder, named, treePaths, writeFiles } from '../support/project.js';
import { isPending, outcomesOf, scannedSession, watchedSession } from '../support/watched-session.js';

const FILES = named('a', 'b', 'dir/c');
const times = (count, call) => Array.from({ length: count }, call);

async function sessionOnDisk() {
  const root = makeFolder(FILES);
  return { root, ...(await scannedSession(diskSource(root))) };
}

describe('a command that meets a busy session', () => {
  test('waits while the root is verified, and keeps its place', async () => {
    const { vfs, faults } = watchedSession(FILES, { rules: [{ hold: true }] });
    const [opening] = faults;
    await opening.reached;
    const calls = [
      vfs.openDocument('b'),
      vfs.closeDocument('b'),
      vfs.openDocument('a'),
      vfs.reloadDocument('a'),
      vfs.refresh(),
      vfs.getTree(),
      vfs.getStatus(),
    ];
    expect(await Promise.all(calls.map(isPending))).not.toContain(false);
    opening.release();
    expect(await outcomesOf(calls)).toEqual(['CANCELLED', 'ok', 'ok', 'ok', 'ok', 'ok', 'ok']);
    expect((await vfs.listDocuments()).map(({ path }) => path)).toEqual(['a']);
  });

  test.for([
    ['the root is verified', { operation: 'stat' }],
    ['the first scan runs', { operation: 'readDirectory' }],
  ])('can be cancelled alone while %s', async ([, rule]) => {
    const { vfs, faults } = watchedSession(FILES, { rules: [{ ...rule, hold: true }] });
    const [busy] = faults;
    await busy.reached;
    const caller = new AbortController();
    const [cancelled, patient] = [vfs.getTree('', caller), vfs.getTree()];
    caller.abort();
    await expectCode(cancelled, 'CANCELLED');
    busy.release();
    expect((await patient).revision).toBe(1);
  });

  test('is answered during the first scan, unless it needs the whole tree', async () => {
    const { vfs, inject } = watchedSession(FILES);
    const scan = inject({ operation: 'readDirectory', path: 'dir', hold: true });
    await scan.reached;
    const held = [vfs.getTree(), vfs.refresh(), vfs.measure(), vfs.findFiles('*')];
    const answered = [
      vfs.getProject(),
      vfs.list(),
      vfs.stat('a'),
      vfs.openDocument('dir/c'),
      vfs.checksum('a'),
    ];
    expect(await outcomesOf(answered)).toEqual(times(5, () => 'ok'));
    expect(await Promise.all(held.map(isPending))).not.toContain(false);
    scan.release();
    expect(await outcomesOf(held)).toEqual(times(4, () => 'ok'));
  });

  test('is answered from the last snapshot during a refresh', async () => {
    const { root, vfs, inject } = await sessionOnDisk();
    const before = await vfs.getTree();
    writeFiles(root, named('new'));
    const scan = inject({ operation: 'readDirectory', path: 'dir', hold: true });
    const refreshing = vfs.refresh('', { force: true });
    await scan.reached;
    expect(await vfs.getTree()).toEqual(before);
    expect((await vfs.list()).total).toBe(3);
    scan.release();
    expect((await refreshing).added).toEqual(['new']);
  });
});

describe('opens of one path', () => {
  test('share one actor and one read, however the path is written', async () => {
    const { vfs, count, workers } = await scannedSession(FILES);
    const results = await Promise.all(['a', './a', 'dir/../a', 'a'].map((path) => vfs.openDocument(path)));
    expect(results.map(({ document }) => document.text)).toEqual(['a', 'a', 'a', 'a']);
    expect([count('open a'), workers()]).toEqual([1, ['document:a']]);
    await vfs.closeDocument('a');
    expect(workers()).toEqual([]);
  });

  test.for([0, 1])('go on when caller %i cancels', async (quitter) => {
    const { vfs, inject, count } = await scannedSession(FILES);
    const read = inject({ operation: 'read', hold: true });
    const callers = times(2, () => new AbortController());
    const calls = callers.map((caller) => vfs.openDocument('a', caller));
    await read.reached;
    callers[quitter].abort();
    await expectCode(calls[quitter], 'CANCELLED');
    read.release();
    expect((await calls[1 - quitter]).document.text).toBe('a');
    expect(count('open a')).toBe(1);
  });

  test('end their read when the document is closed, and a later open starts anew', async () => {
    const { vfs, inject, quiet, openFiles } = await scannedSession(FILES);
    const read = inject({ operation: 'read', hold: true, times: 1 });
    const first = vfs.openDocument('a');
    await read.reached;
    expect(await outcomesOf([first, vfs.closeDocument('a'), vfs.openDocument('a')])).toEqual([
      'CANCELLED',
      'ok',
      'ok',
    ]);
    await quiet();
    expect(openFiles()).toBe(0);
  });

  test('do not wait for a slow read of another path', async () => {
    const { vfs, inject } = await scannedSession(FILES);
    const read = inject({ operation: 'read', path: 'a', hold: true });
    const slow = vfs.openDocument('a');
    await read.reached;
    expect((await vfs.openDocument('b')).document.text).toBe('b');
    read.release();
    await slow;
    expect((await vfs.listDocuments()).map(({ path }) => path)).toEqual(['a', 'b']);
  });
});

describe('refreshes', () => {
  /** A refresh that has listed the root and is stuck below it. */
  async function stuckRefresh({ vfs, inject }, options) {
    const scan = inject({ operation: 'readDirectory', path: 'dir', hold: true, times: 1 });
    const running = vfs.refresh('', { force: true, ...options });
    await scan.reached;
    return { running, release: () => scan.release() };
  }

  test('in a burst are joined into two jobs', async () => {
    const { vfs, count, workers } = await scannedSession(FILES);
    const burst = times(100, () => vfs.refresh('', { force: true }));
    expect(workers()).toHaveLength(1);
    await Promise.all(burst);
    expect([count('readDirectory dir'), workers()]).toEqual([2, []]);
  });

  test('never join a job that may have missed their change', async () => {
    const session = await sessionOnDisk();
    const { running, release } = await stuckRefresh(session);
    writeFiles(session.root, named('late'));
    const later = session.vfs.refresh();
    release();
    expect(await running).toMatchObject({ added: [], revision: 1 });
    expect(await later).toMatchObject({ added: ['late'], revision: 2 });
    expect(await treePaths(session.vfs)).toContain('late');
  });

  test('that are joined cover the paths of all, and no others', async () => {
    const session = await sessionOnDisk();
    const { running, release } = await stuckRefresh(session);
    writeFiles(session.root, named('x', 'y', 'z'));
    const joined = [session.vfs.refresh('x'), session.vfs.refresh('y')];
    await expectCode(session.vfs.refresh('../z'), 'OUTSIDE_PROJECT');
    release();
    await Promise.all([running, ...joined]);
    expect(await treePaths(session.vfs)).toEqual(['dir', 'dir/c', 'a', 'b', 'x', 'y']);
  });

  test.for([0, 1, 2])('go on when caller %i cancels', async (quitter) => {
    const session = await sessionOnDisk();
    const callers = times(3, () => new AbortController());
    const { running, release } = await stuckRefresh(session, { signal: callers[0].signal });
    writeFiles(session.root, named('new'));
    const calls = [running, ...callers.slice(1).map((caller) => session.vfs.refresh('', caller))];
    callers[quitter].abort();
    release();
    expect(await outcomesOf(calls)).toEqual(
      callers.map((_, index) => (index === quitter ? 'CANCELLED' : 'ok')),
    );
    expect(await treePaths(session.vfs)).toContain('new');
  });

  test('that were cancelled never overwrite a newer result, even on a source that ignores signals', async () => {
    const root = makeFolder(FILES);
    const disk = diskSource(root);
    let onListed;
    async function readDirectory(path) {
      const entries = await disk.readDirectory(path);
      const hold = onListed;
      onListed = undefined;
      if (hold) await new Promise(hold);
      return entries;
    }
    const { vfs, quiet } = await scannedSession({ ...disk, readDirectory });
    writeFiles(root, named('first'));
    const listed = new Promise((resolve) => (onListed = resolve));
    const caller = new AbortController();
    const stale = vfs.refresh('', caller);
    const resume = await listed;
    caller.abort();
    await expectCode(stale, 'CANCELLED');
    writeFiles(root, named('second'));
    expect((await vfs.refresh()).added).toEqual(['first', 'second']);
    const newer = await vfs.getTree();
    resume();
    await quiet();
    expect(await vfs.getTree()).toEqual(newer);
  });
});

describe('a failure', () => {
  test('of one document leaves the others and the tree alone', async () => {
    const { vfs, inject, workers } = await scannedSession(FILES);
    inject({ operation: 'read', path: 'a', fail: 'EIO' });
    const calls = [vfs.openDocument('a'), vfs.openDocument('a'), vfs.openDocument('b'), vfs.refresh()];
    expect(await outcomesOf(calls)).toEqual(['IO_ERROR', 'IO_ERROR', 'ok', 'ok']);
    expect(workers()).toEqual(['document:b']);
  });

  test('of one job spares the job behind it', async () => {
    const { vfs, inject } = await scannedSession(FILES);
    inject({ operation: 'readDirectory', path: '', fail: 'EIO', times: 1 });
    expect(await outcomesOf(times(2, () => vfs.refresh('', { force: true })))).toEqual(['IO_ERROR', 'ok']);
  });

  test('of the first scan is reported, spares documents, and is mended by a refresh', async () => {
    const { vfs } = watchedSession(FILES, { rules: [{ operation: 'readDirectory', fail: 'EIO', times: 1 }] });
    await expectCode(vfs.getTree(), 'IO_ERROR');
    expect((await vfs.getStatus()).error.code).toBe('IO_ERROR');
    expect((await vfs.openDocument('a')).status).toBe('opened');
    expect((await vfs.refresh('a')).added).toEqual(['dir', 'dir/c', 'a', 'b']);
    expect(await vfs.getStatus()).toEqual({
      state: 'ready',
      scannedEntries: 4,
      openDocuments: 1,
      revision: 1,
    });
  });

  test.for([
    ['throws in matches', { matches: ({ path }) => path === 'a' && JSON.parse('') }],
    ['throws in decode', { decode: () => JSON.parse('') }],
    ['rejects with nothing', { decode: () => Promise.reject() }],
    ['throws what cannot be printed', { decode: () => Promise.reject(Object.create(null)) }],
    ['decodes to no string', { decode: () => 7 }],
    ['never answers', { decode: () => new Promise(() => undefined) }],
  ])('of a handler that %s is that handler’s alone', async ([, parts]) => {
    const handlers = [{ id: 'odd', typeId: 'odd', matches: ({ path }) => path === 'a', ...parts }];
    const { vfs, workers } = await scannedSession(FILES, { handlers, limits: { maxWaitMs: 1000 } });
    expect(await outcomesOf([vfs.openDocument('a'), vfs.classify('a'), vfs.openDocument('b')])).toEqual([
      'HANDLER_FAILED',
      'HANDLER_FAILED',
      'ok',
    ]);
    expect(workers()).toEqual(['document:b']);
  });
});

describe('close', () => {
  test('rejects pending and later calls, and can be repeated', async () => {
    const { vfs, inject, openFiles } = await scannedSession(FILES);
    await vfs.openDocument('b');
    const read = inject({ operation: 'read', hold: true });
    const pending = outcomesOf([
      vfs.openDocument('a'),
      vfs.reloadDocument('b'),
      vfs.checksum('a'),
      vfs.refresh('a'),
    ]);
    await read.reached;
    await Promise.all([vfs.close(), vfs.close()]);
    expect(openFiles()).toBe(0);
    expect(await pending).toEqual(times(4, () => 'SESSION_CLOSED'));
    expect(await outcomesOf([vfs.getStatus(), vfs.closeDocument('a'), vfs.close()])).toEqual([
      'SESSION_CLOSED',
      'SESSION_CLOSED',
      'ok',
    ]);
  });

  test('does not wait for ever for a source that never answers', async () => {
    const { vfs } = await scannedSession({
      ...diskSource(makeFolder(FILES)),
      resolve: () => new Promise(() => {}),
    });
    const pending = outcomesOf([vfs.stat('dir/c')]);
    await vfs.close();
    expect(await pending).toEqual(['SESSION_CLOSED']);
  });

  test('is what disposal does', async () => {
    const { vfs } = await scannedSession(FILES);
    await vfs[Symbol.asyncDispose]();
    await expectCode(vfs.getStatus(), 'SESSION_CLOSED');
  });
});
