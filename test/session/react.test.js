// @vitest-environment jsdom
// React stops a host and starts it again: twice on mount in StrictMode, and each time that an Activity is shown.
import { useActorRef } from '@xstate/react';
import { Activity, StrictMode, act, createElement, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { describe, expect, onTestFinished, test } from 'vitest';
import { assign, createMachine, setup } from 'xstate';
import { addConsumer, connectSession, projectSession } from '../../src/index.ts';
import { expectCode, named, treePaths } from '../support/project.js';
import { outcomeOf, outcomesOf, watchedSource } from '../support/watched-session.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const invoking = (root) =>
  createMachine({
    invoke: {
      id: 'vfs',
      src: projectSession,
      input: { root },
      onDone: { actions: assign({ end: ({ event }) => event.output }) },
    },
  });

const HOSTS = {
  invoked: (root) => [invoking(root)],
  spawned: (root) => [
    setup({ actors: { projectSession } }).createMachine({
      context: ({ spawn }) => ({ vfs: spawn('projectSession', { id: 'vfs', input: { root } }) }),
    }),
  ],
  'the root actor': (root) => [projectSession, { input: { root } }],
};

/** Mounts a component that runs the host. `onEffect` gets the facade each time that the component's effects run. */
function mount(hostArguments, onEffect = () => undefined) {
  const mounted = {};
  function Editor({ vfs }) {
    useEffect(() => void onEffect(vfs), [vfs]);
    return null;
  }
  function Studio() {
    mounted.host = useActorRef(...hostArguments);
    mounted.vfs = connectSession(mounted.host.getSnapshot().children?.vfs ?? mounted.host);
    return createElement(Editor, { vfs: mounted.vfs });
  }
  const root = createRoot(document.createElement('div'));
  const render = (mode) =>
    act(() =>
      root.render(createElement(StrictMode, {}, createElement(Activity, { mode }, createElement(Studio)))),
    );
  const unmount = () => act(() => root.unmount());
  onTestFinished(unmount);
  render('visible');
  return { ...mounted, hide: () => render('hidden'), show: () => render('visible'), unmount };
}

test.for(Object.keys(HOSTS))('a session that is %s works in StrictMode', async (kind) => {
  const calls = [];
  const { source } = watchedSource(named('a'));
  const { host, vfs } = mount(HOSTS[kind](source), (own) => calls.push(outcomeOf(own.openDocument('a'))));
  expect(await Promise.all(calls)).toEqual(['ok', 'ok']);
  expect(await treePaths(vfs)).toEqual(['a']);
  expect(host.getSnapshot().status).toBe('active');
  expect(host.getSnapshot().context?.end).toBeUndefined();
});

describe('an Activity that is hidden and shown again', () => {
  test.for([
    ['the root is verified', { operation: 'stat', path: '' }],
    ['the tree is scanned', { operation: 'readDirectory', path: '' }],
    ['a document is read', { operation: 'read', path: 'a' }],
  ])('while %s settles its calls, lets go of its files and works again', async ([, moment]) => {
    const { source, faults, quiet, openFiles } = watchedSource(named('a'), [{ ...moment, hold: true }]);
    const { vfs, hide, show } = mount([invoking(source)]);
    const calls = outcomesOf([vfs.getTree(), vfs.refresh(), vfs.openDocument('a')]);
    await faults[0].reached;
    hide();
    expect(await calls).toContain('SESSION_CLOSED');
    faults[0].release();
    await quiet();
    expect(openFiles()).toBe(0);
    show();
    expect((await vfs.openDocument('a')).document.text).toBe('a');
    expect(await treePaths(vfs)).toEqual(['a']);
  });

  test("keeps each party's documents as they were, and counts revisions on", async () => {
    const { source, count } = watchedSource({ a: 'é', b: 'b' });
    const { vfs, hide, show } = mount([invoking(source)]);
    const consumer = addConsumer(vfs);
    await vfs.openDocument('a', { encoding: 'windows-1252' });
    await consumer.openDocument('b');
    const { revision } = await vfs.getTree();
    for (let round = 0; round < 3; round++) {
      hide();
      show();
    }
    expect((await vfs.readDocument('a')).document.text).toBe('Ã©');
    expect(await consumer.listDocuments()).toMatchObject([{ path: 'b' }]);
    expect([count('open a'), count('open b')]).toEqual([1, 1]);
    expect((await vfs.reloadDocument('a')).document.encodingSource).toBe('requested');
    expect((await vfs.getTree()).revision).toBeGreaterThan(revision);
  });

  test('refuses calls while it is hidden, and says why', async () => {
    const { vfs, hide } = mount([invoking(watchedSource(named('a')).source)]);
    await vfs.getTree();
    hide();
    await expect(vfs.getTree()).rejects.toMatchObject({
      code: 'SESSION_CLOSED',
      message: expect.stringContaining('React has unmounted or hidden it'),
    });
  });

  test('stays closed if it was closed meanwhile, and tells its host', async () => {
    const { host, vfs, hide, show } = mount([invoking(watchedSource(named('a')).source)]);
    await vfs.getTree();
    hide();
    await vfs.close();
    show();
    await expectCode(vfs.getTree(), 'SESSION_CLOSED');
    expect(host.getSnapshot().context.end).toEqual({ status: 'closed' });
  });
});

test('calls settle when the component unmounts', async () => {
  const { source, faults } = watchedSource(named('a'), [{ operation: 'read', hold: true }]);
  const { vfs, unmount } = mount([invoking(source)]);
  const during = vfs.openDocument('a');
  await faults[0].reached;
  unmount();
  expect(await outcomesOf([during, vfs.getTree()])).toEqual(['SESSION_CLOSED', 'SESSION_CLOSED']);
});
