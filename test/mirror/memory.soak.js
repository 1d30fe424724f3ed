import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';

const FILES = 100_000;

async function weigh({ createMirror, memorySource, openProject }, { files, perFolder, isRemote }) {
  const pathOf = (n) => `packages/part-${Math.floor(n / perFolder)}/src/module-${n}.ts`;
  const text = 'export const one = 1;\n'.padEnd(32);
  const local = await openProject(
    memorySource(new Map(Array.from({ length: files }, (_, n) => [pathOf(n), text]))),
  );
  // A remote reply shares nothing with the session.
  const throughJson = ([name, method]) => [
    name,
    async (...args) => JSON.parse(JSON.stringify(await method(...args))),
  ];
  const vfs = isRemote ? Object.fromEntries(Object.entries(local).map(throughJson)) : local;
  async function heap() {
    await new Promise(setImmediate);
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  }
  const held = { mirror: await createMirror(vfs, '**') };
  const listed = held.mirror.list(`packages/part-0/src`).length;
  const documents = [...held.mirror.documents()].length;
  const { scannedEntries } = await local.getStatus();
  const withMirror = await heap();
  delete held.mirror;
  const bytesPerEntry = (withMirror - (await heap()) - files * text.length) / scannedEntries;
  await local.close();
  return { listed, documents, bytesPerEntry };
}

test.each([
  { perFolder: FILES, isRemote: false },
  { perFolder: FILES, isRemote: true },
  { perFolder: 10, isRemote: true },
])("a mirror's heap is at most its texts and 400 bytes an entry: %o", async (shape) => {
  const flags = ['--expose-gc', '--max-old-space-size=512'];
  const { listed, documents, bytesPerEntry } = await inOwnProcess(
    weigh,
    { files: FILES, ...shape },
    { flags },
  );
  expect([listed, documents]).toEqual([shape.perFolder, FILES]);
  // Less would mean that the mirror was not freed, and nothing was measured.
  expect(bytesPerEntry).toBeGreaterThan(100);
  expect(bytesPerEntry).toBeLessThanOrEqual(400);
});
