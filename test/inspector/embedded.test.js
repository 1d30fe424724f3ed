import { expect, onTestFinished, test } from 'vitest';
import { createActor, createMachine } from 'xstate';
import { connectSession, memorySource, projectSession } from '../../src/index.ts';
import { makeFolder } from '../support/project.js';
import {
  FILES,
  MARKER,
  expectNoContents,
  quotingHandler,
  statelyInspector,
  useEveryMethod,
} from './support.js';

function embed(root, inspect) {
  const input = () => ({ root, handlers: [quotingHandler] });
  const studio = createMachine({ id: 'studio', invoke: { id: 'vfs', src: projectSession, input } });
  const host = createActor(studio, { inspect }).start();
  onTestFinished(() => host.stop());
  return connectSession(host.getSnapshot().children.vfs);
}

test("a host's inspector sees the session below the host, and every child under a readable id", async () => {
  const { inspect, received } = statelyInspector();
  const vfs = embed(makeFolder(FILES), inspect);
  await vfs.openDocument('src/main.pbs');
  await vfs.refresh();

  const actors = (await received()).filter(({ type }) => type === '@xstate.actor');
  function lineage({ name, parentId }) {
    const parent = actors.find(({ sessionId }) => sessionId === parentId);
    return parent ? `${lineage(parent)} > ${name}` : name;
  }
  expect(actors.map(lineage).sort()).toEqual([
    'studio',
    'studio > vfs',
    'studio > vfs > session',
    'studio > vfs > session > host',
    'studio > vfs > session > open',
    'studio > vfs > session > owner',
    'studio > vfs > session > owner > document:src/main.pbs',
    'studio > vfs > session > owner > document:src/main.pbs > read',
    'studio > vfs > session > queries',
    'studio > vfs > session > refresh:0',
    'studio > vfs > session > refresh:0 > scan',
    'studio > vfs > session > refresh:1',
    'studio > vfs > session > refresh:1 > scan',
    'studio > vfs > session > tree',
  ]);
});

test("a host's Stately inspector gets no file contents and no tree", async () => {
  const { inspect, received } = statelyInspector();
  await useEveryMethod(embed(makeFolder(FILES), inspect));
  expectNoContents(await received());
});

test("a host's plain observer gets none either, also from a source in memory", async () => {
  const events = [];
  await useEveryMethod(embed(memorySource(FILES), (event) => events.push(event)));
  expectNoContents(events);
});

test("the host's own input is shown as the session starts, and never again", async () => {
  const events = [];
  const vfs = embed({ ...memorySource(FILES), files: FILES }, (event) => events.push(event));
  await vfs.getStatus();
  expect(JSON.stringify(events.splice(0))).toContain(MARKER);
  await useEveryMethod(vfs);
  expectNoContents(events);
});
