// The default limits at their real sizes, in processes where running out of memory or descriptors is fatal.
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder, named } from '../support/project.js';
import { copies } from './copies.js';

const SMALL_HEAP = { flags: ['--max-old-space-size=64'] };

test('a small heap takes the default maxOpenDocuments, and the next is refused by name', async () => {
  const refusal = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      await Promise.all(Array.from({ length: 1000 }, (_, index) => vfs.openDocument(`${index}`)));
      return vfs.openDocument('1000').catch(({ code, message }) => `${code}: ${message}`);
    },
    copies(1001, 1, 'x'),
    SMALL_HEAP,
  );
  expect(refusal).toMatch(/^LIMIT_EXCEEDED: .*1,000.*maxOpenDocuments/);
});

test.for([
  ['a flag', SMALL_HEAP],
  ['NODE_OPTIONS', { env: { NODE_OPTIONS: SMALL_HEAP.flags[0] } }],
])('the default maxOpenBytes refuses first in a heap that %s has made small', async ([, options]) => {
  const outcomes = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      const open = (_, index) =>
        vfs.openDocument(`${index}`).then(
          ({ status }) => status,
          ({ code }) => code,
        );
      return (await Promise.all(Array.from({ length: 500 }, open))).sort();
    },
    copies(500, 2 ** 18),
    options,
  );
  expect(outcomes).toEqual([...Array(436).fill('LIMIT_EXCEEDED'), ...Array(64).fill('opened')]);
});

test.for([
  ['a whole GiB of ASCII', 'x', 32],
  ['half as much text of two bytes a character', '→', 16],
])('the 2 GiB heap of a laptop takes %s', async ([, first, fitting]) => {
  const opened = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      for (let index = 0; ; index++) {
        const { code } = await vfs.openDocument(`${index}`).catch((error) => error);
        if (code) return [index, code];
      }
    },
    copies(33, 2 ** 25, first),
    { flags: ['--max-old-space-size=2048'] },
  );
  expect(opened).toEqual([fitting, 'LIMIT_EXCEEDED']);
});

test.for([
  ['ASCII', 'x'],
  ['text of two bytes a character', '→'],
])("a small heap takes the default maxOpenBytes of %s and the owner's reserve", async ([, first]) => {
  const opened = await inOwnProcess(
    async ({ addConsumer, openProject }, root) => {
      const owner = await openProject(root);
      const counts = [];
      for (const vfs of [addConsumer(owner), owner]) {
        const open = (_, index) => vfs.openDocument(`${index}`).then(() => undefined);
        await Promise.allSettled(Array.from({ length: 100 }, open));
        counts.push((await vfs.getStatus()).openDocuments);
      }
      return counts;
    },
    copies(100, 2 ** 18, first),
    SMALL_HEAP,
  );
  expect(opened).toEqual([64, 8]);
});

test('no way for a call or a session to end keeps a descriptor or the text', async () => {
  const root = makeFolder({
    ...Object.fromEntries(named('dir/a')),
    text: 'line\n'.repeat(100_000),
    binary: Buffer.alloc(64),
    out: { link: '../private' },
  });
  const outcomes = await inOwnProcess(
    async ({ openProject }, root) => {
      const seen = new Set();
      const closed = [];
      for (let round = 0; round < 150; round++) {
        const vfs = await openProject(root);
        const caller = new AbortController();
        const note = (call) =>
          call.then(
            ({ status }) => seen.add(status),
            ({ code }) => seen.add(code),
          );
        await Promise.all(
          ['text', 'binary', 'dir', 'out/diary.txt'].map((path) => note(vfs.openDocument(path))),
        );
        const cutOff = [note(vfs.readDocument('dir/a', caller)), note(vfs.reloadDocument('text'))];
        caller.abort();
        await Promise.all([...cutOff, vfs.close()]);
        closed.push(vfs);
      }
      await Promise.all(closed.map((vfs) => vfs.close()));
      return [...seen].sort();
    },
    root,
    { ...SMALL_HEAP, maxDescriptors: 64 },
  );
  expect(outcomes).toEqual([
    'CANCELLED',
    'IS_A_DIRECTORY',
    'OUTSIDE_PROJECT',
    'SESSION_CLOSED',
    'opened',
    'unsupported',
  ]);
});
