// The single system calls of the disk source, on absolute paths. None that can wait for a disk runs on this thread.
import fs from 'node:fs';
import { systemCodeOf } from '../errors.ts';
import type { SourceEntry, SourceStat } from '../port.ts';
import { decodeName, encodeName, mayBeDamaged } from './names.ts';
import { OPEN_FLAGS, isRounded, kindOf, needsPlainRealpath, toSourceStat } from './system.ts';
import { onThreadPool, type Requester } from './thread-pool.ts';

const LARGEST_READ = 2 ** 30;
const EXACT = { bigint: true } as const;

export async function lstat(absolute: string, by: Requester): Promise<SourceStat> {
  const native = encodeName(absolute);
  const stats = await onThreadPool<fs.Stats>(absolute, by, (done) => fs.lstat(native, done));
  if (!isRounded(stats)) return toSourceStat(stats);
  return toSourceStat(stats, await onThreadPool(absolute, by, (done) => fs.lstat(native, EXACT, done)));
}

export async function typeOfFileSystem(absolute: string, by: Requester): Promise<number> {
  return (await onThreadPool<fs.StatsFs>(absolute, by, (done) => fs.statfs(encodeName(absolute), done))).type;
}

/** Node's own walk along a path. It is slower than the system's, and leaves letter case as it finds it. */
export const plainRealpath = (absolute: string, by: Requester): Promise<string> =>
  onThreadPool(absolute, by, (done) => fs.realpath(absolute, done));

export async function realpath(absolute: string, by: Requester): Promise<string> {
  const native = encodeName(absolute);
  let real: string;
  try {
    real = await onThreadPool<string>(absolute, by, (done) => fs.realpath.native(native, done));
  } catch (error) {
    if (needsPlainRealpath(error)) return plainRealpath(absolute, by);
    throw error;
  }
  if (!mayBeDamaged(real)) return real;
  return decodeName(await onThreadPool(absolute, by, (done) => fs.realpath.native(native, 'buffer', done)));
}

async function readdirAsBytes(absolute: string, by: Requester): Promise<SourceEntry[]> {
  const entries = await onThreadPool<fs.Dirent<Buffer>[]>(absolute, by, (done) =>
    fs.readdir(Buffer.from(encodeName(absolute)), { withFileTypes: true, encoding: 'buffer' }, done),
  );
  return entries.map((entry) => ({ name: decodeName(entry.name), kind: kindOf(entry) }));
}

export async function readdir(absolute: string, by: Requester): Promise<SourceEntry[]> {
  if (typeof encodeName(absolute) !== 'string') return readdirAsBytes(absolute, by);
  let entries: fs.Dirent[];
  try {
    entries = await onThreadPool(absolute, by, (done) => fs.readdir(absolute, { withFileTypes: true }, done));
  } catch (error) {
    // Where a file system lists no kinds, Node stats each name as it decoded it, and so misses one that is not UTF-8.
    if (systemCodeOf(error) === 'ENOENT') return readdirAsBytes(absolute, by);
    throw error;
  }
  if (entries.some(({ name }) => mayBeDamaged(name))) return readdirAsBytes(absolute, by);
  return entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
}

/** An open file. Its calls share a path, so they run one at a time: a close never overtakes a read that was given up on. */
export class Descriptor {
  readonly #absolute: string;
  readonly #number: number;
  readonly #by: Requester;

  static async open(absolute: string, by: Requester): Promise<Descriptor> {
    const native = encodeName(absolute);
    const number = await onThreadPool<number>(absolute, by, (done) => fs.open(native, OPEN_FLAGS, done));
    return new Descriptor(absolute, number, by);
  }

  private constructor(absolute: string, number: number, by: Requester) {
    this.#by = by;
    this.#absolute = absolute;
    this.#number = number;
  }

  async stat(): Promise<SourceStat> {
    const stats = await onThreadPool<fs.Stats>(this.#absolute, this.#by, (done) =>
      fs.fstat(this.#number, done),
    );
    if (!isRounded(stats)) return toSourceStat(stats);
    return toSourceStat(
      stats,
      await onThreadPool(this.#absolute, this.#by, (done) => fs.fstat(this.#number, EXACT, done)),
    );
  }

  read(buffer: Uint8Array, position: number): Promise<number> {
    const length = Math.min(buffer.length, LARGEST_READ);
    return onThreadPool(this.#absolute, this.#by, (done) =>
      fs.read(this.#number, buffer, 0, length, position, done),
    );
  }

  close(): Promise<void> {
    // Without `topFolder`, so that it does not queue behind files of a bulk read that hang.
    return onThreadPool(this.#absolute, { party: this.#by.party }, (done) =>
      fs.close(this.#number, (error) => done(error, undefined)),
    );
  }

  /** Where it really is. Only Linux can tell, and it answers from memory. */
  location(): string | undefined {
    if (process.platform !== 'linux') return undefined;
    const link = `/proc/self/fd/${this.#number}`;
    try {
      const location = fs.readlinkSync(link);
      return mayBeDamaged(location) ? decodeName(fs.readlinkSync(link, 'buffer')) : location;
    } catch {
      return undefined;
    }
  }
}
