// Random renames that change only the letter case or the Unicode form of a name.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diskSource, openProject } from '../../src/index.ts';
import { simulatedDisk } from '../../src/testing/index.ts';
import { makeFolder, named, treePaths, writeFiles } from '../support/project.js';
import { randomSettings, randomTimeout } from '../support/random.js';
import { moveAt } from '../support/tree.js';
import { walkDisk } from './disk-walk.js';

const MAC = { ignoresCase: true, ignoresUnicodeForm: true };

export function testRandomRenames(runs) {
  test.for([
    ['macOS', MAC],
    ['Linux', { ...MAC, echoesSpelling: true }],
  ])(
    'the tree stays equal to a disk that ignores case and form, as on %s, through renames that only change spelling',
    randomTimeout,
    async ([, habits]) => {
      const root = makeFolder();
      const WAYS = [(name) => name.toLowerCase(), (name) => name.toUpperCase()].flatMap((inCase) =>
        ['NFC', 'NFD'].map((form) => (name) => inCase(name).normalize(form)),
      );
      const way = fc.constantFrom(...WAYS);
      const step = fc.record({
        pick: fc.nat(),
        to: way,
        asked: way,
        isRemoved: fc.nat(5).map((n) => n === 5),
      });
      const property = fc.asyncProperty(fc.array(step, { maxLength: 5 }), async (steps) => {
        fs.rmSync(root, { recursive: true });
        writeFiles(root, named('ação/herói.pbs', 'ação/lib/a', 'ação/lib/b', 'main.pbs', 'z/é', 'zz'));
        const vfs = await openProject(simulatedDisk(diskSource(root), habits));
        await vfs.getTree();
        for (const { pick, to, asked, isRemoved } of steps) {
          const entries = walkDisk(root);
          if (entries.length === 0) break;
          const { name, path } = entries[pick % entries.length];
          moveAt(root, path, '../aside');
          if (isRemoved) fs.rmSync(`${root}/../aside`, { recursive: true });
          else moveAt(root, '../aside', path.slice(0, -name.length) + to(name));
          await vfs.refresh(asked(path));
          expect(await treePaths(vfs)).toEqual(walkDisk(root).map((entry) => entry.path));
        }
        await vfs.close();
      });
      await fc.assert(property, randomSettings(runs));
    },
  );
}
