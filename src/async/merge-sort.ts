// Sorts any number of items without stalling the event loop.
import { batches } from './map-ahead.ts';
import type { Pace } from './pace.ts';

/** How many items can be sorted in a few milliseconds. */
const ITEMS_PER_STEP = 4096;

type Pacing = Pick<Pace, 'due' | 'rest'>;
type Compare<Item> = (a: Item, b: Item) => number;

async function merge<Item>(
  left: Item[],
  right: Item[],
  compare: Compare<Item>,
  pace: Pacing,
): Promise<Item[]> {
  const merged: Item[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    merged.push((compare(left[i] as Item, right[j] as Item) <= 0 ? left[i++] : right[j++]) as Item);
    if (merged.length % ITEMS_PER_STEP === 0 && pace.due) await pace.rest();
  }
  return merged.concat(left.slice(i), right.slice(j));
}

/** `sortRun` sorts a few thousand items at once, for a caller who knows a faster way than `Array.sort`. */
export async function mergeSort<Item>(
  items: readonly Item[],
  compare: Compare<Item>,
  pace: Pacing,
  sortRun = (run: Item[]): Item[] => run.sort(compare),
): Promise<Item[]> {
  const runs: Item[][] = [];
  for (const batch of batches(items, ITEMS_PER_STEP)) {
    runs.push(sortRun(batch));
    if (pace.due) await pace.rest();
  }
  while (runs.length > 1) runs.push(await merge(runs.shift() ?? [], runs.shift() ?? [], compare, pace));
  return runs[0] ?? [];
}
