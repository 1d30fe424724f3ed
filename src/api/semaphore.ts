// The one way to bound work that is under way, whether it is counted in calls, files or bytes.
import { cancelled } from './errors.ts';
import { onAbort } from './on-abort.ts';

/** Gives back what was acquired. Calling it again does nothing. */
export type Release = () => void;

interface Waiter {
  readonly weight: number;
  /** Absent once the waiter has been cancelled. */
  grant?: (release: Release) => void;
  next?: Waiter;
}

/** Admits callers oldest first. A weight larger than the capacity is admitted alone. */
export class Semaphore {
  readonly #capacity: number;
  readonly #onIdle: (() => void) | undefined;
  #held = 0;
  #oldest: Waiter | undefined;
  #newest: Waiter | undefined;

  constructor(capacity: number, onIdle?: () => void) {
    this.#capacity = capacity;
    this.#onIdle = onIdle;
  }

  /** Gives `undefined` if the caller would have to wait. */
  tryAcquire(weight = 1): Release | undefined {
    return !this.#oldest && this.#fits(weight) ? this.#take(weight) : undefined;
  }

  /** Rejects with `CANCELLED` if `signal` aborts first. */
  acquire(signal: AbortSignal | undefined, weight = 1): Promise<Release> {
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { weight };
      const leave = (): void => {
        stopListening?.();
        waiter.grant = undefined;
        reject(cancelled());
        this.#serve();
      };
      const stopListening = signal && onAbort(signal, leave);
      waiter.grant = (release) => {
        stopListening?.();
        resolve(release);
      };
      if (this.#newest) this.#newest.next = waiter;
      else this.#oldest = waiter;
      this.#newest = waiter;
      if (signal?.aborted) leave();
      else this.#serve();
    });
  }

  /** Holds a place while `task` runs. If there is a place, `task` starts before this returns. */
  async run<Result>(signal: AbortSignal | undefined, task: () => Promise<Result>): Promise<Result> {
    const release = this.tryAcquire() ?? (await this.acquire(signal));
    try {
      return await task();
    } finally {
      release();
    }
  }

  #fits(weight: number): boolean {
    return this.#held === 0 || this.#held + weight <= this.#capacity;
  }

  #take(weight: number): Release {
    let isHeld = true;
    this.#held += weight;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      this.#held -= weight;
      this.#serve();
    };
  }

  #serve(): void {
    for (; this.#oldest; this.#oldest = this.#oldest.next) {
      const { weight, grant } = this.#oldest;
      if (grant && !this.#fits(weight)) return;
      grant?.(this.#take(weight));
    }
    this.#newest = undefined;
    if (this.#held === 0) this.#onIdle?.();
  }
}

/** A semaphore for each key, kept only while it is in use. */
export class KeyedSemaphore<Key> {
  readonly #capacityOf: (key: Key) => number;
  readonly #semaphores = new Map<Key, Semaphore>();

  constructor(capacity: number | ((key: Key) => number)) {
    this.#capacityOf = typeof capacity === 'number' ? () => capacity : capacity;
  }

  acquire(key: Key, signal: AbortSignal | undefined): Promise<Release> {
    return this.#semaphoreOf(key).acquire(signal);
  }

  run<Result>(key: Key, signal: AbortSignal | undefined, task: () => Promise<Result>): Promise<Result> {
    return this.#semaphoreOf(key).run(signal, task);
  }

  #semaphoreOf(key: Key): Semaphore {
    let semaphore = this.#semaphores.get(key);
    if (!semaphore) {
      semaphore = new Semaphore(this.#capacityOf(key), () => this.#semaphores.delete(key));
      this.#semaphores.set(key, semaphore);
    }
    return semaphore;
  }
}
