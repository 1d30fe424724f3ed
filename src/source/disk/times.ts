// Which file systems are known to move an entry's change time with every change, by this machine's clock. FAT's root
// has no times, exFAT on Windows leaves them still, and a file server has a clock of its own.
import type { SourceStat } from '../port.ts';

export interface Volume {
  /** From `statfs`. Windows always says 0. */
  readonly type: number;
  readonly device: number | undefined;
}

/** Linux's numbers for ext2 to ext4, XFS, Btrfs, F2FS, ZFS, bcachefs, tmpfs and overlayfs. */
const LINUX_TYPES = [
  0xef53, 0x58465342, 0x9123683e, 0xf2f52010, 0x2fc12fc1, 0xca451a4e, 0x01021994, 0x794c7630,
];

/** A folder on the volume that the system runs from: NTFS or ReFS on Windows, and APFS on macOS. */
export const systemFolder = (): string =>
  process.platform === 'win32' ? (process.env.SystemRoot ?? 'C:\\Windows') : '/';

export function keepsTimes(volume: Volume, system: Volume): boolean {
  if (process.platform === 'linux') return LINUX_TYPES.includes(volume.type >>> 0);
  // macOS numbers its types as it loads them, so a number means something only beside another.
  if (process.platform === 'darwin') return volume.type === system.type;
  return process.platform === 'win32' && Boolean(volume.device) && volume.device === system.device;
}

/** Drops a change time that cannot be trusted. A refresh then lists the folder every time. */
export function withoutChangeTime({ changedAt, ...stat }: SourceStat): SourceStat {
  return stat;
}
