// Following a project's source files, with and without hints, against @parcel/watcher's native walk.
import assert from 'node:assert/strict';
import { openProject } from 'prometeu-vfs';
import { raceWithWatcher } from './changes.mjs';
import { letFoldersAge } from './generate.mjs';
import { printTable } from './measure.mjs';
import { HEADINGS } from './rows.mjs';

/** The first that selects a file is used. */
const PATTERNS = ['**/*.{c,h}', '**/*.{pbs,barrel}', '**/*'];

async function sourceFiles(vfs) {
  for (const pattern of PATTERNS) {
    // Debian's Linux source ignores every file.
    for (const includeIgnored of [false, true]) {
      const { added, cursor } = await vfs.getChanges(pattern, { includeIgnored });
      if (added.length > 0) return { pattern, includeIgnored, files: added, cursor };
    }
  }
  throw new Error('the project has no file to follow');
}

/** Evenly spaced, so that few share a folder. */
const spread = (files, count) =>
  Array.from({ length: count }, (_, n) => files[Math.floor(((n + 0.5) * files.length) / count)]);

export async function compareHints(root, rounds) {
  await letFoldersAge();
  const vfs = await openProject(root);
  try {
    const { pattern, includeIgnored, files, cursor } = await sourceFiles(vfs);
    let since = cursor;
    const follow = (paths) => async () => {
      await vfs.refresh(paths);
      const reply = await vfs.getChanges(pattern, { since, includeIgnored, paths });
      assert.deepEqual([reply.fresh, reply.added, reply.changed, reply.removed], [false, [], [], []]);
      since = reply.cursor;
    };
    const rows = await raceWithWatcher(root, rounds, {
      [`refresh and getChanges('${pattern}')${includeIgnored ? ' with ignored files' : ''}, nothing changed`]:
        follow(),
      'the same with one path as a hint': follow(spread(files, 1)),
      'the same with 300': follow(spread(files, 300)),
    });
    printTable(HEADINGS, rows);
  } finally {
    await vfs.close();
  }
}
