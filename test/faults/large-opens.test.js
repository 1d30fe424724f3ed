// Files too large to read before the session has said that they fit, in a process where running out is fatal.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';

test('a burst of them opens those that fit, and reads no other', async () => {
  const root = makeFolder({ 0: 'line\n'.repeat(2 ** 21) });
  for (let index = 1; index < 100; index++) fs.linkSync(`${root}/0`, `${root}/${index}`);
  const result = await inOwnProcess(
    async ({ diskSource, openProject, tracedSource }, folder) => {
      const read = new Set();
      const trace = ({ operation, path }) => operation === 'read' && read.add(path);
      const vfs = await openProject(tracedSource(diskSource(folder), trace));
      const open = (_, index) => vfs.openDocument(`${index}`).catch(({ code }) => code);
      const outcomes = await Promise.all(Array.from({ length: 100 }, open));
      const [{ path }] = await vfs.listDocuments();
      await vfs.closeDocument(path);
      const refused = outcomes.filter((outcome) => outcome === 'LIMIT_EXCEEDED').length;
      return { refused, read: read.size, afterClose: (await vfs.openDocument('99')).status };
    },
    root,
    { flags: ['--max-old-space-size=64'] },
  );
  expect(result).toEqual({ refused: 99, read: 1, afterClose: 'opened' });
});
