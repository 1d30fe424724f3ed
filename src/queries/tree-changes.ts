// The net difference between an earlier revision and the current one, from the snapshot's log.
import type { Entry, EntryChanges } from '../api/data.ts';
import { sameEntry } from '../api/entries.ts';
import type { Params } from '../api/methods.ts';
import { batches } from '../async/map-ahead.ts';
import { mergeSort } from '../async/merge-sort.ts';
import { Pace } from '../async/pace.ts';
import type { EntryChange } from '../tree/log.ts';
import { compareEntryPaths } from '../tree/path-order.ts';
import { snapshotOf, type QueryContext } from './context.ts';

const CHANGES_PER_STEP = 2048;

export async function getTreeChanges(
  context: QueryContext,
  { since = Infinity }: Params<'getTreeChanges'>,
): Promise<EntryChanges> {
  const { revision } = context;
  const { log } = snapshotOf(context);
  const behind = revision - since;
  if (behind < 0 || behind > log.length)
    return { revision, fresh: true, added: [], changed: [], removed: [] };

  const pace = new Pace(context.call.signal);
  const net = new Map<string, EntryChange>();
  for (const changes of log
    .slice(log.length - behind)
    .flatMap((all) => [...batches(all, CHANGES_PER_STEP)])) {
    for (const change of changes) {
      const { path } = (change.before ?? change.after) as Entry;
      net.set(path, { before: (net.get(path) ?? change).before, after: change.after });
    }
    if (pace.due) await pace.rest();
  }

  const [added, changed, removed]: [Entry[], Entry[], Entry[]] = [[], [], []];
  for (const { before, after } of net.values()) {
    if (before && !after) removed.push(before);
    else if (after && !before) added.push(after);
    else if (before && after && !sameEntry(before, after)) changed.push(after);
  }
  const inOrder = (entries: Entry[]): Promise<Entry[]> => mergeSort(entries, compareEntryPaths, pace);
  return {
    revision,
    fresh: false,
    added: await inOrder(added),
    changed: await inOrder(changed),
    removed: (await inOrder(removed)).map(({ path }) => path),
  };
}
