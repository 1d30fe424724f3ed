// The one way to bound work that is under way, whether it is counted in calls, files or bytes.
import { cancelled } from '../api/errors.ts';
import { FairQueue, type Ticket } from './fair-queue.ts';
import { onAbort } from './on-abort.ts';
import { isConsumer, type PartyId } from './party.ts';

/** Gives back what was acquired. Calling it again does nothing. */
export type Release = () => void;

export interface Claimant {
  readonly party: PartyId;
  readonly signal?: AbortSignal | undefined;
}

export interface Size {
  readonly capacity: number;
  /** The most that one party may hold. Default: all. */
  readonly share?: number;
}

/** No party takes more than half. With fewer than four places, the consumers could leave none to the owner. */
export const forEachParty = (share: number): Size => ({ capacity: Math.max(4, 2 * share), share });

interface Waiter {
  readonly weight: number;
  readonly grant: (release: Release) => void;
}

/** A weight larger than the limit is admitted alone. */
const fits = (held: number, weight: number, limit: number): boolean => held === 0 || held + weight <= limit;

/** Serves parties in turn. The consumers together leave a quarter of the capacity to the owner. */
export class Semaphore {
  readonly #capacity: number;
  readonly #share: number;
  readonly #onIdle: (() => void) | undefined;
  readonly #waiters = new FairQueue<Waiter>();
  readonly #heldBy = new Map<PartyId, number>();
  #held = 0;
  #heldByConsumers = 0;

  constructor({ capacity, share = capacity }: Size, onIdle?: () => void) {
    this.#capacity = capacity;
    this.#share = share;
    this.#onIdle = onIdle;
  }

  /** Gives `undefined` if the caller might have to wait. */
  tryAcquire({ party }: Claimant, weight = 1): Release | undefined {
    const isFree = this.#waiters.isEmpty && fits(this.#held, weight, this.#capacity);
    return isFree && this.#isInShare(party, weight) && this.#sparesReserve(party, weight)
      ? this.#take(party, weight)
      : undefined;
  }

  /** Rejects with `CANCELLED` if `signal` aborts first. */
  acquire({ party, signal }: Claimant, weight = 1): Promise<Release> {
    return new Promise((resolve, reject) => {
      const grant = (release: Release): void => {
        stopListening?.();
        resolve(release);
      };
      const leave = (): void => {
        stopListening?.();
        this.#waiters.remove(ticket);
        reject(cancelled());
        this.#serve();
      };
      const stopListening = signal && onAbort(signal, leave);
      const ticket = this.#waiters.add(party, { weight, grant });
      if (signal?.aborted) leave();
      else this.#serve();
    });
  }

  /** Holds a place while `task` runs. If there is a place, `task` starts before this returns. */
  async run<Result>(claimant: Claimant, task: () => Promise<Result>, weight = 1): Promise<Result> {
    const release = this.tryAcquire(claimant, weight) ?? (await this.acquire(claimant, weight));
    try {
      return await task();
    } finally {
      release();
    }
  }

  #isInShare(party: PartyId, weight: number): boolean {
    return fits(this.#heldBy.get(party) ?? 0, weight, this.#share);
  }

  #sparesReserve(party: PartyId, weight: number): boolean {
    return !isConsumer(party) || fits(this.#heldByConsumers, weight, Math.ceil(this.#capacity * 0.75));
  }

  #take(party: PartyId, weight: number): Release {
    let isHeld = true;
    this.#count(party, weight);
    return () => {
      if (!isHeld) return;
      isHeld = false;
      this.#count(party, -weight);
      this.#serve();
    };
  }

  #count(party: PartyId, weight: number): void {
    const held = (this.#heldBy.get(party) ?? 0) + weight;
    if (held === 0) this.#heldBy.delete(party);
    else this.#heldBy.set(party, held);
    this.#held += weight;
    if (isConsumer(party)) this.#heldByConsumers += weight;
  }

  #nextWaiter(): Ticket<Waiter> | undefined {
    return this.#waiters
      .heads(({ party, item }) => this.#isInShare(party, item.weight))
      .find(({ party, item }) => this.#sparesReserve(party, item.weight));
  }

  #serve(): void {
    for (let next; !this.#waiters.isEmpty && (next = this.#nextWaiter());) {
      // Nobody passes a heavy waiter who is next, or it would never get its place.
      if (!fits(this.#held, next.item.weight, this.#capacity)) return;
      this.#waiters.take(next)?.grant(this.#take(next.party, next.item.weight));
    }
    if (this.#held === 0) this.#onIdle?.();
  }
}

/** A semaphore for each key, kept only while it is in use. */
export class KeyedSemaphore<Key> {
  readonly #sizeOf: (key: Key) => Size;
  readonly #semaphores = new Map<Key, Semaphore>();

  constructor(sizeOf: (key: Key) => Size) {
    this.#sizeOf = sizeOf;
  }

  /** Acquire it at once: an idle one is dropped. */
  of(key: Key): Semaphore {
    let semaphore = this.#semaphores.get(key);
    if (!semaphore) {
      semaphore = new Semaphore(this.#sizeOf(key), () => this.#semaphores.delete(key));
      this.#semaphores.set(key, semaphore);
    }
    return semaphore;
  }
}
