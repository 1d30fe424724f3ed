// @vitest-environment jsdom
import { useSelector, useActorRef } from '@xstate/react';
import { act, createElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { assign, createActor, setup, toPromise } from 'xstate';
import { createCommandActors } from '../../src/actors/index.ts';
import { METHOD_NAMES } from '../../src/api/methods.ts';
import { connectSession, createProjectSession, memorySource, VfsError } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { openSession } from '../support/project.js';

const FILES = { 'a.pbs': 'hop', 'b.pbs': 'skip' };
const embedded = createCommandActors(({ system }) => connectSession(system.get('vfs')));

/** A host that invokes one command, and ends with its outcome. */
function hostOf(src, input, { source = memorySource(FILES), commands = embedded } = {}) {
  const end = (name) => ({ target: 'end', actions: assign(({ event }) => ({ [name]: event[name] })) });
  return setup({
    actors: { session: createProjectSession({ source: () => source }), ...commands },
  }).createMachine({
    invoke: { id: 'vfs', systemId: 'vfs', src: 'session', input: { root: 'game' } },
    context: {},
    initial: 'asking',
    states: {
      asking: { invoke: { src, input, onDone: end('output'), onError: end('error') }, on: { leave: 'idle' } },
      idle: {},
      end: { type: 'final' },
    },
    output: ({ context }) => context,
  });
}

function start(machine, options) {
  const host = createActor(machine, options).start();
  onTestFinished(() => host.stop());
  return host;
}

const outcomeOf = (...args) => toPromise(start(hostOf(...args)));

function heldSource() {
  const source = faultySource(memorySource(FILES));
  return { source, read: source.inject({ operation: 'read', path: 'a.pbs', hold: true }) };
}

test('every method but close is an actor', () => {
  expect([...Object.keys(embedded), 'close'].sort()).toEqual(METHOD_NAMES.toSorted());
});

test('the input is the named parameters, and the output is the reply', async () => {
  expect((await outcomeOf('list')).output.total).toBe(2);
  expect((await outcomeOf('findFiles', { patterns: '*.pbs', limit: 1 })).output.paths).toEqual(['a.pbs']);
  expect((await outcomeOf('searchText', { query: 'p', path: 'b.pbs' })).output.matches).toMatchObject([
    { path: 'b.pbs' },
  ]);
  expect([...(await outcomeOf('readBytes', { path: 'a.pbs', offset: 2 })).output]).toEqual([0x70]);
});

test.each([
  ['a missing file', ['stat', { path: 'gone' }], 'NOT_FOUND', '"gone"'],
  ['no input', ['stat'], 'INVALID_ARGUMENT', 'path must be'],
  ['a bare path', ['stat', 'a.pbs'], 'INVALID_ARGUMENT', 'must be an object'],
  [
    'no facade',
    ['list', {}, { commands: createCommandActors(() => undefined) }],
    'INVALID_ARGUMENT',
    'ProjectVfs',
  ],
  [
    'a failed connection',
    ['list', {}, { commands: createCommandActors(() => Promise.reject(new Error('refused'))) }],
    'INTERNAL',
    'refused',
  ],
])('%s is a VfsError for onError', async (_, args, code, words) => {
  const { error } = await outcomeOf(...args);
  expect(error).toBeInstanceOf(VfsError);
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
});

test('a facade in place of a function is refused at once', async () => {
  const vfs = await openSession(memorySource());
  expect(() => createCommandActors(vfs)).toThrow('() => vfs');
});

test('leaving the state cancels the call', async () => {
  const { source, read } = heldSource();
  const host = start(hostOf('openDocument', { path: 'a.pbs' }, { source }));
  await read.reached;
  host.send({ type: 'leave' });
  await vi.waitUntil(() => source.openFiles === 0, { timeout: 60_000 });
  expect(await connectSession(host.system.get('vfs')).listDocuments()).toEqual([]);
  expect(host.getSnapshot()).toMatchObject({ value: 'idle', status: 'active' });
});

test("a command keeps its order with the host's own calls", async () => {
  const vfs = await openSession(memorySource(FILES));
  await vfs.openDocument('a.pbs');
  createActor(createCommandActors(() => vfs).closeDocument, { input: { path: 'a.pbs' } }).start();
  expect(await vfs.listDocuments()).toEqual([]);
});

test('a host that is saved in the middle of a command makes the call again when it is restored', async () => {
  const { source, read } = heldSource();
  const machine = hostOf('openDocument', { path: 'a.pbs' }, { source });
  const first = start(machine);
  const atStart = JSON.stringify(first.getPersistedSnapshot());
  await read.reached;
  const inTheMiddle = JSON.stringify(first.getPersistedSnapshot());
  first.stop();
  read.release();
  for (const saved of [atStart, inTheMiddle]) {
    const { output } = await toPromise(start(machine, { snapshot: JSON.parse(saved) }));
    expect(output.document.text).toBe('hop');
  }
});

test.each([
  ['an embedded session', () => embedded],
  ['a session that outlives the host', (vfs) => createCommandActors(() => vfs)],
])(
  "in React's StrictMode the cancelled first call to %s is not taken for the second",
  async (_, commandsFor) => {
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
    const commands = commandsFor(await openSession(memorySource(FILES)));
    const machine = hostOf('openDocument', { path: 'a.pbs' }, { commands });
    let host;
    function Editor() {
      host = useActorRef(machine);
      return useSelector(host, ({ context }) => context.output?.document.text ?? context.error?.code);
    }
    const element = globalThis.document.createElement('div');
    const root = createRoot(element);
    act(() => root.render(createElement(StrictMode, null, createElement(Editor))));
    await act(() => toPromise(host));
    expect(element.textContent).toBe('hop');
    act(() => root.unmount());
  },
);
