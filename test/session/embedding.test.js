import { expect, onTestFinished, test, vi } from 'vitest';
import { assign, createActor, createMachine, waitFor } from 'xstate';
import { connectSession, memorySource, projectSession } from '../../src/index.ts';
import { expectCode, makeFolder, named } from '../support/project.js';
import { outcomesOf, watchedSource } from '../support/watched-session.js';

function startHost(input, inspect) {
  const machine = createMachine({
    initial: 'project',
    states: {
      project: {
        invoke: {
          id: 'vfs',
          src: projectSession,
          input,
          onDone: { target: 'welcome', actions: assign({ end: ({ event }) => event.output }) },
        },
        on: { leave: 'welcome', quit: 'gone' },
        initial: 'editor',
        states: { editor: { on: { switch: 'search' } }, search: {} },
      },
      welcome: { on: { enter: 'project' } },
      gone: { type: 'final' },
    },
  });
  const host = createActor(machine, { inspect }).start();
  onTestFinished(() => host.stop());
  const connect = () => connectSession(host.getSnapshot().children.vfs);
  const ended = async () => (await waitFor(host, (state) => state.matches('welcome'))).context.end;
  return { host, connect, ended, vfs: connect() };
}

test('documents stay open while the host moves about, and every connection sees them', async () => {
  const { host, vfs, connect } = startHost({ root: memorySource(named('a', 'b')) });
  const texts = await Promise.all([vfs.openDocument('a'), connect().openDocument('b')]);
  expect(texts.map(({ document }) => document.text)).toEqual(['a', 'b']);
  host.send({ type: 'switch' });
  expect(await connect().listDocuments()).toHaveLength(2);
});

test('an absolute path can be used before the root is verified', async () => {
  const root = makeFolder(named('a'));
  expect((await startHost({ root }).vfs.openDocument(`${root}/a`)).document.path).toBe('a');
});

const ENDINGS = {
  'is stopped': (host) => host.stop(),
  'leaves the state': (host) => host.send({ type: 'leave' }),
  'reaches its end': (host) => host.send({ type: 'quit' }),
};
const MOMENTS = {
  'the root is verified': { operation: 'stat' },
  'files are read': { operation: 'read' },
};

test.for(Object.keys(ENDINGS).flatMap((ending) => Object.keys(MOMENTS).map((moment) => [ending, moment])))(
  'when the host %s while %s, calls settle and I/O ends',
  async ([ending, moment]) => {
    const { source, inject, quiet, calls, openFiles } = watchedSource(named('a', 'prometeu.json'));
    const busy = inject({ ...MOMENTS[moment], hold: true });
    const { host, vfs } = startHost({ root: source });
    const pending = outcomesOf([vfs.openDocument('a'), vfs.checksum('a'), vfs.getTree(), vfs.refresh()]);
    await busy.reached;
    const begun = calls.length;
    ENDINGS[ending](host);
    expect(await pending).toEqual(Array(4).fill('SESSION_CLOSED'));
    await expectCode(vfs.getStatus(), 'SESSION_CLOSED');
    await quiet();
    expect(calls.slice(begun).filter((call) => !call.startsWith('close'))).toEqual([]);
    expect(openFiles()).toBe(0);
  },
);

test('entering the state again gives a new session', async () => {
  const { host, vfs, connect } = startHost({ root: memorySource(named('a')) });
  await vfs.openDocument('a');
  host.send({ type: 'leave' });
  expect(connect).toThrow(/needs an actor of projectSession/);
  host.send({ type: 'enter' });
  expect(await connect().listDocuments()).toEqual([]);
  await expectCode(vfs.listDocuments(), 'SESSION_CLOSED');
});

test('the host hears of a close', async () => {
  const { vfs, ended } = startHost({ root: memorySource() });
  await vfs.close();
  expect(await ended()).toEqual({ status: 'closed' });
});

test.for([
  ['a missing root', () => ({ root: `${makeFolder()}/nowhere` }), 'NOT_FOUND'],
  ['no input', () => undefined, 'INVALID_ARGUMENT'],
])('%s fails the calls and tells the host, which lives on', async ([, input, code]) => {
  const { vfs, ended } = startHost(input());
  await expectCode(vfs.getTree(), code);
  expect(await ended()).toMatchObject({ status: 'failed', error: { name: 'VfsError', code } });
});

test('a crash inside the session reaches the host as a VfsError', async () => {
  let tree;
  const { vfs, ended } = startHost({ root: memorySource() }, ({ actorRef }) => {
    if (actorRef.id === 'tree') tree = actorRef;
  });
  await vfs.getTree();
  tree.send({ type: 'commit', job: 'nobody' });
  expect(await ended()).toMatchObject({ status: 'failed', error: { name: 'VfsError', code: 'INTERNAL' } });
  await expectCode(vfs.getStatus(), 'INTERNAL');
});

test('no event but close does anything to a session, and the first one gets a warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const { host, vfs, ended } = startHost({ root: memorySource(named('a')) });
  const session = host.getSnapshot().children.vfs;
  const ownEvents = [
    'refresh',
    'query',
    'cancel',
    'reply',
    'document.close',
    'consumer.remove',
    'host.crashed',
  ];
  const lookAlikes = ['xstate.error.actor.tree', 'xstate.done.actor.session', 'xstate.init'];
  for (let round = 0; round < 2; round++) {
    for (const type of [...ownEvents, ...lookAlikes]) session.send({ type, id: 'owner', path: 'a' });
    await vfs.openDocument('a');
  }
  expect(await vfs.listDocuments()).toHaveLength(1);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"refresh".*connectSession/)]]);
  session.send({ type: 'close' });
  expect(await ended()).toEqual({ status: 'closed' });
});

test('connectSession refuses another actor', () => {
  expect(() => connectSession(createActor(createMachine({})))).toThrow(/needs an actor of projectSession/);
});

test('early calls keep their order when one names its file by an absolute path', async () => {
  const root = makeFolder(named('a', 'b', 'c'));
  const session = createActor(projectSession, { input: { root } }).start();
  onTestFinished(() => session.stop());
  const vfs = connectSession(session);
  await Promise.allSettled([
    vfs.openDocument(`${root}/a`),
    vfs.closeDocument('a'),
    vfs.openDocument(`${root}/b`),
    vfs.openDocument('c'),
  ]);
  expect(await vfs.listDocuments()).toMatchObject([{ path: 'b' }, { path: 'c' }]);
});
