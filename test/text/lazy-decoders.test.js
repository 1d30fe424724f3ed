import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';

test('the decoders load only when a file needs them', async () => {
  const steps = await inOwnProcess(async ({ memorySource, openProject, require }, text) => {
    const files = {
      utf8: text,
      utf16: Buffer.from(`\ufeff${text}`, 'utf16le'),
      legacy: Buffer.from(text, 'latin1'),
    };
    const vfs = await openProject(memorySource(files));
    const steps = [];
    for (const name of Object.keys(files)) {
      const { document } = await vfs.openDocument(name);
      const loaded = Object.keys(require.cache).flatMap((file) => /iconv-lite|jschardet/.exec(file) ?? []);
      steps.push([document.text === text, loaded.sort()]);
    }
    return steps;
  }, '// posição\n');
  expect(steps).toEqual([
    [true, []],
    [true, []],
    [true, ['iconv-lite', 'jschardet']],
  ]);
});
