// A source that neither answers nor heeds its signal.
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { intercept } from '../../src/source/wrappers/intercept.ts';
import { faultySource } from '../../src/testing/index.ts';
import { until } from '../support/large-project.js';
import { expectCode, named, openSession, treePaths } from '../support/project.js';
import { treeField } from '../support/tree.js';

const BRIEF = { limits: { maxWaitMs: 200 } };

/** Holds the operations that `isHung` picks, until `answer()`. After `heal()`, new ones pass. */
function hanging(files, isHung) {
  const inner = faultySource(memorySource(files));
  const held = [];
  const source = intercept(inner, async (call, proceed) => {
    if (isHung(call)) await new Promise((resolve) => held.push(resolve));
    return proceed();
  });
  const heal = () => (isHung = () => false);
  return { source, inner, held, heal, answer: () => held.splice(0).forEach((resume) => resume()) };
}

test.for(['readDirectory', 'stat'])(
  'folders that hang in %s are marked, and a refresh heals them',
  async (step) => {
    const folders = Array.from({ length: 80 }, (_, n) => `net${n}`);
    const files = named('z/a', ...folders.map((folder) => `${folder}/a`));
    const { source, heal } = hanging(
      files,
      ({ operation, path }) => operation === step && path.startsWith('net'),
    );
    // The source is in memory, so only what is held can miss even this limit.
    const vfs = await openSession(source, { limits: { maxWaitMs: 20 } });
    expect(await treeField(vfs, 'error')).toEqual(
      Object.fromEntries(folders.map((folder) => [folder, 'IO_ERROR'])),
    );
    expect(await treePaths(vfs)).toContain('z/a');
    heal();
    expect((await vfs.refresh()).added).toHaveLength(80);
    expect(await treeField(vfs, 'error')).toEqual({});
  },
);

test.for(['open', 'read'])(
  'a file that hangs in %s fails by name, and is closed in the end',
  async (step) => {
    const { source, inner, answer } = hanging(
      named('a'),
      ({ operation, path }) => operation === step && path === 'a',
    );
    const vfs = await openSession(source, BRIEF);
    await expect(vfs.openDocument('a')).rejects.toMatchObject({
      code: 'IO_ERROR',
      path: 'a',
      message: expect.stringContaining('maxWaitMs'),
    });
    answer();
    await new Promise(setImmediate);
    await until(() => inner.openFiles === 0);
  },
);

test('a close that hangs loses no text', async () => {
  const { source } = hanging(named('a'), ({ operation }) => operation === 'close');
  expect((await (await openSession(source, BRIEF)).openDocument('a')).document.text).toBe('a');
});

test('a root that hangs fails the opening', () =>
  expectCode(openSession(hanging({}, () => true).source, BRIEF), 'IO_ERROR'));

test('cancelled calls give up their places long before the limit', async () => {
  const { source, held } = hanging(
    named('net/a', 'b'),
    ({ operation, path }) => operation === 'resolve' && path === 'net',
  );
  const vfs = await openSession(source, { limits: { maxWaitMs: 3_600_000 } });
  await vfs.getTree();
  const caller = new AbortController();
  const calls = Array.from({ length: 640 }, () =>
    expectCode(vfs.stat('net/a', { signal: caller.signal }), 'CANCELLED'),
  );
  await until(() => held.length === 64);
  caller.abort();
  await Promise.all(calls);
  expect((await vfs.stat('b')).kind).toBe('file');
});

test('short cuts that hang are done without', async () => {
  const never = () => new Promise(() => {});
  const vfs = await openSession(
    { ...memorySource(named('dir/ground')), statAll: never, sieve: never },
    BRIEF,
  );
  expect((await vfs.searchText('ground')).matches).toHaveLength(1);
  expect((await vfs.refresh()).changed).toEqual([]);
});

test("time in which the host is busy is not the source's", async () => {
  const { source, held, answer } = hanging(
    named('a'),
    ({ operation, path }) => operation === 'read' && path === 'a',
  );
  const opening = (await openSession(source, { limits: { maxWaitMs: 1000 } })).openDocument('a');
  await until(() => held.length > 0);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
  await new Promise((resolve) => setTimeout(resolve));
  answer();
  expect((await opening).status).toBe('opened');
});
