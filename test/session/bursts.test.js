// Bursts far beyond the usual. What they cost is in the growth benchmark.
import { setImmediate } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createActor } from 'xstate';
import { MAX_CALLERS_TOLD } from '../../machines/batch.ts';
import { connectSession, memorySource, projectSession } from '../../src/index.ts';
import { named } from '../support/project.js';
import { isSoak } from '../support/soak.js';
import { outcomesOf, scannedSession, watchedSession, watchedSource } from '../support/watched-session.js';

const BURST = isSoak ? 10_000 : 4000;
const times = (length, call) => Array.from({ length }, (_, index) => call(index));

test.for([
  ['the root is verified', { operation: 'stat' }],
  ['the first scan runs', { operation: 'readDirectory' }],
  ['a document is read', { operation: 'read' }],
])('calls that pile up while %s are answered, less those that are cancelled', async ([, rule]) => {
  const { vfs, faults } = watchedSession(named('a'), { rules: [{ ...rule, hold: true, times: 1 }] });
  const [busy] = faults;
  const quitter = new AbortController();
  const methods = rule.operation === 'read' ? ['openDocument'] : ['getTree', 'refresh'];
  const outcomes = outcomesOf(
    times(BURST, (index) => vfs[methods[index % methods.length]]('a', index % 3 === 0 ? quitter : {})),
  );
  await busy.reached;
  quitter.abort();
  busy.release();
  expect(await outcomes).toEqual(times(BURST, (index) => (index % 3 === 0 ? 'CANCELLED' : 'ok')));
});

test('the event loop turns during a burst of queries', async () => {
  const { vfs } = await scannedSession(named('a'));
  let answered = 0;
  const burst = Promise.all(times(BURST, () => vfs.getStatus().then(() => answered++)));
  await setImmediate();
  expect(answered).toBeLessThan(BURST / 10);
  await burst;
});

/** The most that `count()` grew in one turn of the event loop, until `work` ended. */
async function mostInOneTurn(count, work) {
  let isOver = false;
  let most = 0;
  void work.finally(() => (isOver = true));
  for (let before = count(); !isOver; before = count()) {
    await setImmediate();
    most = Math.max(most, count() - before);
  }
  return most;
}

test.for(['getStatus', 'refresh', 'openDocument'])(
  'calls of %s that were made while opening are handed on and answered in slices',
  async (method) => {
    const { source, inject } = watchedSource(named('a'));
    const busy = inject({ operation: 'stat', hold: true, times: 1 });
    let steps = 0;
    const inspect = ({ type, actorRef, event }) => {
      if (type === '@xstate.event' && actorRef.id === 'vfs' && event.requestId) steps++;
    };
    const session = createActor(projectSession, { id: 'vfs', input: { root: source }, inspect }).start();
    onTestFinished(() => session.stop());
    const vfs = connectSession(session);
    const path = method === 'openDocument' ? ['a'] : [];
    const burst = Promise.all(times(BURST, () => vfs[method](...path).then(() => steps++)));
    await busy.reached;
    busy.release();
    expect(await mostInOneTurn(() => steps, burst)).toBeLessThan(BURST / 5);
  },
);

test('calls keep their order across slices', async () => {
  const { vfs, faults } = watchedSession(named('a', 'b'), {
    rules: [{ operation: 'stat', hold: true, times: 1 }],
  });
  const early = outcomesOf(times(1001, (index) => vfs[index % 2 ? 'closeDocument' : 'openDocument']('a')));
  await faults[0].reached;
  faults[0].release();
  await setImmediate();
  await Promise.all([vfs.closeDocument('a'), vfs.openDocument('b'), early]);
  expect(await vfs.listDocuments()).toMatchObject([{ path: 'b' }]);
});

describe('a burst of refreshes', () => {
  /** `add` puts files in a source in memory. */
  async function changingSession() {
    let memory = memorySource();
    const operations = ['resolve', 'stat', 'readDirectory', 'open'].map((name) => [
      name,
      (path) => memory[name](path),
    ]);
    const session = await scannedSession({ root: 'game', ...Object.fromEntries(operations) });
    return { ...session, add: (paths) => (memory = memorySource(named(...paths))) };
  }

  test('of many paths tells each caller of its own, in lists of bounded length', async () => {
    const { vfs, add } = await changingSession();
    const paths = times(2000, (index) => `f${index}`);
    add(paths);
    const replies = await Promise.all(paths.map((path) => vfs.refresh(path)));
    expect(paths.filter((path, index) => !replies[index].added.includes(path))).toEqual([]);
    expect(Math.max(...replies.map(({ added }) => added.length))).toBe(MAX_CALLERS_TOLD);
    const byRevision = new Map(replies.map(({ revision, added }) => [revision, added]));
    expect([...byRevision.values()].flat().sort()).toEqual(paths.sort());
  });

  test('of the whole tree takes two scans, and the late callers hear of nothing new', async () => {
    const { vfs, add, inject, count } = await changingSession();
    const scan = inject({ operation: 'readDirectory', hold: true });
    const first = vfs.refresh().catch(() => undefined);
    await scan.reached;
    add(['new']);
    const burst = Promise.all(times(BURST, () => vfs.refresh()));
    scan.release('EIO');
    const lists = { removed: [], changed: [] };
    expect(await burst).toEqual([
      ...times(MAX_CALLERS_TOLD, () => ({ previousRevision: 1, revision: 2, added: ['new'], ...lists })),
      ...times(BURST - MAX_CALLERS_TOLD, () => ({ previousRevision: 2, revision: 2, added: [], ...lists })),
    ]);
    await first;
    expect(count('readDirectory ')).toBe(2);
  });

  test('does not let a forced one ride on a job that trusts timestamps', async () => {
    const { vfs, count } = await changingSession();
    await Promise.all([
      ...times(2 * MAX_CALLERS_TOLD, () => vfs.refresh()),
      vfs.refresh('', { force: true }),
    ]);
    expect(count('readDirectory ')).toBe(3);
  });
});
