// The navigator's tree as a flat list, which is what a virtual list can draw.
import type { ListedEntry } from '../../../api/data.ts';
import { isFolderLike, parentOf } from '../../../api/entries.ts';
import type { ErrorCode } from '../../../api/errors.ts';
import { ancestorsOf } from './paths.ts';

export interface Folder {
  entries: readonly ListedEntry[];
  failure?: { code: ErrorCode; message: string };
  /** The navigator's generation when this was listed. An older listing is shown until its successor arrives. */
  generation: number;
}

export type Folders = ReadonlyMap<string, Folder>;

export interface Row {
  key: string;
  entry: ListedEntry;
  /** From 1, as are `position`s. */
  level: number;
  position: number;
  siblings: number;
}

export function visibleRows(folders: Folders, expanded: ReadonlySet<string>): Row[] {
  const rows: Row[] = [];
  const addRowsOf = (path: string, level: number): void => {
    folders.get(path)?.entries.forEach((entry, index, { length }) => {
      rows.push({ key: entry.path, entry, level, position: index + 1, siblings: length });
      if (isFolderLike(entry) && expanded.has(entry.path)) addRowsOf(entry.path, level + 1);
    });
  };
  addRowsOf('', 1);
  return rows;
}

/** The mark of `path` or of a folder above it, as far as those have been listed. */
export const ignoredMark = (folders: Folders, path: string): ListedEntry['ignored'] =>
  [...ancestorsOf(path), path]
    .map((part) => folders.get(parentOf(part))?.entries.find((entry) => entry.path === part)?.ignored)
    .find(Boolean);

/** The row of `path`, or else of its nearest ancestor that has one, or else -1. */
export function nearestRow(rows: readonly Row[], path: string | undefined): number {
  if (path === undefined) return -1;
  for (const candidate of [path, ...ancestorsOf(path).reverse()]) {
    const index = rows.findIndex(({ entry }) => entry.path === candidate);
    if (index >= 0) return index;
  }
  return -1;
}
