// Learning that nothing has changed, against @parcel/watcher's native walk. Both look at every file, ignored or not.
import assert from 'node:assert/strict';
import path from 'node:path';
import watcher from '@parcel/watcher';
import { openProject } from 'prometeu-vfs';
import { inTemporaryFolder, letFoldersAge } from './generate.mjs';
import { figure, heapUsed, longestStall, median, printTable, race, timed } from './measure.mjs';
import { HEADINGS, row } from './rows.mjs';

const BRUTE_FORCE = { backend: 'brute-force' };
const CURSORS = 8;

const changesSince = (vfs, since) => vfs.getChanges('**', { includeIgnored: true, since });

/** Each call of the result asks what has changed since the last, and insists that nothing has. */
function follow(vfs, cursor) {
  return async () => {
    await vfs.refresh();
    const reply = await changesSince(vfs, cursor);
    assert.deepEqual([reply.fresh, reply.added, reply.changed, reply.removed], [false, [], [], []]);
    cursor = reply.cursor;
  };
}

/** A row for each of `runs`, which maps the row's title to the work to time. */
export function raceWithWatcher(root, rounds, runs) {
  return inTemporaryFolder(async (folder) => {
    const snapshot = path.join(folder, 'snapshot');
    await watcher.writeSnapshot(root, snapshot, BRUTE_FORCE);
    const contenders = { peer: { run: () => watcher.getEventsSince(root, snapshot, BRUTE_FORCE) } };
    for (const [title, run] of Object.entries(runs)) contenders[title] = { run };
    const { peer, ...ours } = await race(rounds, contenders);
    assert.deepEqual(peer.result, []);
    return Object.entries(ours).map(([title, { ms }]) => row(title, ms, '@parcel/watcher', peer.ms));
  });
}

/** A row for each of `parties`, which maps the row's title to a facade of `root`. */
export async function changesRows(root, rounds, parties) {
  const runs = {};
  for (const [title, vfs] of Object.entries(parties))
    runs[title] = follow(vfs, (await changesSince(vfs)).cursor);
  return raceWithWatcher(root, rounds, runs);
}

async function costRows(vfs, rounds) {
  await vfs.getTree();
  const before = await heapUsed();
  let first;
  const firstStall = await longestStall(async () => {
    first = await timed(() => changesSince(vfs).then(({ cursor, added }) => [cursor, added.length]));
  });
  const [cursor, files] = first.result;
  const next = follow(vfs, cursor);
  const stalls = [];
  for (let round = 0; round < Math.max(CURSORS, rounds); round++) stalls.push(await longestStall(next));
  return [
    ['files', figure(files)],
    ['the first call', `${figure(first.ms)} ms`],
    ['its longest stall', `${figure(firstStall)} ms`],
    ['longest stall of a later one with its refresh, median', `${figure(median(stalls))} ms`],
    ['the same, worst', `${figure(Math.max(...stalls))} ms`],
    ['memory for each file, with eight cursors', `${figure(((await heapUsed()) - before) / files)} bytes`],
  ];
}

export async function compareChanges(root, rounds) {
  await letFoldersAge();
  const vfs = await openProject(root);
  try {
    const costs = await costRows(vfs, rounds);
    printTable(
      HEADINGS,
      await changesRows(root, rounds, { "refresh and getChanges('**'), nothing changed": vfs }),
    );
    printTable(['cost of getChanges', ''], costs);
  } finally {
    await vfs.close();
  }
}
