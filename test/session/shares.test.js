// The owner's reserve, the limit on consumers, and what many documents and consumers cost.
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createActor, createMachine } from 'xstate';
import { Copies } from '../../machines/copies.ts';
import { addConsumer, connectSession, memorySource, projectSession } from '../../src/index.ts';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { expectCode, openSession } from '../support/project.js';
import { outcomeOf, scannedSession } from '../support/watched-session.js';

const PATHS = Array.from({ length: 40 }, (_, index) => `f${index}`);
const FILES = Object.fromEntries(PATHS.map((path) => [path, 'ten bytes.']));

/** Each takes 23 documents, and has a reserve of two. */
const LIMITS = [
  [{ maxOpenDocuments: 23 }, '2'],
  [{ maxOpenBytes: 239 }, '20'],
];

/** How many documents `vfs` has when it is first refused. */
async function fill(vfs) {
  for (const [index, path] of PATHS.entries())
    if ((await outcomeOf(vfs.openDocument(path))) !== 'ok') return index;
}

const refusalOf = (vfs) => vfs.openDocument('f39').catch(({ code, message }) => `${code}: ${message}`);

test.for(LIMITS)(
  'the owner has an eighth on top of %o, and a refusal says what is whose',
  async ([limits, own]) => {
    const owner = await openSession(memorySource(FILES), { limits });
    const [greedy, late] = [addConsumer(owner), addConsumer(owner)];
    expect([await fill(greedy), await fill(owner), await fill(late)]).toEqual([23, 2, 0]);
    expect(await refusalOf(owner)).toMatch(
      new RegExp(`^LIMIT_EXCEEDED.*your own take ${own}. Close a document`),
    );
    expect(await refusalOf(late)).toMatch(/^LIMIT_EXCEEDED.*your own take none of that$/);

    for (const vfs of [owner, greedy]) await vfs.reloadDocument('f0');
    await greedy.closeDocument('f0');
    expect(await fill(late)).toBe(1);
    await Promise.all([greedy.close(), late.close()]);
    expect(await fill(owner)).toBe(23);
    expect(await refusalOf(owner)).toMatch(/your own take 230?\. Close a document first$/);
  },
);

test.for(LIMITS)("past the reserve, all the owner's documents count against %o", async ([limits]) => {
  const owner = await openSession(memorySource(FILES), { limits });
  const consumer = addConsumer(owner);
  for (const path of PATHS.slice(0, 3)) await owner.openDocument(path);
  expect(await fill(consumer)).toBe(20);
  await owner.closeDocument('f2');
  expect(await fill(consumer)).toBe(23);
});

test.for(LIMITS)('a host that stops and starts again keeps the accounts of %o', async ([limits]) => {
  const input = { root: memorySource(FILES), limits };
  const host = createActor(createMachine({ invoke: { id: 'vfs', src: projectSession, input } })).start();
  onTestFinished(() => host.stop());
  const { vfs: session } = host.getSnapshot().children;
  const owner = connectSession(session);
  const consumer = addConsumer(owner);
  expect([await fill(consumer), await fill(owner)]).toEqual([23, 2]);

  // As @xstate/react does.
  const before = [host, session].map((actor) => [actor, actor.getSnapshot()]);
  host.stop();
  for (const [actor, _snapshot] of before) Object.assign(actor, { _processingStatus: 0, _snapshot });
  host.start();
  expect([await consumer.listDocuments(), await owner.listDocuments()]).toMatchObject([
    { length: 23 },
    { length: 2 },
  ]);
  expect([await fill(addConsumer(owner)), await fill(owner)]).toEqual([0, 2]);
});

test('the consumer past 1,000 is refused, also over a connection, until another has left', async () => {
  const owner = await openSession(memorySource(FILES));
  const consumers = Array.from({ length: 1000 }, () => addConsumer(owner));
  await consumers.at(-1).stat('f0');
  const extra = addConsumer(owner);
  await expectCode(extra.openDocument('f0'), 'LIMIT_EXCEEDED');

  const [up, down] = [new PassThrough(), new PassThrough()];
  const served = serveProject(extra, { input: up, output: down });
  await expectCode(connectProject({ input: down, output: up }), 'LIMIT_EXCEEDED');
  up.end();
  await served;

  await extra.close();
  await expectCode(addConsumer(owner).stat('f0'), 'LIMIT_EXCEEDED');
  await consumers[0].close();
  await addConsumer(owner).stat('f0');
});

test('documents and consumers are actors that end with their parent, and XState has no list of them to copy', async () => {
  const { vfs, actors, workers } = await scannedSession(FILES);
  const consumer = addConsumer(vfs);
  await Promise.all(PATHS.flatMap((path) => [vfs.openDocument(path), consumer.openDocument(path)]));
  const parents = actors.filter(({ id }) => id === 'document:f0').map(({ _parent }) => _parent);
  expect(parents.map(({ id }) => id)).toEqual(['owner', 'consumer:1']);
  const listed = [parents[0]._parent, ...parents].flatMap((actor) =>
    Object.keys(actor.getSnapshot().children),
  );
  expect(listed.sort()).toEqual(['host', 'queries', 'tree']);

  expect(workers()).toHaveLength(80);
  await consumer.close();
  expect(workers()).toHaveLength(40);
  await vfs.close();
  expect(workers()).toEqual([]);
});

test('a query sees the documents as they were when it was asked', async () => {
  const { vfs } = await scannedSession(FILES);
  for (const path of ['f9', 'f10', 'f1']) await vfs.openDocument(path);
  await vfs.reloadDocument('f9');
  const listings = Array.from({ length: 300 }, () => vfs.listDocuments());
  await vfs.closeDocument('f10');
  expect((await listings.at(-1)).map(({ path }) => path)).toEqual(['f9', 'f10', 'f1']);
});

test('finding the documents that are spelled alike folds one path, however many are open', () => {
  const fold = vi.fn((path) => path.toUpperCase());
  const copies = [...PATHS, 'F7'].reduce((all, path) => all.with(path), new Copies(fold));
  fold.mockClear();
  expect(copies.alike('f7').map(({ path }) => path)).toEqual(['f7', 'F7']);
  expect(fold).toHaveBeenCalledOnce();
  expect(copies.with('f1', {}).without('F7').loading).toBe(39);
});
