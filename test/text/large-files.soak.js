import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';

const LINE = 'a posição do herói\n';

test.each([
  ['a posição → 1\n', 'utf8'],
  [LINE, 'utf8'],
  [LINE, 'latin1'],
])('60 MB of %j in %s are decoded without filling the heap', async (line, encoding) => {
  const work = async ({ memorySource, openProject }, { line, encoding }) => {
    const count = Math.floor(60e6 / Buffer.byteLength(line, encoding));
    const bytes = Buffer.alloc(count * Buffer.byteLength(line, encoding), line, encoding);
    const vfs = await openProject(memorySource({ log: bytes }), { limits: { maxOpenBytes: 2 ** 30 } });
    const { text } = (await vfs.readDocument('log')).document;
    await vfs.close();
    return text.length === count * line.length && Buffer.from(text, encoding).equals(bytes);
  };
  expect(await inOwnProcess(work, { line, encoding }, { flags: ['--max-old-space-size=64'] })).toBe(true);
});
