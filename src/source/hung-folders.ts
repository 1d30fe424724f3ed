// Gives up on a folder once several things in it have not answered. Otherwise a call that visits every file of a mount
// that has died would wait `maxWaitMs` for each. Every call starts with no suspects, so a mount can come back.
import { parentOf } from '../api/entries.ts';

/** Entries that hang side by side cost one wait together, and subfolders cost one each. */
const MAX_HUNG_ENTRIES = 8;
const MAX_HUNG_SUBFOLDERS = 3;

interface Suspects {
  readonly entries: Set<string>;
  readonly subfolders: Set<string>;
}

/** By folder, for each call. A call is known by its signal. */
const suspectsOfCall = new WeakMap<AbortSignal, Map<string, Suspects>>();

/** The signals of the calls that read many files, which a source may hold back in favour of others. */
export const bulkSignals = new WeakSet<AbortSignal>();

export function noteTimeout(path: string, signal: AbortSignal): void {
  const folders = suspectsOfCall.get(signal) ?? new Map<string, Suspects>();
  suspectsOfCall.set(signal, folders);
  for (let child = path; child !== ''; child = parentOf(child)) {
    const suspects = folders.get(parentOf(child)) ?? { entries: new Set(), subfolders: new Set() };
    folders.set(parentOf(child), suspects);
    (child === path ? suspects.entries : suspects.subfolders).add(child);
  }
}

/** The highest folder above `path` that this call has given up on, if there is one. */
export function hungFolderOf(path: string, signal: AbortSignal, includesRoot: boolean): string | undefined {
  const folders = suspectsOfCall.get(signal);
  let hung: string | undefined;
  for (let child = path; folders && child !== ''; child = parentOf(child)) {
    const folder = parentOf(child);
    const { entries, subfolders } = folders.get(folder) ?? {};
    const isHung =
      (subfolders?.size ?? 0) >= MAX_HUNG_SUBFOLDERS ||
      (child === path && (entries?.size ?? 0) >= MAX_HUNG_ENTRIES);
    if (isHung && (includesRoot || folder !== '')) hung = folder;
  }
  return hung;
}
