import fs from 'node:fs';
import { expect, test } from 'vitest';
import { inOwnProcess } from '../../support/library-process.js';
import { makeFolder } from '../../support/project.js';

test('three files of 50 MB are searched in a heap of 256 MB', async () => {
  const line = 'ação → ok'.normalize('NFD').padEnd(900, '.') + '\r\n';
  const body = Buffer.alloc(Buffer.byteLength(line) * 55_000, line);
  const root = makeFolder({ a: Buffer.concat([body, Buffer.from('fim é')]) });
  for (const name of 'bc') fs.copyFileSync(`${root}/a`, `${root}/${name}`);
  const lines = await inOwnProcess(
    async ({ openProject }, root) => {
      const vfs = await openProject(root);
      const found = [];
      for (const [query, regex] of [
        ['FIM É', false],
        ['^f.m é', true],
        ['\\.\\nf.m', true],
      ])
        found.push((await vfs.searchText(query, { regex })).matches.map(({ line }) => line));
      await vfs.close();
      return found;
    },
    root,
    { flags: ['--max-old-space-size=256'] },
  );
  expect(lines).toEqual([55_001, 55_001, 55_000].map((line) => [line, line, line]));
});
