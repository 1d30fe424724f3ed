// More work than the heap could hold at once, with the default limits, in processes where running out is fatal.
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { copies } from './copies.js';

const SMALL_HEAP = { flags: ['--max-old-space-size=64'] };

test.for([
  ['a flag', SMALL_HEAP],
  ['NODE_OPTIONS', { env: { NODE_OPTIONS: SMALL_HEAP.flags[0] } }],
])('the default maxEntries refuses first in a heap that %s has made small', async ([, options]) => {
  const message = await inOwnProcess(
    async ({ openProject, memorySource }) => {
      const entries = Array.from({ length: 100 }, (_, index) => ({
        name: `a name of an ordinary length ${index}`,
        kind: index < 10 ? 'directory' : 'file',
      }));
      const endless = {
        ...memorySource(),
        stat: async () => ({ kind: 'directory', size: 0, modifiedAt: 0 }),
        readDirectory: async (path) => (path.split('/').length < 6 ? entries : entries.slice(10)),
      };
      return (await openProject(endless)).getTree().catch(({ message }) => message);
    },
    undefined,
    options,
  );
  expect(message).toMatch(/67,?108 .*maxEntries/);
});

test('opens, reads and searches share one budget of bytes in flight', async () => {
  const mostAtOnce = await inOwnProcess(
    async ({ openProject }, root) => {
      let atOnce = 0;
      let most = 0;
      async function decode() {
        most = Math.max(most, ++atOnce);
        await new Promise((resolve) => setTimeout(resolve, 20));
        atOnce--;
        return 'text';
      }
      const vfs = await openProject(root, {
        handlers: [{ id: 'slow', typeId: 'slow', matches: () => true, decode }],
      });
      const calls = ['openDocument', 'readDocument', 'classify'].flatMap((method, at) =>
        [0, 1, 2, 3].map((index) => vfs[method](`${at * 4 + index}`)),
      );
      await Promise.all([...calls, vfs.searchText('absent'), vfs.searchText('missing')]);
      return most;
    },
    copies(12, 3 * 2 ** 20),
    SMALL_HEAP,
  );
  // An eighth of the heap, less the share for small files, is 7 MiB.
  expect(mostAtOnce).toBe(2);
});
