// What the latest revisions changed in the tree. It is kept with each snapshot, so that the difference from an earlier
// revision costs what changed and needs no old tree.
import type { Entry } from '../api/data.ts';
import type { Difference } from './diff.ts';
import { withoutChildren } from './nodes.ts';

const MAX_REVISIONS = 100;
const MAX_ENTRIES = 100_000;

/** One side is absent for an entry that came or went. */
export interface EntryChange {
  readonly before?: Entry;
  readonly after?: Entry;
}

/** A list for each revision. The last one led to the snapshot that has this log. */
export type TreeLog = readonly (readonly EntryChange[])[];

export function withRevision(log: TreeLog, { added, removed, changed }: Difference): TreeLog {
  let entries = added.length + removed.length + changed.length;
  if (entries > MAX_ENTRIES) return [];
  const latest = [
    ...added.map((node) => ({ after: withoutChildren(node) })),
    ...removed.map((node) => ({ before: withoutChildren(node) })),
    ...changed.map(({ before, after }) => ({
      before: withoutChildren(before),
      after: withoutChildren(after),
    })),
  ];
  const recent = log.slice(1 - MAX_REVISIONS);
  const tooOld = recent.findLastIndex(({ length }) => (entries += length) > MAX_ENTRIES);
  return [...recent.slice(tooOld + 1), latest];
}
