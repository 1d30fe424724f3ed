// A host that saves its snapshot, and is restored from it.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { assign, createActor, fromCallback, setup, waitFor } from 'xstate';
import { connectSession, createProjectSession, memorySource, projectSession } from '../../src/index.ts';
import { expectCode, makeFolder, named, treePaths } from '../support/project.js';
import { outcomesOf } from '../support/watched-session.js';

const SAMPLE = JSON.parse(fs.readFileSync(new URL('samples/version-1.json', import.meta.url), 'utf8'));
const FILES = { 'a.loud': 'quiet words', 'b.txt': 'é' };
const WESTERN = { encoding: 'windows-1252' };

const shout = {
  id: 'shout',
  typeId: 'loud',
  matches: ({ name }) => name.endsWith('.loud'),
  decode: (bytes) => Buffer.from(bytes).toString().toUpperCase(),
};

const viaJson = (snapshot) => JSON.parse(JSON.stringify(snapshot));

const invoking = (child, input) =>
  setup({ actors: { child } }).createMachine({
    invoke: {
      id: 'child',
      src: 'child',
      input,
      onDone: { actions: assign({ end: ({ event }) => event.output }) },
    },
  });

const spawning = (child, input) =>
  setup({ actors: { child } }).createMachine({
    context: ({ spawn }) => ({ child: spawn('child', { id: 'child', input }) }),
  });

function start(logic, options) {
  const host = createActor(logic, options).start();
  onTestFinished(() => host.stop());
  let session = host;
  while (session.getSnapshot().children?.child) session = session.getSnapshot().children.child;
  return { host, vfs: connectSession(session) };
}

const endOf = async (host) => (await waitFor(host, ({ context }) => context.end)).context.end;

const openTexts = async (vfs) =>
  Promise.all(
    (await vfs.listDocuments()).map(async ({ path }) => (await vfs.readDocument(path)).document.text),
  );

describe.for([
  ['as it is', (snapshot) => snapshot],
  ['through JSON', viaJson],
  ['through structuredClone', structuredClone],
])('a snapshot taken %s', ([, carry]) => {
  test.for([
    ['the root actor', () => projectSession],
    ['invoked', (input) => invoking(projectSession, input)],
    ['spawned', (input) => spawning(projectSession, input)],
    ['three levels down', (input) => invoking(spawning(invoking(projectSession, input)))],
  ])('restores a session that is %s, from every moment of its life', async ([, makeHost]) => {
    const input = { root: makeFolder(FILES) };
    const logic = makeHost(input);
    const moments = new Map();
    const note = (actor) => {
      const snapshot = actor.getPersistedSnapshot();
      moments.set(JSON.stringify(snapshot), carry(snapshot));
    };
    note(createActor(logic, { input }));
    const { host, vfs } = start(logic, { input });
    const watching = host.system.inspect(() => note(host));
    await Promise.all([vfs.openDocument('b.txt', WESTERN), vfs.refresh('a.loud'), vfs.getTree()]);
    await vfs.openDocument('a.loud');
    await vfs.reloadDocument('b.txt');
    await vfs.closeDocument('b.txt');
    watching.unsubscribe();

    const restored = [];
    for (const snapshot of moments.values()) {
      const again = start(logic, { snapshot }).vfs;
      restored.push(await openTexts(again));
      expect(await treePaths(again)).toEqual(['a.loud', 'b.txt']);
    }
    expect(restored).toEqual([[], ['Ã©'], ['Ã©', 'quiet words'], ['quiet words']]);
    expect([...moments.keys()].join()).not.toContain('quiet');
  });
});

describe('version 1 of the format', () => {
  const logic = createProjectSession({ handlers: [shout], source: () => memorySource(FILES) });

  test('is what a session saves', async () => {
    const { host, vfs } = start(logic, { input: { root: SAMPLE.root, ...SAMPLE.options } });
    await vfs.openDocument('b.txt', { encoding: 'CP1252' });
    await vfs.openDocument('a.loud');
    expect(host.getPersistedSnapshot()).toStrictEqual(SAMPLE);
  });

  test('restores the options, the documents and what is bound to the logic', async () => {
    const { vfs } = start(logic, { snapshot: SAMPLE });
    expect(await openTexts(vfs)).toEqual(['Ã©', 'QUIET WORDS']);
    expect((await vfs.reloadDocument('b.txt')).document.encodingSource).toBe('requested');
    await expectCode(vfs.openDocument('third'), 'LIMIT_EXCEEDED');
  });

  test('is saved unchanged at every moment of being restored', async () => {
    const { host, vfs } = start(logic, { snapshot: SAMPLE });
    const saved = new Set([JSON.stringify(host.getPersistedSnapshot())]);
    host.subscribe(() => saved.add(JSON.stringify(host.getPersistedSnapshot())));
    await vfs.getTree();
    expect([...saved].map((text) => JSON.parse(text))).toEqual([SAMPLE]);
  });

  test('leaves out documents that have gone, and serves early calls after the rest', async () => {
    const documents = [{ path: 'gone' }, { path: 'b.txt' }];
    const { vfs } = start(logic, { snapshot: { ...SAMPLE, documents } });
    expect(await outcomesOf([vfs.reloadDocument('gone'), vfs.reloadDocument('b.txt')])).toEqual([
      'NOT_OPEN',
      'ok',
    ]);
  });

  test.for([
    [{ version: 2 }, 'it has version 2'],
    [{ version: undefined }, 'it has no version'],
    [{ documents: 'b.txt' }, 'documents must be an array'],
    [{ documents: [{ path: '../private/diary.txt' }] }, 'outside the project'],
    [{ options: { limits: { maxEntries: 'many' } } }, 'maxEntries'],
    [{ handlerIds: ['shout', 'palette'] }, 'without the handler "palette"'],
  ])('with %j ends the session as failed, and names the cause', async ([change, cause]) => {
    const machine = invoking(logic, { root: 'games/hop' });
    const snapshot = viaJson(createActor(machine).getPersistedSnapshot());
    snapshot.children.child.snapshot = { ...SAMPLE, ...change };
    const { host, vfs } = start(machine, { snapshot });
    const error = { name: 'VfsError', code: 'INVALID_ARGUMENT', message: expect.stringContaining(cause) };
    await expect(vfs.getTree()).rejects.toMatchObject(error);
    expect(await endOf(host)).toMatchObject({ status: 'failed', error });
  });
});

test('a session that is spawned by name is found by its systemId, from the start and after a restore', async () => {
  const found = [];
  const sibling = fromCallback(({ system }) => void found.push(connectSession(system.get('vfs'))));
  const input = { root: makeFolder(FILES) };
  const machine = setup({ actors: { projectSession, sibling } }).createMachine({
    context: ({ spawn }) => ({ vfs: spawn('projectSession', { id: 'child', systemId: 'vfs', input }) }),
    invoke: { src: 'sibling' },
  });
  const { host } = start(machine);
  await found[0].openDocument('a.loud');
  start(machine, { snapshot: viaJson(host.getPersistedSnapshot()) });
  expect(await openTexts(found[1])).toEqual(['quiet words']);
});

test('functions in the input last as long as the snapshot is not copied', async () => {
  const machine = invoking(projectSession, { root: memorySource(FILES), handlers: [shout] });
  const { host, vfs } = start(machine);
  await vfs.openDocument('a.loud');
  const snapshot = host.getPersistedSnapshot();
  expect(await openTexts(start(machine, { snapshot }).vfs)).toEqual(['QUIET WORDS']);
  const { error } = await endOf(start(machine, { snapshot: viaJson(snapshot) }).host);
  expect(error.message).toMatch(/without the source of ".+" and the handler "shout".*createProjectSession/);
});

test('a handler of the input replaces the bound one with its id', async () => {
  const logic = createProjectSession({ handlers: [shout] });
  const handlers = [{ ...shout, matches: ({ name }) => name === 'b.txt' }];
  const { vfs } = start(logic, { input: { root: makeFolder(FILES), handlers } });
  for (const name of Object.keys(FILES)) await vfs.openDocument(name);
  expect(await openTexts(vfs)).toEqual(['quiet words', 'É']);
});

test('a folder is saved by its absolute path, however it was named', () => {
  const folder = path.resolve('examples/star-hopper');
  for (const root of ['examples/star-hopper', pathToFileURL(folder)])
    expect(createActor(projectSession, { input: { root } }).getPersistedSnapshot().root).toBe(folder);
});

test.for([
  ['was closed', () => ({ root: makeFolder(named('a')) }), 'SESSION_CLOSED'],
  ['had no root', () => ({ root: `${makeFolder()}/nowhere` }), 'NOT_FOUND'],
])('a session that %s stays ended', async ([, input, code]) => {
  const machine = spawning(projectSession, input());
  const { host, vfs } = start(machine);
  await outcomesOf([vfs.getTree()]);
  await vfs.close();
  await expectCode(start(machine, { snapshot: viaJson(host.getPersistedSnapshot()) }).vfs.getTree(), code);
});

test('bad input can be saved before it has failed, and fails once restored', async () => {
  const limits = {};
  limits.maxEntries = limits;
  const machine = invoking(projectSession, { root: 'game', limits });
  const { host } = start(machine, { snapshot: viaJson(createActor(machine).getPersistedSnapshot()) });
  expect((await endOf(host)).error.message).toContain('maxEntries must be a whole number');
});

test('bad bindings are refused at once, and a bound source that fails ends the session', async () => {
  expect(() => createProjectSession({ source: memorySource() })).toThrow(/source must be a function/);
  expect(() => createProjectSession({ handlers: [{}] })).toThrow(/handlers\[0\]\.id/);
  const startWith = (source) => start(createProjectSession({ source }), { input: { root: 'game' } }).vfs;
  await expectCode(startWith(() => JSON.parse('')).getTree(), 'IO_ERROR');
  await expectCode(startWith(() => 'game').getTree(), 'INVALID_ARGUMENT');
});
