// Finds the absolute paths by which callers may name a folder. If the disk accepts other spellings of a name in the
// path, the list has a path for each. See `ProjectSource.locations`.
import nodePath from 'node:path';
import type { SourceStat } from '../port.ts';
import { otherSpellings } from '../spelling.ts';
import { lstat } from './calls.ts';
import { FOR_SESSION } from './thread-pool.ts';

const statOf = (absolute: string): Promise<SourceStat | undefined> =>
  lstat(absolute, FOR_SESSION).catch(() => undefined);

/** Whether two absolute paths name one entry, by its inode. */
export async function isOneEntry(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([statOf(a), statOf(b)]);
  return first !== undefined && first.id === second?.id && first.device === second?.device;
}

async function acceptedSpellings(folder: string, name: string): Promise<string[]> {
  const at = (spelling: string): string => nodePath.join(folder, spelling);
  const accepted: string[] = [];
  for (const other of otherSpellings(name)) {
    if (!(await statOf(at(other)))) continue;
    // FUSE gives each spelling its own inode number, so equal inodes cannot be required. A different entry may be named
    // `other`, but if a third spelling in mixed case exists too, the disk almost surely ignores case.
    const cut = name.search(/\p{L}/u) + 1;
    const mixed = name.slice(0, cut) + other.slice(cut);
    const isThird = mixed !== name && mixed !== other;
    if ((await isOneEntry(at(name), at(other))) || (isThird && (await statOf(at(mixed)))))
      accepted.push(other);
  }
  return accepted;
}

/**
 * `absolute` and its other spellings. It tries each name from the last upwards, and stops at the first that must be
 * spelled exactly. On most Linux disks that is the last name.
 */
export async function withSpellings(absolute: string): Promise<string[]> {
  const locations = [absolute];
  // Paths of Windows are compared without case anyway.
  if (nodePath.sep !== '/') return locations;
  for (let at = absolute; at !== '/'; at = nodePath.dirname(at)) {
    const [folder, name] = [nodePath.dirname(at), nodePath.basename(at)];
    const accepted = await acceptedSpellings(folder, name);
    if (accepted.length === 0 && otherSpellings(name).length > 0) break;
    locations.push(...accepted.map((other) => nodePath.join(folder, other) + absolute.slice(at.length)));
  }
  return locations;
}
