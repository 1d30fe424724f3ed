// What only a process of its own can show. Each must end by itself, with no warning and no unhandled error.
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder, named } from '../support/project.js';
import { soakTest } from '../support/soak.js';

const numbered = (count, pathOf) => Array.from({ length: count }, (_, index) => pathOf(index));

test('a session that is never closed does not keep the process alive', async () => {
  const found = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      await Promise.all([vfs.openDocument('a'), vfs.refresh(), vfs.matchPaths('a')]);
      return (await vfs.searchText('dir')).matches.length;
    },
    makeFolder(named('a', 'dir/b')),
  );
  expect(found).toBe(1);
});

test('a close ends I/O that would take an hour', async () => {
  const codes = await inOwnProcess(async ({ openProject, memorySource, faultySource }) => {
    const source = faultySource(memorySource({ a: 'a' }), [
      { operation: 'readDirectory', delayMs: 3_600_000 },
    ]);
    const read = source.inject({ operation: 'read', delayMs: 3_600_000 });
    const vfs = await openProject(source);
    const calls = Promise.allSettled([vfs.openDocument('a'), vfs.getTree()]);
    await read.reached;
    await vfs.close();
    return (await calls).map(({ reason }) => reason.code);
  });
  expect(codes).toEqual(['SESSION_CLOSED', 'SESSION_CLOSED']);
});

soakTest('500 opens at once, on one signal and during the scan, need fewer than 64 descriptors', async () => {
  const paths = numbered(500, (index) => `folder${index % 100}/file${index}`);
  const result = await inOwnProcess(
    async ({ openProject }, { root, paths }) => {
      const vfs = await openProject(root);
      const { signal } = new AbortController();
      const opened = await Promise.all(paths.map((path) => vfs.openDocument(path, { signal })));
      await vfs.getTree();
      return { texts: opened.map(({ document }) => document.text), status: await vfs.getStatus() };
    },
    { root: makeFolder(named(...paths)), paths },
    { maxDescriptors: 64 },
  );
  expect(result).toEqual({
    texts: paths,
    status: { state: 'ready', scannedEntries: 600, openDocuments: 500, revision: 1 },
  });
});
