// A file whose reads never answer, and what that costs the others.
import { expect, test, vi } from 'vitest';
import { named } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { outcomesOf, scannedSession } from '../support/watched-session.js';

const crowd = (call) => outcomesOf(Array.from({ length: 64 }, call));

test.for(['checksum', 'readBytes', 'readDocument', 'classify'])(
  'a crowd of %s calls on it holds up no other file',
  async (method) => {
    const { vfs, inject } = await scannedSession(
      { dead: 'x', other: 'text' },
      { limits: { maxWaitMs: Infinity } },
    );
    const read = inject({ operation: 'read', path: 'dead', hold: true });
    const stuck = crowd(() => vfs[method]('dead'));
    await read.reached;
    expect((await vfs.openDocument('other')).document.text).toBe('text');
    read.release();
    expect(new Set(await stuck)).toEqual(new Set(['ok']));
  },
);

test('a crowd on the files of one folder holds up no other folder', async () => {
  const paths = Array.from({ length: 64 }, (_, index) => `dead/${index}`);
  const { vfs, inject } = await scannedSession(named(...paths, 'other'), { limits: { maxWaitMs: Infinity } });
  const [read] = paths.map((path) => inject({ operation: 'read', path, hold: true }));
  void crowd((_, index) => vfs.checksum(paths[index]));
  await read.reached;
  expect((await vfs.openDocument('other')).status).toBe('opened');
});

soakTest(
  'one that takes the whole budget holds up no small file, and a large one for two waits at most',
  async () => {
    const files = { dead: new Uint8Array(2 ** 26), large: new Uint8Array(2 ** 21), small: 'text' };
    const { vfs, inject, count, openFiles } = await scannedSession(files, { limits: { maxWaitMs: 1000 } });
    inject({ operation: 'read', path: 'dead', hold: true });
    void crowd(() => vfs.readBytes('dead'));
    await vi.waitUntil(() => count('open dead') >= 64 && openFiles() === 1, { timeout: 60_000 });
    const before = count('read dead');
    expect((await vfs.openDocument('small')).document.text).toBe('text');
    expect((await vfs.readBytes('large')).length).toBe(2 ** 21);
    expect(count('read dead') - before).toBeLessThanOrEqual(2);
  },
);
