// Runs each command once to count its I/O steps, then again for every step and every kind of trouble.
import { getEventListeners } from 'node:events';
import { describe, expect, test } from 'vitest';
import { callWithParams } from '../../src/api/methods.ts';
import { diskSource, memorySource } from '../../src/index.ts';
import { makeFolder, writeFiles } from '../support/project.js';
import { SAMPLE_CALLS } from '../support/sample-calls.js';
import { removeAt } from '../support/tree.js';
import { outcomeOf, watchedSession } from '../support/watched-session.js';
import { expectHonest } from './honest-reply.js';

const FILES = {
  'prometeu.json': '{"name":"orbit"}',
  '.editorconfig': '[*.txt]\ncharset = latin1\n',
  '.gitignore': '*.log\n',
  'src/.gitignore': '!kept.log\n',
  'src/kept.log': 'fn kept',
  'src/main.pbs': 'fn main',
  'src/open.pbs': 'fn open',
  'src/hero/old.txt': Buffer.from('fn \xcf\xf0\xe8\xe2\xe5\xf2 \xec\xe8\xf0', 'latin1'),
  code: { link: 'src' },
};

const PLACE = { folder: '', scope: '', files: ['code/main.pbs', 'src/hero/old.txt'], glob: '**' };

/** In place of a method's sample. An `early` call meets a session whose first scan failed, and so goes to the source. */
const VARIANTS = {
  getProject: [{ early: true }],
  list: [
    { markIgnored: true, path: 'src' },
    { early: true, path: '' },
    { early: true, path: 'code' },
  ],
  stat: [{ path: 'code/main.pbs' }, { path: 'code' }],
  refresh: [{ path: '' }, { path: 'code/new' }],
  openDocument: [{ path: 'code/main.pbs' }],
  readDocument: [{ path: 'src/hero/old.txt' }],
  closeDocument: [{ path: 'src/open.pbs' }],
  findFiles: [{ patterns: 'src/**/*.*', includeIgnored: false }],
  matchPaths: [{ query: 'o' }],
  getChanges: [{ patterns: '**' }],
  searchText: [{ query: 'fn', path: '' }],
};

const COMMANDS = SAMPLE_CALLS.filter(({ method, title }) => title === method).flatMap(
  ({ method, params, needsOpen, isFromMemory }) => {
    const sample = params({ ...PLACE, file: needsOpen ? 'src/open.pbs' : 'src/main.pbs' });
    return (VARIANTS[method] ?? [sample]).map((variant) => ({
      name: `${method} ${JSON.stringify(variant)}`,
      method,
      hasSteps: !isFromMemory || variant.early,
      ...variant,
    }));
  },
);

/** With fixed times, so that answers can be compared and no stamp makes the steps depend on the clock. */
function timeless(disk) {
  const fixed = ({ kind, size }) => ({ kind, size, modifiedAt: 0 });
  const open = async (path) => {
    const file = await disk.open(path);
    return { ...file, stat: fixed(file.stat) };
  };
  return { ...disk, open, stat: async (path) => fixed(await disk.stat(path)) };
}

/** A session with one open document and one file that its tree has not seen. */
async function prepare(root, { early } = {}) {
  writeFiles(root, { 'src/new': '' });
  removeAt(root, 'src/new');
  const rules = early ? [{ operation: 'readDirectory', fail: 'EIO', times: 1 }] : [];
  const session = watchedSession(timeless(diskSource(root)), { rules });
  await outcomeOf(session.vfs.getTree());
  await session.vfs.openDocument('src/open.pbs');
  await session.quiet();
  writeFiles(root, { 'src/new': '' });
  session.calls.length = 0;
  return session;
}

async function send(vfs, command, signal) {
  const reply = await callWithParams(vfs, command.method, command, signal);
  // What a refresh could not read is marked in the tree.
  if (command.method === 'refresh') return { ...reply, root: (await vfs.getTree()).root };
  return command.method === 'getChanges' ? { ...reply, cursor: undefined } : reply;
}

/** A rule for each operation in `calls`. Counted by operation and path, since branches run in no fixed order. */
const stepsOf = (calls) =>
  calls.map((call, index) => {
    const [operation, path] = call.split(' ');
    return {
      operation,
      path,
      skip: calls.slice(0, index).filter((other) => other === call).length,
      times: 1,
    };
  });

const stateOf = async (vfs) => ({
  revision: await vfs.getTree().then(
    ({ revision }) => revision,
    ({ code }) => code,
  ),
  documents: await vfs.listDocuments(),
});

async function expectNoLeak(session, signal) {
  await session.quiet();
  expect(session.openFiles()).toBe(0);
  expect([signal, ...session.signals].flatMap((each) => getEventListeners(each, 'abort'))).toEqual([]);
}

/** The session has only the actors it needs, and gives the usual answer to the same command. */
async function expectRecovery(session, command, usual) {
  const { vfs, workers } = session;
  expect(workers()).toEqual((await vfs.listDocuments()).map(({ path }) => `document:${path}`));
  const again = await send(vfs, command);
  if (command.method !== 'refresh') return expect(again).toEqual(usual.answer);
  await vfs.refresh();
  expect((await vfs.getTree()).root).toEqual(usual.root);
}

const failure = (times) =>
  async function ({ session, step, run, usual, before }) {
    const fault = session.inject({ ...step, times, fail: 'EIO' });
    const result = await run().catch((error) => error);
    fault.release();
    expect(fault.hits).toBeGreaterThan(0);
    expectHonest(result, usual.answer, step);
    if (!(result instanceof Error)) return;
    expect(result.message).toContain('EIO');
    expect(await stateOf(session.vfs)).toEqual(before);
  };

export const TROUBLES = {
  'a failure': failure(1),
  'a failure that a second try meets too': failure(Infinity),
  async 'a passing shortage of descriptors'({ session, step, run, usual }) {
    const fault = session.inject({ ...step, fail: 'EMFILE' });
    expect(await run()).toEqual(usual.answer);
    expect(fault.hits).toBe(1);
  },
  async 'a cancellation'({ session, step, run, caller, before }) {
    const fault = session.inject({ ...step, hold: true });
    const outcome = outcomeOf(run());
    await fault.reached;
    caller.abort();
    expect(await outcome).toBe('CANCELLED');
    // Any other operation must end by its signal, but a close has none.
    if (step.operation === 'close') fault.release();
    await session.quiet();
    expect(await stateOf(session.vfs)).toEqual(before);
  },
  async 'a close'({ session, step, run }) {
    const fault = session.inject({ ...step, hold: true });
    const outcome = outcomeOf(run());
    await fault.reached;
    await expectCleanClose(session, step, fault, outcome);
  },
};

async function expectCleanClose(session, step, fault, outcome) {
  const begun = session.calls.length;
  const closing = session.vfs.close();
  expect(await outcome).toBe('SESSION_CLOSED');
  if (step.operation === 'close') fault.release();
  await closing;
  await session.quiet();
  expect(session.calls.slice(begun).filter((call) => !call.startsWith('close'))).toEqual([]);
}

export function testEveryStep(troubles) {
  describe.for(COMMANDS.filter(({ hasSteps }) => hasSteps))('$name', (command) => {
    test.for(troubles)('meets %s at every step', async (trouble) => {
      const root = makeFolder(FILES);
      const calm = await prepare(root, command);
      const usual = { answer: await send(calm.vfs, command) };
      const steps = stepsOf(calm.calls);
      await calm.vfs.refresh();
      usual.root = (await calm.vfs.getTree()).root;
      expect(steps).not.toEqual([]);

      for (const step of steps) {
        const session = await prepare(root, command);
        const caller = new AbortController();
        const run = () => send(session.vfs, command, caller.signal);
        try {
          await TROUBLES[trouble]({
            session,
            step,
            run,
            caller,
            command,
            usual,
            before: await stateOf(session.vfs),
          });
          await expectNoLeak(session, caller.signal);
          if (trouble !== 'a close') await expectRecovery(session, command, usual);
        } catch (error) {
          error.message += ` (at ${JSON.stringify(step)})`;
          throw error;
        }
      }
    });
  });
}

export function testFirstScan() {
  describe('opening and the first scan', () => {
    async function forEachStep(check) {
      const source = diskSource(makeFolder(FILES));
      const calm = watchedSession(source);
      const usual = await calm.vfs.getTree();
      for (const [index, step] of stepsOf(calm.calls).entries()) {
        const session = watchedSession(source, { rules: [{ ...step, hold: true }] });
        const [fault] = session.faults;
        const caller = new AbortController();
        const outcome = outcomeOf(session.vfs.getTree('', caller));
        await fault.reached;
        await check({ session, step, fault, caller, outcome, usual, isOpening: index === 0 });
        await expectNoLeak(session, caller.signal);
      }
    }

    test('meet a failure at every step', () =>
      forEachStep(async ({ session: { vfs }, step, fault, outcome, usual, isOpening }) => {
        fault.release('EIO');
        expect(await outcome).toBe(step.path === '' ? 'IO_ERROR' : 'ok');
        if (isOpening) return;
        await vfs.refresh();
        expect((await vfs.getTree()).root).toEqual(usual.root);
      }));

    test('meet a passing shortage of descriptors at every step', () =>
      forEachStep(async ({ session, fault, usual }) => {
        fault.release('EMFILE');
        expect(await session.vfs.getTree()).toEqual(usual);
      }));

    test('outlast a cancellation at every step', () =>
      forEachStep(async ({ session, fault, caller, outcome, usual }) => {
        caller.abort();
        expect(await outcome).toBe('CANCELLED');
        fault.release();
        expect(await session.vfs.getTree()).toEqual(usual);
      }));

    test('meet a close at every step', () =>
      forEachStep(({ session, step, fault, outcome }) => expectCleanClose(session, step, fault, outcome)));
  });

  const withoutRevisions = (reply) => ({ ...reply, revision: 0, previousRevision: 0 });

  // The replies of these depend on what came before.
  const HISTORICAL = ['getStatus', 'getTreeChanges', 'refresh', 'close'];

  test.for(COMMANDS.filter(({ early, method }) => !early && !HISTORICAL.includes(method)))(
    '$name is honest after a failure at any step of the first scan, and right after a refresh',
    async (command) => {
      const source = timeless(memorySource(FILES));
      async function answers(rules) {
        const { vfs, calls, faults } = watchedSession(source, { rules });
        await outcomeOf(vfs.getTree());
        const steps = stepsOf(calls);
        for (const fault of faults) fault.release();
        await vfs.openDocument('src/open.pbs');
        const first = await send(vfs, command).catch((error) => error);
        await vfs.refresh();
        return { steps, first, next: await send(vfs, command) };
      }
      const usual = await answers([]);
      // The first step opens the project.
      for (const step of usual.steps.slice(1)) {
        const { first, next } = await answers([{ ...step, times: Infinity, fail: 'EIO' }]);
        expectHonest(first, usual.first, step);
        expect(withoutRevisions(next), JSON.stringify(step)).toEqual(withoutRevisions(usual.next));
      }
    },
  );
}

export function testMethodsWithoutSteps() {
  test.for(COMMANDS.filter(({ hasSteps }) => !hasSteps))(
    '$name has no step that could fail',
    async (command) => {
      const { vfs, calls } = await prepare(makeFolder(FILES));
      await send(vfs, command);
      expect(calls).toEqual([]);
    },
  );
}
