import type { Entry } from '../api/data.ts';
import { isFolderLike } from '../api/entries.ts';
import { compareNames } from '../order.ts';

const SLASH = 0x2f;

/** Tree order for two paths, without a tree. Each comes with whether its last name sorts among the folders. */
export function comparePaths(a: string, b: string, aIsFolder = false, bIsFolder = false): number {
  if (a === b) return 0;
  let start = 0;
  for (let at = 0; at < a.length && a.charCodeAt(at) === b.charCodeAt(at); at++) {
    if (a.charCodeAt(at) === SLASH) start = at + 1;
  }
  const [endA, endB] = [a.indexOf('/', start), b.indexOf('/', start)];
  const [inFoldersA, inFoldersB] = [aIsFolder || endA !== -1, bIsFolder || endB !== -1];
  if (inFoldersA !== inFoldersB) return inFoldersA ? -1 : 1;
  const order = compareNames(
    a.slice(start, endA === -1 ? undefined : endA),
    b.slice(start, endB === -1 ? undefined : endB),
  );
  // A folder comes before what is in it.
  return order || a.length - b.length;
}

export const compareEntryPaths = (a: Entry, b: Entry): number =>
  comparePaths(a.path, b.path, isFolderLike(a), isFolderLike(b));
