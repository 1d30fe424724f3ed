// The session's only way to its source. Whatever the source, I/O is bounded, stops on cancellation, waits out a
// shortage of descriptors, fails with a VfsError, and closes what it opened.
import { setTimeout as sleep } from 'node:timers/promises';
import { cancelled, pathError } from '../api/errors.ts';
import { Limiter } from '../async/limiter.ts';
import { throwIfCancelled } from '../async/pace.ts';
import { isExhaustion, sourceError } from './errors.ts';
import type { Needle, ProjectSource, SourceEntry, SourceStat } from './port.ts';

const MAX_OPEN_FILES = 16;
const MAX_LOOKUPS = 64;
export const STATS_PER_BATCH = 32;
const MAX_SIEVES = 4;
const RETRY_DELAYS_MS = [1, 5, 20, 50, 100, 250, 500];
const DRAIN_GRACE_MS = 1000;

export interface OpenFile {
  readonly stat: SourceStat;
  read(buffer: Uint8Array, position: number): Promise<number>;
}

export class Reader {
  readonly #source: ProjectSource;
  readonly #files = new Limiter(MAX_OPEN_FILES);
  readonly #lookups = new Limiter(MAX_LOOKUPS);
  /** Apart from the lookups, which must not queue behind a crowd of searches. */
  readonly #sieves = new Limiter(MAX_SIEVES);
  #underWay = 0;
  readonly #whenIdle = new Set<() => void>();

  constructor(source: ProjectSource) {
    this.#source = source;
  }

  resolve(path: string, signal: AbortSignal): Promise<string> {
    return this.#attempt(this.#lookups, path, signal, () => this.#source.resolve(path, signal));
  }

  stat(path: string, signal: AbortSignal): Promise<SourceStat> {
    return this.#attempt(this.#lookups, path, signal, () => this.#source.stat(path, signal));
  }

  /** `undefined` for a path that failed, in whatever way. `stat` tells why. */
  async statAll(paths: readonly string[], signal: AbortSignal): Promise<readonly (SourceStat | undefined)[]> {
    const inOneCall = this.#source.statAll?.bind(this.#source);
    if (inOneCall) return this.#attempt(this.#lookups, '', signal, () => inOneCall(paths, signal));
    const stats = await Promise.all(paths.map((path) => this.stat(path, signal).catch(() => undefined)));
    throwIfCancelled(signal);
    return stats;
  }

  readDirectory(path: string, signal: AbortSignal): Promise<readonly SourceEntry[]> {
    return this.#attempt(this.#lookups, path, signal, () => this.#source.readDirectory(path, signal));
  }

  /** The paths that may hold `needle`: all of them, if the source cannot tell. */
  sieve(paths: readonly string[], needle: Needle, signal: AbortSignal): Promise<readonly string[]> {
    return this.#attempt(
      this.#sieves,
      '',
      signal,
      async () => this.#source.sieve?.(paths, needle, signal) ?? paths,
    );
  }

  /** Opens anything but a folder for the time that `use` takes. `use` may be run again after a shortage. */
  withFile<Result>(
    path: string,
    signal: AbortSignal,
    use: (file: OpenFile) => Promise<Result>,
  ): Promise<Result> {
    return this.#attempt(this.#files, path, signal, async () => {
      const file = await this.#source.open(path, signal);
      try {
        if (file.stat.kind === 'directory') throw pathError('IS_A_DIRECTORY', path);
        const read: OpenFile['read'] = (buffer, position) => {
          throwIfCancelled(signal);
          return file.read(buffer, position, signal);
        };
        return await use({ stat: file.stat, read });
      } finally {
        try {
          await file.close();
        } catch {
          // Nothing was written, so what was read is good.
        }
      }
    });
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

  async #attempt<Result>(
    limiter: Limiter,
    path: string,
    signal: AbortSignal,
    operation: () => Promise<Result>,
  ): Promise<Result> {
    this.#underWay++;
    const turn = limiter.enter();
    try {
      if (turn) await turn;
      for (let retries = 0; ; retries++) {
        throwIfCancelled(signal);
        try {
          return await operation();
        } catch (error) {
          if (signal.aborted) throw cancelled();
          const delay = isExhaustion(error) ? RETRY_DELAYS_MS[retries] : undefined;
          if (delay === undefined) throw sourceError(error, path);
          // A signal of its own, because Node warns of a leak when many sleepers listen to one.
          await sleep(delay, undefined, { signal: AbortSignal.any([signal]) }).catch(() => undefined);
        }
      }
    } finally {
      limiter.leave();
      if (--this.#underWay === 0) for (const finish of this.#whenIdle) finish();
    }
  }
}
