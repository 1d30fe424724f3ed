// Limits, in processes where running out of memory is fatal.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';
import { soakTest } from '../support/soak.js';

const SMALL_HEAP = { flags: ['--max-old-space-size=64'] };

test('each limit on a call is refused by name under a small heap', async () => {
  const root = makeFolder({ huge: '' });
  fs.truncateSync(`${root}/huge`, 2 ** 33);
  const answers = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      const told = (call) =>
        call.then(
          ({ reason, message }) => `${reason}: ${message}`,
          ({ code, message }) => `${code}: ${message}`,
        );
      return {
        document: await told(vfs.openDocument('huge')),
        bytes: await told(vfs.readBytes('huge')),
        path: await told(vfs.stat('a/'.repeat(1_000_000))),
        pattern: await told(vfs.findFiles('*'.repeat(1001))),
        braces: await told(vfs.findFiles('{a,b}'.repeat(100))),
        range: await told(vfs.findFiles('{1..999999999}')),
        fuzzy: await told(vfs.matchPaths('a'.repeat(1001))),
        search: await told(vfs.searchText('a'.repeat(1001))),
      };
    },
    root,
    SMALL_HEAP,
  );
  const overThousand = expect.stringMatching(/^LIMIT_EXCEEDED: .*1,?000/);
  expect(answers).toEqual({
    document: expect.stringMatching(/^too-large: .*67,108,864/),
    bytes: expect.stringMatching(/^LIMIT_EXCEEDED: .*maxDocumentBytes/),
    path: expect.stringMatching(/^INVALID_PATH: .*4096/),
    pattern: overThousand,
    braces: overThousand,
    range: overThousand,
    fuzzy: overThousand,
    search: overThousand,
  });
});

test('maxEntries ends the scan of an endless project under a small heap', async () => {
  const result = await inOwnProcess(
    async ({ openProject, memorySource }) => {
      const endless = {
        ...memorySource(),
        stat: async () => ({ kind: 'directory', size: 0, modifiedAt: 0 }),
        readDirectory: async () =>
          Array.from({ length: 100 }, (_, index) => ({
            name: `${index}`,
            kind: index < 10 ? 'directory' : 'file',
          })),
      };
      const vfs = await openProject(endless, { limits: { maxEntries: 50_000 } });
      return [await vfs.getTree().catch(({ code }) => code), (await vfs.list()).total];
    },
    undefined,
    SMALL_HEAP,
  );
  expect(result).toEqual(['LIMIT_EXCEEDED', 100]);
});

soakTest('maxOpenBytes turns away more text than the heap could hold', async () => {
  const links = Array.from({ length: 200 }, (_, index) => [index, { link: 'text' }]);
  const outcomes = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root, { limits: { maxOpenBytes: 5_000_000 } });
      const open = (_, index) =>
        vfs.openDocument(`${index}`).then(
          ({ status }) => status,
          ({ code }) => code,
        );
      return (await Promise.all(Array.from({ length: 200 }, open))).sort();
    },
    makeFolder({ text: 'line\n'.repeat(100_000), ...Object.fromEntries(links) }),
    SMALL_HEAP,
  );
  expect(outcomes).toEqual([...Array(190).fill('LIMIT_EXCEEDED'), ...Array(10).fill('opened')]);
});
