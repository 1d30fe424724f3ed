// Lists a folder and those below it, for as long as the time slice lasts. A new worker spends more time compiling than
// listing, so this code is cheap to compile: it uses one shape of object and the built-in sort.
import { compareNames } from '../../../order.ts';
import { isTooLong, joinPath } from '../../../paths.ts';
import type { SourceEntry, SourceStat } from '../../port.ts';
import type { ListedEntry, Listing } from '../../shortcuts.ts';
import { unlessItFails, type TimeSlice } from './time-slice.ts';

/** A folder takes the host's thread about as long as this many files. */
const WEIGHT_OF_FOLDER = 16;
/** The listing is copied to the host's thread recursively, so a deeper one could overflow the stack. */
const MAX_DEPTH = 64;

const byName = (a: SourceEntry, b: SourceEntry): number => compareNames(a.name, b.name);

const isDone = ({ kind, link, listing }: ListedEntry): boolean =>
  kind === 'directory' ? listing?.after !== undefined : kind !== 'symlink' || link !== undefined;

function statFolder({ disk }: TimeSlice, folder: string): SourceStat {
  const stat = disk.stat(folder);
  if (stat.kind !== 'directory') throw new Error('It is no longer a folder');
  return stat;
}

function follow(
  slice: TimeSlice,
  folder: string,
  entry: SourceEntry,
  statFirst: boolean,
  depth: number,
): ListedEntry {
  const { name } = entry;
  const path = joinPath(folder, name);
  // Windows lists every reparse point as a link, also a cloud placeholder.
  const kind = entry.kind === 'symlink' ? slice.disk.stat(path).kind : entry.kind;
  const goesOn = kind === 'directory' && depth < MAX_DEPTH && !slice.isOver && !isTooLong(path);
  return {
    name,
    kind,
    listing: goesOn ? unlessItFails(() => list(slice, path, statFirst, depth + 1)) : undefined,
    link: kind === 'symlink' ? unlessItFails(() => slice.disk.link(path)) : undefined,
  };
}

export function list(slice: TimeSlice, folder: string, statFirst: boolean, depth = 0): Listing {
  const before = statFirst ? statFolder(slice, folder) : undefined;
  const listed = slice.disk.readDirectory(folder);
  slice.addWeight(WEIGHT_OF_FOLDER + listed.files.length + listed.others.length);
  const others = listed.others.sort(byName).map((entry) => follow(slice, folder, entry, statFirst, depth));
  const after = others.every(isDone) ? statFolder(slice, folder) : undefined;
  return { files: listed.files.sort(compareNames).join('/'), others, before, after };
}
