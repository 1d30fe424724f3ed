// The session's only way to its source. Whatever the source, I/O is bounded, stops on cancellation, never waits for
// ever, waits out a shortage of descriptors, fails with a VfsError, and closes what it opened.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '../api/data.ts';
import { parentOf } from '../api/entries.ts';
import { cancelled, pathError } from '../api/errors.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import type { Limits } from '../api/options.ts';
import { KeyedSemaphore, Semaphore, type Release } from '../scheduling/semaphore.ts';
import { batches } from '../async/map-ahead.ts';
import { throwIfCancelled } from '../async/pace.ts';
import { isExhaustion, sourceError } from './errors.ts';
import { hungFolderOf, noteTimeout } from './hung-folders.ts';
import type { ProjectSource, SourceEntry, SourceFile, SourceStat } from './port.ts';
import { shortcutsOf, type Listing, type SearchTerms, type Shortcuts } from './shortcuts.ts';
import { isOverdue, type Watchdog } from './watchdog.ts';

const MAX_OPEN_FILES = 16;
/** So that a crowd of calls on a file or in a folder that does not answer leaves places for others. */
const MAX_OPENS_OF_ONE_FILE = 4;
const MAX_OPENS_IN_ONE_FOLDER = 12;
const MAX_LOOKUPS = 64;
const MAX_BATCHES = 4;
/** The disk's workers take these in turns, which is fairer than a queue here. */
const MAX_POOLED_BATCHES = 64;
const RETRY_DELAYS_MS = [1, 5, 20, 50, 100, 250, 500];
const DRAIN_GRACE_MS = 1000;

export interface OpenFile {
  readonly stat: SourceStat;
  read(buffer: Uint8Array, position: number): Promise<number>;
}

export class Reader {
  readonly #source: ProjectSource;
  readonly #shortcuts: Shortcuts | undefined;
  readonly #watchdog: Watchdog;
  readonly #files = new Semaphore(MAX_OPEN_FILES);
  readonly #opensByPath = new KeyedSemaphore<string>(() => ({ capacity: MAX_OPENS_OF_ONE_FILE }));
  readonly #opensByFolder = new KeyedSemaphore<string>(() => ({ capacity: MAX_OPENS_IN_ONE_FOLDER }));
  readonly #lookups = new Semaphore(MAX_LOOKUPS);
  /** Apart from the lookups, which must not queue behind a crowd of searches. */
  readonly #batches: Semaphore;
  #underWay = 0;
  readonly #whenIdle = new Set<() => void>();

  constructor(source: ProjectSource, limits: Required<Limits>, watchdog: Watchdog) {
    this.#source = source;
    this.#shortcuts = shortcutsOf(source)?.({
      folder: () => Promise.resolve(''),
      maxSignatureBytes: limits.maxSignatureBytes,
      isBusy: () => this.#underWay > 0,
    });
    this.#batches = new Semaphore(this.#shortcuts ? MAX_POOLED_BATCHES : MAX_BATCHES);
    this.#watchdog = watchdog;
  }

  locations(signal: AbortSignal): Promise<readonly string[]> {
    return this.#lookUp('', signal, async () => (await this.#source.locations?.()) ?? []);
  }

  resolve(path: string, signal: AbortSignal): Promise<string> {
    return this.#lookUp(path, signal, () => this.#source.resolve(path, signal));
  }

  stat(path: string, signal: AbortSignal): Promise<SourceStat> {
    return this.#lookUp(path, signal, () => this.#source.stat(path, signal));
  }

  readDirectory(path: string, signal: AbortSignal): Promise<readonly SourceEntry[]> {
    return this.#lookUp(path, signal, () => this.#source.readDirectory(path, signal));
  }

  /** Opens anything but a folder for the time that `use` takes. `use` may be run again after a shortage. */
  withFile<Result>(
    path: string,
    signal: AbortSignal,
    use: (file: OpenFile) => Promise<Result>,
  ): Promise<Result> {
    const close = (file: SourceFile): Promise<void> =>
      // Nothing was written, so what was read is good whatever becomes of this.
      this.#watch(new Promise<void>((resolve) => resolve(file.close())), signal).catch(() => undefined);
    const openAndUse = async (): Promise<Result> => {
      const file = await this.#watch(this.#source.open(path, signal), signal, close);
      try {
        if (file.stat.kind === 'directory') throw pathError('IS_A_DIRECTORY', path);
        const read: OpenFile['read'] = (buffer, position) => {
          throwIfCancelled(signal);
          return this.#watch(file.read(buffer, position, signal), signal);
        };
        return await use({ stat: file.stat, read });
      } finally {
        await close(file);
      }
    };
    return this.#opensByPath
      .of(path)
      .run({ party: 'owner', signal }, () =>
        this.#opensByFolder
          .of(parentOf(path))
          .run({ party: 'owner', signal }, () => this.#attempt(this.#files, path, signal, openAndUse)),
      );
  }

  /** `undefined` for a path that failed, in whatever way. `stat` tells why. */
  async statAll(paths: readonly string[], signal: AbortSignal): Promise<readonly (SourceStat | undefined)[]> {
    const inOneCall = this.#source.statAll?.bind(this.#source);
    if (inOneCall) return (await this.#batch(signal, (own) => inOneCall(paths, own))) ?? [];
    const stats: (SourceStat | undefined)[] = [];
    // In parts, so that other lookups find a place.
    for (const part of batches(paths, MAX_LOOKUPS / 4)) {
      stats.push(...(await Promise.all(part.map((path) => this.stat(path, signal).catch(() => undefined)))));
      throwIfCancelled(signal);
    }
    return stats;
  }

  /** The paths that may match: all of them, if the source cannot tell. */
  async sieve(paths: readonly string[], terms: SearchTerms, signal: AbortSignal): Promise<readonly string[]> {
    const sieve = async (own: AbortSignal): Promise<readonly string[] | undefined> =>
      this.#shortcuts?.sieve(paths, terms, own) ?? this.#source.sieve?.(paths, terms.needle, own);
    return (await this.#batch(signal, sieve)) ?? paths;
  }

  /** Whether the source has workers that can take work now. A large job starts them if need be. */
  hasWorkers(isJobLarge: boolean): boolean {
    return this.#shortcuts?.areReady(isJobLarge) ?? false;
  }

  /** Runs a bulk operation of the disk. Gives `undefined` if the source has none, or if it is overdue. */
  shortcut<Result>(
    signal: AbortSignal,
    operation: (shortcuts: Shortcuts, signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    const shortcuts = this.#shortcuts;
    return shortcuts ? this.#batch(signal, (own) => operation(shortcuts, own)) : Promise.resolve(undefined);
  }

  async listSome(
    folders: readonly string[],
    statFirst: boolean,
    signal: AbortSignal,
  ): Promise<(Listing | undefined)[]> {
    const listings = await this.shortcut(signal, (disk, own) => disk.listSome(folders, statFirst, own));
    return listings ?? folders.map(() => undefined);
  }

  async linkAll(paths: readonly string[], signal: AbortSignal): Promise<(Link | undefined)[]> {
    return (await this.shortcut(signal, (disk, own) => disk.linkAll(paths, own))) ?? [];
  }

  /** Frees what the source keeps for this session. */
  close(): void {
    this.#shortcuts?.close();
  }

  /** Resolves when no I/O is under way, or after a second if the source does not let go. */
  drained(): Promise<void> {
    if (this.#underWay === 0) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.#whenIdle.delete(finish);
        resolve();
      };
      const timer = setTimeout(finish, DRAIN_GRACE_MS);
      this.#whenIdle.add(finish);
    });
  }

  #lookUp<Result>(path: string, signal: AbortSignal, operation: () => Promise<Result>): Promise<Result> {
    return this.#attempt(this.#lookups, path, signal, () => this.#watch(operation(), signal));
  }

  /** `undefined` if the batch is overdue: single calls then find the path that is to blame. */
  #batch<Result>(
    signal: AbortSignal,
    operation: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    return this.#attempt(this.#batches, '', signal, async () => {
      const own = new AbortController();
      const release = onAbort(signal, () => own.abort());
      try {
        return await this.#watch(operation(own.signal), signal);
      } catch (error) {
        if (!isOverdue(error)) throw error;
        own.abort();
        return undefined;
      } finally {
        release();
      }
    });
  }

  /** Work that is given up on frees its place, and `discard` gets its result if that comes after all. */
  #watch<Result>(
    work: Promise<Result>,
    signal: AbortSignal,
    discard?: (late: Result) => Promise<void>,
  ): Promise<Result> {
    return this.#watchdog.watch(work, signal, (abandoned) => {
      this.#underWay++;
      const leave = (): void => this.#leave();
      abandoned.then(discard).then(leave, leave);
    });
  }

  /** Runs `operation` in its turn, and again if the machine is short of descriptors. */
  async #attempt<Result>(
    places: Semaphore,
    path: string,
    signal: AbortSignal,
    operation: () => Promise<Result>,
  ): Promise<Result> {
    this.#underWay++;
    let release: Release | undefined;
    try {
      release =
        places.tryAcquire({ party: 'owner', signal }) ?? (await places.acquire({ party: 'owner', signal }));
      for (let retries = 0; ; retries++) {
        throwIfCancelled(signal);
        // A scan goes on past hung folders in the root, since each may be a mount of its own.
        const hung = hungFolderOf(path, signal, places === this.#files);
        if (hung !== undefined) throw pathError('IO_ERROR', hung, 'it has stopped answering (maxWaitMs)');
        try {
          return await operation();
        } catch (error) {
          if (signal.aborted) throw cancelled();
          if (isOverdue(error)) noteTimeout(path, signal);
          const delay = isExhaustion(error) ? RETRY_DELAYS_MS[retries] : undefined;
          if (delay === undefined) throw sourceError(error, path);
          await sleep(delay);
        }
      }
    } finally {
      release?.();
      this.#leave();
    }
  }

  #leave(): void {
    if (--this.#underWay === 0) for (const finish of this.#whenIdle) finish();
  }
}
