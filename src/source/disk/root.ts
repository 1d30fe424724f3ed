// Single operations inside one folder on disk. Their job is to stay inside it, whatever links there are.
import nodePath from 'node:path';
import { parentOf } from '../../api/entries.ts';
import { pathError } from '../../api/errors.ts';
import { lazy } from '../../async/lazy.ts';
import { systemCodeOf } from '../errors.ts';
import type { SourceEntry, SourceFile, SourceStat } from '../port.ts';
import { foldSpelling } from '../spelling.ts';
import { Boundary } from './boundary.ts';
import { Descriptor, lstat, plainRealpath, readdir, realpath, typeOfFileSystem } from './calls.ts';
import { isOneEntry } from './locations.ts';
import { isSameFile } from './system.ts';
import { FOR_SESSION, type Requester } from './thread-pool.ts';
import { keepsTimes, systemFolder, withoutChangeTime, type Volume } from './times.ts';

/**
 * How long to remember whether a device keeps change times. Another file system can be mounted under the same number.
 */
const VERDICT_LIFETIME_MS = 1000;

const volumeAt = async (absolute: string, { device }: SourceStat): Promise<Volume> => ({
  type: await typeOfFileSystem(absolute, FOR_SESSION),
  device,
});

const systemVolume = lazy(async () => volumeAt(systemFolder(), await lstat(systemFolder(), FOR_SESSION)));

export class Root {
  readonly boundary: Boundary;
  readonly #realpath: typeof realpath;
  readonly #verdicts = new Map<unknown, { keepsTimes: boolean; until: number }>();

  static async find(folder: string): Promise<Root> {
    try {
      return new Root(await realpath(folder, FOR_SESSION), realpath);
    } catch (error) {
      // A drive that Windows' mount manager does not know has no final paths at all, and says "not found".
      const real = await plainRealpath(folder, FOR_SESSION).catch(() => Promise.reject(error as Error));
      return new Root(real, plainRealpath);
    }
  }

  private constructor(real: string, resolver: typeof realpath) {
    this.boundary = new Boundary(real);
    this.#realpath = resolver;
  }

  async resolve(path: string, by: Requester): Promise<string> {
    const { boundary } = this;
    let real: string;
    try {
      real = await this.#realpath(boundary.absolute(path), by);
    } catch (error) {
      // The error must not reveal whether something exists behind a link that leads outside.
      for (let above = parentOf(path); above !== ''; above = parentOf(above)) {
        const found = await this.#realpath(boundary.absolute(above), by).catch(() => undefined);
        if (found === undefined) continue;
        await this.#admit(found, path);
        break;
      }
      throw error;
    }
    return this.#admit(real, path);
  }

  async stat(path: string, by: Requester): Promise<SourceStat> {
    const absolute = this.boundary.absolute(path);
    const stat = await lstat(absolute, by);
    return stat.kind !== 'directory' || (await this.keepsTimes(absolute, stat))
      ? stat
      : withoutChangeTime(stat);
  }

  readDirectory(path: string, by: Requester): Promise<SourceEntry[]> {
    return readdir(this.boundary.absolute(path), by);
  }

  async open(path: string, by: Requester, isRetry = false): Promise<SourceFile> {
    const checked = await this.resolve(path, by);
    const absolute = this.boundary.absolute(checked);
    let descriptor: Descriptor;
    try {
      descriptor = await Descriptor.open(absolute, by);
    } catch (error) {
      // A link took the file's place after the check, so check again.
      if (systemCodeOf(error) === 'ELOOP' && !isRetry) return this.open(path, by, true);
      // Sockets and some devices cannot be opened at all.
      const stat = await lstat(absolute, by).catch(() => undefined);
      if (stat?.kind !== 'special') throw error;
      return { path: checked, stat, read: () => Promise.resolve(0), close: () => undefined };
    }
    try {
      const location = descriptor.location();
      const stat = await descriptor.stat();
      let closing: Promise<void> | undefined;
      return {
        path: await (location === undefined ? this.#confirm(path, stat, by) : this.#admit(location, path)),
        stat,
        read: (buffer, position) =>
          closing
            ? Promise.reject(pathError('IO_ERROR', path, 'it is closed'))
            : descriptor.read(buffer, position),
        // A caller need not wait for it, so it must not reject. Nothing was written.
        close: () => (closing ??= descriptor.close().catch(() => undefined)),
      };
    } catch (error) {
      await descriptor.close().catch(() => undefined);
      throw error;
    }
  }

  /** Where case is ignored, Linux may spell the root as a link does, or as whoever looked it up first did. */
  async #admit(real: string, path: string): Promise<string> {
    const { root } = this.boundary;
    if (real.startsWith(root)) return this.boundary.admit(real, path);
    const start = real.split(nodePath.sep, root.split(nodePath.sep).length).join(nodePath.sep);
    const isRoot = foldSpelling(start) === foldSpelling(root) && (await isOneEntry(start, root));
    return this.boundary.admit(isRoot ? root + real.slice(start.length) : real, path);
  }

  /**
   * Where the kernel cannot say which path a descriptor has, checks that `path` still leads to the file that was
   * opened.
   */
  async #confirm(path: string, opened: SourceStat, by: Requester): Promise<string> {
    const real = await this.resolve(path, by);
    if (isSameFile(await lstat(this.boundary.absolute(real), by), opened)) return real;
    throw pathError('IO_ERROR', path, 'it was replaced while it was being opened');
  }

  async keepsTimes(absolute: string, stat: SourceStat): Promise<boolean> {
    const known = this.#verdicts.get(stat.device);
    if (known && performance.now() < known.until) return known.keepsTimes;
    const volumes = await Promise.all([volumeAt(absolute, stat), systemVolume()]).catch(() => undefined);
    if (!volumes) return false;
    const verdict = { keepsTimes: keepsTimes(...volumes), until: performance.now() + VERDICT_LIFETIME_MS };
    this.#verdicts.set(stat.device, verdict);
    return verdict.keepsTimes;
  }
}
