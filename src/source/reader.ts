// The `Reader` is the session's only way to its source. Whatever the source, it limits how many operations run at once,
// stops them on cancellation or timeout, retries when descriptors are short, fails with a VfsError, and closes what it
// opened.
// A lookup is an operation that opens no file, such as `stat`. A batch is one operation on many paths. A place is a
// permit of one of the semaphores below.
import { clearTimeout, setTimeout } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentOf } from '../api/entries.ts';
import { cancelled, pathError } from '../api/errors.ts';
import type { Limits } from '../api/options.ts';
import { KeyedSemaphore, Semaphore, forEachParty, type Release } from '../scheduling/semaphore.ts';
import { batches } from '../async/map-ahead.ts';
import { throwIfCancelled } from '../async/pace.ts';
import { inScope, type Call, type OwnSource } from './call.ts';
import { realpath } from './disk/calls.ts';
import { isExhaustion, sourceError } from './errors.ts';
import type { SourceEntry, SourceFile, SourceStat } from './port.ts';
import { shortcutsOf, type SearchTerms, type Shortcuts } from './shortcuts.ts';
import { isOverdue, type Watchdog } from './watchdog.ts';

// What one party may have under way. All parties together may have twice as much.
const MAX_OPEN_FILES = 16;
/** So that many calls on a file or folder that hangs cannot take all the places. */
const MAX_OPENS_OF_ONE_FILE = 4;
const MAX_OPENS_IN_ONE_FOLDER = 12;
const MAX_OPENS_IN_BULK = 12;
const MAX_LOOKUPS = 64;
const MAX_BATCHES = 4;
/** The disk's workers have a queue of their own, which lets a short batch pass a long one. */
const MAX_POOLED_BATCHES = 64;

const RETRY_DELAYS_MS = [1, 5, 20, 50, 100, 250, 500];
const DRAIN_GRACE_MS = 1000;

export interface OpenFile {
  readonly stat: SourceStat;
  read(buffer: Uint8Array, position: number): Promise<number>;
}

export class Reader {
  readonly #source: OwnSource;
  readonly #shortcuts: Shortcuts | undefined;
  readonly #watchdog: Watchdog;
  readonly #files = new Semaphore(forEachParty(MAX_OPEN_FILES));
  readonly #opensByPath = new KeyedSemaphore<string>(() => forEachParty(MAX_OPENS_OF_ONE_FILE));
  readonly #opensByFolder = new KeyedSemaphore<string>(() => forEachParty(MAX_OPENS_IN_ONE_FOLDER));
  readonly #opensInBulk = new Semaphore(forEachParty(MAX_OPENS_IN_BULK));
  readonly #lookups = new Semaphore(forEachParty(MAX_LOOKUPS));
  /** Separate from the lookups, so that those do not queue behind searches. */
  readonly #batches: Semaphore;
  #underWay = 0;
  readonly #whenIdle = new Set<() => void>();

  constructor(source: OwnSource, limits: Required<Limits>, watchdog: Watchdog) {
    this.#source = source;
    this.#shortcuts = shortcutsOf(source)?.({
      folder: () => Promise.resolve(''),
      maxSignatureBytes: limits.maxSignatureBytes,
      isBusy: () => this.#underWay > 0,
    });
    this.#batches = new Semaphore(forEachParty(this.#shortcuts ? MAX_POOLED_BATCHES : MAX_BATCHES));
    this.#watchdog = watchdog;
  }

  locations(call: Call): Promise<readonly string[]> {
    return this.#lookUp('', call, async () => (await this.#source.locations?.()) ?? []);
  }

  resolve(path: string, call: Call): Promise<string> {
    return this.#lookUp(path, call, () => this.#source.resolve(path, call.signal, call));
  }

  /** Where an absolute path of this machine leads. It is for sources that have `locations`. */
  realPathOnDisk(absolute: string, call: Call): Promise<string> {
    return this.#lookUp('', call, () => realpath(absolute, call));
  }

  stat(path: string, call: Call): Promise<SourceStat> {
    return this.#lookUp(path, call, () => this.#source.stat(path, call.signal, call));
  }

  readDirectory(path: string, call: Call): Promise<readonly SourceEntry[]> {
    return this.#lookUp(path, call, () => this.#source.readDirectory(path, call.signal, call));
  }

  /** Opens anything but a folder for the time that `use` takes. `use` may be run again after a shortage. */
  withFile<Result>(path: string, call: Call, use: (file: OpenFile) => Promise<Result>): Promise<Result> {
    const close = (file: SourceFile): Promise<void> =>
      // A failure to close is ignored: nothing was written, and what was read is still valid.
      this.#watch(new Promise<void>((resolve) => resolve(file.close())), call).catch(() => undefined);
    const openAndUse = async (): Promise<Result> => {
      const file = await this.#watch(this.#source.open(path, call.signal, call), call, close);
      try {
        if (file.stat.kind === 'directory') throw pathError('IS_A_DIRECTORY', path);
        const read: OpenFile['read'] = (buffer, position) => {
          throwIfCancelled(call.signal);
          return this.#watch(file.read(buffer, position, call.signal), call);
        };
        return await use({ stat: file.stat, read });
      } finally {
        await close(file);
      }
    };
    const inFolder = (): Promise<Result> =>
      this.#opensByFolder
        .of(parentOf(path))
        .run(call, () => this.#attempt(this.#files, path, call, openAndUse));
    const onPath = (): Promise<Result> => this.#opensByPath.of(path).run(call, inFolder);
    return call.isBulk ? this.#opensInBulk.run(call, onPath) : onPath();
  }

  /** `undefined` for a path that failed, in whatever way. `stat` tells why. */
  async statAll(paths: readonly string[], call: Call): Promise<readonly (SourceStat | undefined)[]> {
    const inOneCall = this.#source.statAll?.bind(this.#source);
    if (inOneCall) return (await this.#batch(call, (own) => inOneCall(paths, own.signal, own))) ?? [];
    const stats: (SourceStat | undefined)[] = [];
    // In parts, so that other lookups find a place.
    for (const part of batches(paths, MAX_LOOKUPS / 4)) {
      stats.push(...(await Promise.all(part.map((path) => this.stat(path, call).catch(() => undefined)))));
      throwIfCancelled(call.signal);
    }
    return stats;
  }

  /** The paths that may match: all of them, if the source cannot tell. */
  async sieve(paths: readonly string[], terms: SearchTerms, call: Call): Promise<readonly string[]> {
    const sieve = async (own: Call): Promise<readonly string[] | undefined> =>
      this.#shortcuts?.sieve(paths, terms, own) ?? this.#source.sieve?.(paths, terms.needle, own.signal);
    return (await this.#batch(call, sieve)) ?? paths;
  }

  /** Whether the source has workers that can take work now. A large job starts them if need be. */
  hasWorkers(isJobLarge: boolean): boolean {
    return this.#shortcuts?.areReady(isJobLarge) ?? false;
  }

  /** Runs a bulk operation of the disk. Gives `undefined` if the source has none, or if it is overdue. */
  shortcut<Result>(
    call: Call,
    operation: (shortcuts: Shortcuts, call: Call) => Promise<Result>,
  ): Promise<Result | undefined> {
    const shortcuts = this.#shortcuts;
    return shortcuts ? this.#batch(call, (own) => operation(shortcuts, own)) : Promise.resolve(undefined);
  }

  /** Frees what the source keeps for this session. */
  close(): void {
    this.#shortcuts?.close();
  }

  /** Resolves when no I/O is under way, or after a second if some has still not ended. */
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

  #lookUp<Result>(path: string, call: Call, operation: () => Promise<Result>): Promise<Result> {
    return this.#attempt(this.#lookups, path, call, () => this.#watch(operation(), call));
  }

  /** Gives `undefined` if the batch times out. The caller then uses single calls, which find the path that hangs. */
  #batch<Result>(call: Call, operation: (call: Call) => Promise<Result>): Promise<Result | undefined> {
    return this.#attempt(this.#batches, '', call, () =>
      inScope(call, (own) => this.#watch(operation(own), call)).catch((error: unknown) => {
        if (isOverdue(error)) return undefined;
        throw error;
      }),
    );
  }

  /** Stops waiting for `work` on a timeout or cancellation. If its result arrives later, `discard` cleans it up. */
  #watch<Result>(
    work: Promise<Result>,
    call: Call,
    discard?: (late: Result) => Promise<void>,
  ): Promise<Result> {
    return this.#watchdog.watch(work, call.signal, (abandoned) => {
      this.#underWay++;
      const leave = (): void => this.#leave();
      abandoned.then(discard).then(leave, leave);
    });
  }

  /** Runs `operation` once one of `places` is free, and again if the machine is short of descriptors. */
  async #attempt<Result>(
    places: Semaphore,
    path: string,
    call: Call,
    operation: () => Promise<Result>,
  ): Promise<Result> {
    this.#underWay++;
    let release: Release | undefined;
    try {
      release = places.tryAcquire(call) ?? (await places.acquire(call));
      for (let retries = 0; ; retries++) {
        throwIfCancelled(call.signal);
        // A scan goes on past hung folders in the root, since each may be a mount of its own.
        const hung = call.hangs.folderAbove(path, places === this.#files);
        if (hung !== undefined) throw pathError('IO_ERROR', hung, 'it has stopped answering (maxWaitMs)');
        try {
          return await operation();
        } catch (error) {
          if (call.signal.aborted) throw cancelled();
          if (isOverdue(error)) call.hangs.noteTimeout(path);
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
