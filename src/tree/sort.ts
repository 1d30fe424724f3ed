// Two ways to put entries in tree order: at once for the usual folder, and in steps for a huge one.
import { batches } from '../async/map-ahead.ts';
import type { Pace } from '../async/pace.ts';
import { compareEntries, type Sortable } from './order.ts';

/** How many entries can be handled in a few milliseconds. */
export const ENTRIES_PER_STEP = 4096;
/** Past this, a listing is too far out of order for an insertion sort. */
const MOVES_PER_ENTRY = 3;

/** Sorts in place. Listings come in byte order, which is nearly ours, so most entries need one comparison. */
export function sortEntries<Item extends Sortable>(entries: Item[]): Item[] {
  let movesLeft = entries.length * MOVES_PER_ENTRY;
  for (let next = 1; next < entries.length && movesLeft > 0; next++) {
    const entry = entries[next] as Item;
    let at = next;
    for (; at > 0 && compareEntries(entries[at - 1] as Item, entry) > 0; at--)
      entries[at] = entries[at - 1] as Item;
    entries[at] = entry;
    movesLeft -= next - at;
  }
  return movesLeft > 0 ? entries : entries.sort(compareEntries);
}

async function merge<Item extends Sortable>(left: Item[], right: Item[], pace: Pace): Promise<Item[]> {
  const merged: Item[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    merged.push((compareEntries(left[i] as Item, right[j] as Item) <= 0 ? left[i++] : right[j++]) as Item);
    if (merged.length % ENTRIES_PER_STEP === 0 && pace.due) await pace.rest();
  }
  return merged.concat(left.slice(i), right.slice(j));
}

export async function sortInSteps<Item extends Sortable>(
  entries: readonly Item[],
  pace: Pace,
): Promise<Item[]> {
  const runs: Item[][] = [];
  for (const batch of batches(entries, ENTRIES_PER_STEP)) {
    runs.push(sortEntries(batch));
    if (pace.due) await pace.rest();
  }
  while (runs.length > 1) runs.push(await merge(runs.shift() ?? [], runs.shift() ?? [], pace));
  return runs[0] ?? [];
}
