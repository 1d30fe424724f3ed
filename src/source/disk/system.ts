// What Node's fs says, in the port's terms. Calls on the thread pool and calls in the workers share it.
import fs from 'node:fs';
import type { EntryKind } from '../../api/data.ts';
import { systemCodeOf } from '../errors.ts';
import type { SourceStat } from '../port.ts';

/** A pipe must not block, and a link put in place of the checked file must not be followed. Windows has none of these. */
export const OPEN_FLAGS = fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW | fs.constants.O_NOCTTY;

export function kindOf(entry: fs.Dirent<string | Buffer> | fs.Stats | fs.BigIntStats): EntryKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'directory';
  return entry.isSymbolicLink() ? 'symlink' : 'special';
}

/** NTFS, overlayfs and some servers use all 64 bits of an inode number. Such a stat is taken again, with bigints. */
export const isRounded = (stats: fs.Stats): boolean => !Number.isSafeInteger(stats.ino);

export function toSourceStat(stats: fs.Stats, exact?: fs.BigIntStats): SourceStat {
  return {
    kind: kindOf(stats),
    size: stats.size,
    modifiedAt: stats.mtimeMs,
    changedAt: stats.ctimeMs,
    id: exact ? String(exact.ino) : stats.ino,
    device: stats.dev,
  };
}

/** RAM disks and virtual drives of Windows cannot name a handle's final path, which `realpath.native` asks for. */
export function needsPlainRealpath(error: unknown): boolean {
  const code = systemCodeOf(error);
  return (
    code === 'EISDIR' || code === 'UNKNOWN' || code === 'EINVAL' || code === 'ENOSYS' || code === 'ENOTSUP'
  );
}

/** Some versions of libuv on Windows give a path's device with more bits than a descriptor's. */
export const isSameFile = (atPath: SourceStat, opened: SourceStat): boolean =>
  atPath.id === opened.id && (atPath.device === opened.device || process.platform === 'win32');
