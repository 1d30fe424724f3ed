// A worker's system calls. They block, which costs a fraction of a trip through the thread pool.
import fs from 'node:fs';
import type { Link } from '../../../api/data.ts';
import { parentOf } from '../../../api/entries.ts';
import type { SourceEntry, SourceStat } from '../../port.ts';
import { Boundary } from '../boundary.ts';
import { encodeName, mayBeDamaged } from '../names.ts';
import { OPEN_FLAGS, isRounded, isSameFile, kindOf, needsPlainRealpath, toSourceStat } from '../system.ts';
import { keepsTimes, systemFolder, withoutChangeTime, type Volume } from '../times.ts';

const WITH_KINDS = { withFileTypes: true } as const;
const MAX_FILE_BYTES = 32 * 2 ** 20;

/** Serves every file that fits, so the usual read allocates nothing. */
const sharedBuffer = Buffer.allocUnsafeSlow(2 ** 20);
/** For larger files, and reused until it is collected. Allocating memory for each would cost more than reading it. */
let largeBuffer: WeakRef<Buffer> | undefined;
let systemVolume: Volume | undefined;

function bufferFor(size: number): Buffer {
  if (size < sharedBuffer.length) return sharedBuffer;
  const buffer = largeBuffer?.deref() ?? Buffer.allocUnsafeSlow(MAX_FILE_BYTES + 1);
  largeBuffer = new WeakRef(buffer);
  return buffer;
}

/** Windows has no types, and older versions of libuv fail there when asked about a file. */
const typeAt = (native: string | Buffer): number =>
  process.platform === 'win32' ? 0 : fs.statfsSync(native).type;

function realpath(native: string | Buffer): string {
  try {
    return fs.realpathSync.native(native);
  } catch (error) {
    if (needsPlainRealpath(error)) return fs.realpathSync(native);
    throw error;
  }
}

/** The disk below one root, for the few milliseconds of one job: it remembers what it has checked. Any call may throw. */
export class BlockingDisk {
  readonly #boundary: Boundary;
  readonly #verdicts = new Map<unknown, boolean>();
  #checkedFolder: string | undefined;

  constructor(root: string) {
    this.#boundary = new Boundary(root);
  }

  /** As the source's own `stat`. */
  stat(path: string): SourceStat {
    const native = this.#native(path);
    const stats = fs.lstatSync(native);
    const stat = toSourceStat(stats, isRounded(stats) ? fs.lstatSync(native, { bigint: true }) : undefined);
    return stat.kind !== 'directory' || this.keepsTimes(path, stat) ? stat : withoutChangeTime(stat);
  }

  keepsTimes(path: string, { device }: SourceStat): boolean {
    let verdict = this.#verdicts.get(device);
    if (verdict === undefined) {
      systemVolume ??= { type: typeAt(systemFolder()), device: fs.lstatSync(systemFolder()).dev };
      verdict = keepsTimes({ type: typeAt(this.#native(path)), device }, systemVolume);
      this.#verdicts.set(device, verdict);
    }
    return verdict;
  }

  /** The names of the regular files, and the other entries as they are listed. */
  readDirectory(path: string): { files: string[]; others: SourceEntry[] } {
    const files: string[] = [];
    const others: SourceEntry[] = [];
    for (const entry of fs.readdirSync(this.#native(path), WITH_KINDS)) {
      if (mayBeDamaged(entry.name)) throw new Error('A name has to be read as bytes');
      if (entry.isFile()) files.push(entry.name);
      else others.push({ name: entry.name, kind: kindOf(entry) });
    }
    return { files, others };
  }

  /** Throws unless the link stays inside. */
  link(path: string): Link {
    const real = realpath(this.#native(path));
    const target = this.#boundary.admit(real, path);
    const { kind } = this.stat(target);
    if (kind === 'symlink' || mayBeDamaged(real)) throw new Error('It has to be resolved with care');
    return { status: 'inside', target, targetKind: kind };
  }

  /** Throws if a link has replaced a folder above `path` since the scan. */
  checkPlace(path: string): void {
    const folder = parentOf(path);
    if (folder === this.#checkedFolder) return;
    if (this.#boundary.admit(realpath(this.#native(folder)), folder) !== folder)
      throw new Error('It has moved');
    this.#checkedFolder = folder;
  }

  /** Throws unless `path` is a regular file that can be opened. */
  statOpened(path: string): SourceStat {
    this.checkPlace(path);
    const descriptor = fs.openSync(this.#native(path), OPEN_FLAGS);
    try {
      const stats = fs.fstatSync(descriptor);
      if (!stats.isFile()) throw new Error('It is not a file');
      return toSourceStat(stats);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /**
   * A whole regular file, and its stat from before the read. The next read overwrites the bytes. Set `confirms` if the
   * content will reach a caller: it checks that the opened file really is at `path`.
   */
  read(
    path: string,
    { maxBytes = MAX_FILE_BYTES, confirms = false } = {},
  ): { bytes: Buffer; stat: SourceStat } {
    this.checkPlace(path);
    const descriptor = fs.openSync(this.#native(path), OPEN_FLAGS);
    try {
      const stats = fs.fstatSync(descriptor);
      const { size } = stats;
      if (!stats.isFile() || size > maxBytes) throw new Error('It is not a file of a usual size');
      const stat = toSourceStat(
        stats,
        isRounded(stats) ? fs.fstatSync(descriptor, { bigint: true }) : undefined,
      );
      if (confirms && !this.#isAt(path, descriptor, stat)) throw new Error('It is not where its path says');
      const buffer = bufferFor(size);
      if (fs.readSync(descriptor, buffer, 0, size + 1, 0) !== size) throw new Error('Its size has changed');
      return { bytes: buffer.subarray(0, size), stat };
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Linux says where a descriptor leads. Elsewhere the path must still lead to the same file, by no link. */
  #isAt(path: string, descriptor: number, opened: SourceStat): boolean {
    const absolute = this.#boundary.absolute(path);
    if (mayBeDamaged(absolute)) return false;
    if (process.platform === 'linux') return fs.readlinkSync(`/proc/self/fd/${descriptor}`) === absolute;
    return realpath(absolute) === absolute && isSameFile(this.stat(path), opened);
  }

  #native(path: string): string | Buffer {
    return encodeName(this.#boundary.absolute(path));
  }
}
