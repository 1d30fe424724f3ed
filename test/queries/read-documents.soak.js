import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';

test('a burst of calls is served in a heap of 96 MB', async () => {
  const root = makeFolder({ a: 'прыжок, line of text\n'.repeat(4000) });
  const counts = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      const read = async () => (await vfs.readDocuments(Array(250).fill('a'))).results.length;
      const counts = await Promise.all(Array.from({ length: 40 }, read));
      await vfs.close();
      return [...new Set(counts)];
    },
    root,
    { flags: ['--max-old-space-size=96'] },
  );
  expect(counts).toEqual([Math.ceil((12 * 2 ** 20) / fs.statSync(`${root}/a`).size)]);
});
