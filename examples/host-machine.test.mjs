// Tests every transition of a host against a real session. @xstate/graph finds the paths, and a source in memory lets
// the test decide when and how each read ends. Run it with `npx vitest run examples`.
import { adjacencyMapToArray, getAdjacencyMap, getShortestPaths } from '@xstate/graph';
import { connectSession, memorySource } from 'prometeu-vfs';
import { faultySource } from 'prometeu-vfs/testing';
import { expect, onTestFinished, test } from 'vitest';
import { createActor, waitFor } from 'xstate';
import { studio } from './host-machine.mjs';

const FILES = { 'first.pbs': 'fn first()', 'second.pbs': 'fn second()', 'hero.png': new Uint8Array(64) };

/** Each event as the graph sees it. `cause` makes it happen for real, and `check` says what must hold afterwards. */
const STEPS = [
  {
    event: { type: 'open file', name: 'open a file' },
    async cause(world) {
      world.path = world.path ? 'second.pbs' : 'first.pbs';
      world.read = world.source.inject({ operation: 'open', path: world.path, hold: true });
      world.host.send({ type: 'open file', path: world.path });
      await world.read.reached;
    },
    check: ({ state }) => expect(state.context).toMatchObject({ text: undefined, problem: undefined }),
  },
  {
    event: { type: 'xstate.done.actor.open', name: 'it is read', output: { status: 'opened', document: {} } },
    cause: (world) => (world.read.release(), settled(world)),
    check: ({ state, path }) =>
      expect([state.value.project.file, state.context.text]).toEqual(['shown', FILES[path]]),
  },
  {
    event: { type: 'xstate.done.actor.open', name: 'a picture instead', output: { status: 'unsupported' } },
    cause: (world) => (world.host.send({ type: 'open file', path: 'hero.png' }), settled(world)),
    check: ({ state }) => expectRefusal(state, 'binary'),
  },
  {
    event: { type: 'xstate.error.actor.open', name: 'it is denied', error: {} },
    cause: (world) => (world.read.release('EACCES'), settled(world)),
    check: ({ state }) => expectRefusal(state, 'permission denied'),
  },
  {
    event: { type: 'switch workspace', name: 'switch workspace' },
    cause: ({ host }) => host.send({ type: 'switch workspace' }),
    async check({ state, before, vfs }) {
      expect(state.value.project.workspace).not.toBe(before.value.project.workspace);
      expect(await vfs.listDocuments()).toHaveLength(state.matches({ project: { file: 'shown' } }) ? 1 : 0);
    },
  },
  {
    event: { type: 'close project', name: 'close the project' },
    cause: ({ host }) => host.send({ type: 'close project' }),
    check: ({ vfs }) => expect(vfs.list()).rejects.toMatchObject({ code: 'SESSION_CLOSED' }),
  },
  {
    event: { type: 'xstate.done.actor.vfs', name: 'the session ends', output: { status: 'closed' } },
    cause: ({ vfs }) => vfs.close(),
    check: ({ state }) => expect(state.value).toBe('launcher'),
  },
];

const settled = ({ host }) => waitFor(host, (state) => !state.matches({ project: { file: 'opening' } }));

function expectRefusal(state, words) {
  expect([state.value.project.file, state.context.problem]).toEqual([
    'refused',
    expect.stringContaining(words),
  ]);
}

// The shortest paths reach every state. Each of them and one step more takes every transition.
const options = {
  input: { root: memorySource() },
  events: (state) => STEPS.map(({ event }) => event).filter((event) => state.can(event)),
  serializeState: (state) => JSON.stringify(state.value),
};
const shortest = getShortestPaths(studio, options);
const paths = adjacencyMapToArray(getAdjacencyMap(studio, options)).map(({ state, event, nextState }) => {
  const { steps } = shortest.find(
    (path) => options.serializeState(path.state) === options.serializeState(state),
  );
  return [...steps.slice(1), { event, state: nextState }];
});

test.each(paths.map((steps) => [steps.map(({ event }) => event.name).join(', '), steps]))(
  '%s',
  async (_, steps) => {
    const source = faultySource(memorySource(FILES));
    const host = createActor(studio, { input: { root: source } }).start();
    onTestFinished(() => host.stop());
    const world = { source, host, vfs: connectSession(host.system.get('vfs')) };
    for (const { event, state } of steps) {
      const { cause, check } = STEPS.find((step) => step.event.name === event.name);
      const before = host.getSnapshot();
      await cause(world);
      expect(host.getSnapshot().value).toEqual(state.value);
      // The graph comes from the machine, so it agrees with any mistake in it. These checks do not.
      await check({ ...world, before, state: host.getSnapshot() });
    }
  },
);
