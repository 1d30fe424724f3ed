// The session accepts or refuses each copy against maxOpenBytes.
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { expectCode, openSession } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { outcomesOf, scannedSession } from '../support/watched-session.js';

const TEXT = 'x'.repeat(1000);
const ONE_FITS = { limits: { maxOpenBytes: 1500 } };

test.for([
  ['text', TEXT, {}, 'LIMIT_EXCEEDED'],
  ['UTF-16', Buffer.from(TEXT, 'utf16le'), {}, 'LIMIT_EXCEEDED'],
  ['binary', new Uint8Array(1000), {}, 'binary'],
  ['binary at its very end', `${TEXT.repeat(3000)}\0`, {}, 'binary'],
  ['binary, but asked for in an encoding', new Uint8Array(1000), { encoding: 'utf-8' }, 'LIMIT_EXCEEDED'],
])(
  'a file that does not fit and is %s gets its answer, and takes no room',
  async ([, b, options, answer]) => {
    const vfs = await openSession(memorySource({ a: TEXT, b, c: 'x'.repeat(500) }), ONE_FITS);
    await vfs.openDocument('a');
    const { reason, code } = await vfs.openDocument('b', options).catch((error) => error);
    expect(reason ?? code).toBe(answer);
    await vfs.openDocument('c');
    expect(await vfs.listDocuments()).toMatchObject([{ path: 'a' }, { path: 'c' }]);
  },
);

test('a read that is under way takes no room from another', async () => {
  const { vfs, inject } = await scannedSession({ a: TEXT, b: TEXT }, ONE_FITS);
  const read = inject({ operation: 'read', path: 'a', hold: true });
  const first = outcomesOf([vfs.openDocument('a')]);
  await read.reached;
  expect((await vfs.openDocument('b')).document.text).toBe(TEXT);
  read.release();
  expect(await first).toEqual(['LIMIT_EXCEEDED']);
});

soakTest('a burst opens as many files as fit, and closing them gives all the room back', async () => {
  const paths = Array.from({ length: 1000 }, (_, index) => `f${index}`);
  const files = Object.fromEntries(paths.map((path) => [path, TEXT]));
  const vfs = await openSession(memorySource(files), { limits: { maxOpenBytes: 100_500 } });
  for (let round = 0; round < 2; round++) {
    const outcomes = await outcomesOf(paths.map((path) => vfs.openDocument(path)));
    expect(outcomes.toSorted()).toEqual([...Array(900).fill('LIMIT_EXCEEDED'), ...Array(100).fill('ok')]);
    await Promise.all(paths.map((path) => vfs.closeDocument(path)));
  }
});

test('a file of 2 MB is opened once', async () => {
  const { vfs, count } = await scannedSession({ log: 'x'.repeat(2 ** 21) });
  expect((await vfs.openDocument('log')).document.size).toBe(2 ** 21);
  expect(count('open log')).toBe(1);
});

test('a file that has more than it says counts with what it has', async () => {
  const memory = memorySource({ a: TEXT, b: TEXT });
  async function open(path) {
    const file = await memory.open(path);
    return { ...file, stat: { ...file.stat, size: 0 } };
  }
  const vfs = await openSession({ ...memory, open }, ONE_FITS);
  expect((await vfs.openDocument('a')).document.text).toBe(TEXT);
  await expectCode(vfs.openDocument('b'), 'LIMIT_EXCEEDED');
});
