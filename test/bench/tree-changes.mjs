// getTreeChanges should cost what changed, and not what the project holds.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { openProject } from 'prometeu-vfs';
import { generateTree, inTemporaryFolder } from './generate.mjs';
import { figure, printTable, race } from './measure.mjs';
import { HEADINGS, row } from './rows.mjs';

/** A call takes microseconds, so its median needs more rounds than the others. */
const MORE_ROUNDS = 10;

/** Gives `use` a contender that asks for one new file in a project of so many entries. */
function withNewFiles(entries, use) {
  return inTemporaryFolder(async (root) => {
    generateTree(root, entries);
    const vfs = await openProject(root);
    let [made, since, name] = [0];
    try {
      await vfs.getTree();
      return await use({
        async before() {
          name = `new_${made++}.pbs`;
          fs.writeFileSync(path.join(root, name), '');
          since = (await vfs.refresh([name])).previousRevision;
        },
        run: () => vfs.getTreeChanges({ since }),
        after: ({ added }) => assert.equal(added.map((entry) => entry.path).join(), name),
      });
    } finally {
      await vfs.close();
    }
  });
}

export async function measureTreeChanges(entries, rounds) {
  const tenth = Math.ceil(entries / 10);
  const times = await withNewFiles(tenth, (small) =>
    withNewFiles(entries, (large) => race(rounds * MORE_ROUNDS, { small, large })),
  );
  const work = `getTreeChanges for one new file among ${figure(entries)} entries`;
  printTable(HEADINGS, [row(work, times.large.ms, `among ${figure(tenth)}`, times.small.ms)]);
}
