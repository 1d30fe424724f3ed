// The `Watchdog` stops waiting for a source or a document handler that does not answer. An operation is overdue once it
// has taken `maxWaitMs`. One timer serves all operations, so one that ends in time costs neither a timer nor a
// listener.
import { ref, unref } from '../async/timers.ts';
import { cancelled } from '../api/errors.ts';

const TICK_MS = 100;

interface Watched {
  readonly signal: AbortSignal;
  readonly giveUp: (reason: Error) => void;
  /** Ticks and not the clock: time in which the host slept or was busy is not the source's fault. */
  ticks: number;
}

class Overdue extends Error {}

export const isOverdue = (error: unknown): boolean =>
  error instanceof Overdue || (error instanceof Error && error.cause instanceof Overdue);

export class Watchdog {
  readonly #maxWaitMs: number;
  readonly #tickMs: number;
  readonly #watched = new Set<Watched>();
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(maxWaitMs: number) {
    this.#maxWaitMs = maxWaitMs;
    this.#tickMs = Math.max(1, Math.min(TICK_MS, maxWaitMs / 4));
  }

  /**
   * Settles as `given` does, but rejects if that is overdue or keeps running after `signal` aborts. `abandon` then gets
   * the unfinished work.
   */
  watch<Result>(
    given: Result | PromiseLike<Result>,
    signal: AbortSignal,
    abandon?: (work: Promise<Result>) => void,
  ): Promise<Result> {
    const work = Promise.resolve(given);
    return new Promise((resolve, reject) => {
      const giveUp = (reason: Error): void => {
        end();
        abandon?.(work);
        reject(reason);
      };
      const watched = { signal, giveUp, ticks: 0 };
      const end = (): void => {
        this.#watched.delete(watched);
        if (this.#watched.size === 0) unref(this.#timer);
      };
      this.#watched.add(watched);
      // The global timer, so that maxWaitMs follows every fake clock.
      ref((this.#timer ??= globalThis.setInterval(() => this.#tick(), this.#tickMs)));
      work.then(end, end);
      work.then(resolve, reject);
    });
  }

  #tick(): void {
    for (const watched of this.#watched) {
      const waitedMs = watched.ticks++ * this.#tickMs;
      if (watched.signal.aborted && waitedMs > 0) watched.giveUp(cancelled());
      else if (waitedMs >= this.#maxWaitMs) {
        const limit = this.#maxWaitMs.toLocaleString('en');
        watched.giveUp(new Overdue(`there was no answer in ${limit} ms, which is the limit maxWaitMs`));
      }
    }
    if (this.#watched.size > 0) return;
    globalThis.clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
