// What all connections of this process hold together, since they share its memory. When it is full, those who have
// stopped reading are disconnected for the sake of those who wait.
import { onAbort } from '../scheduling/on-abort.ts';

/** A client has stopped reading when it has taken nothing for this long. */
const STALL_MS = 2000;

export interface Tenant {
  /** What it does when it has stopped reading and another needs its memory. */
  readonly evict: () => void;
}

/** Longest stalled first. */
const stalled = new Set<Tenant>();

class MemoryBudget {
  readonly #capacity: number;
  readonly #waiters = new Set<{ tenant: Tenant; wake: () => void }>();
  readonly #heldBy = new Map<Tenant, number>();
  #bytes = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** How much of it is taken. Above 1 it is full. */
  get load(): number {
    return this.#bytes / this.#capacity;
  }

  heldBy(tenant: Tenant): number {
    return this.#heldBy.get(tenant) ?? 0;
  }

  /** Counts bytes that exist already, or takes them off the count. */
  add(tenant: Tenant, bytes: number): void {
    // An evicted tenant's bytes were taken off at once.
    const held = Math.max(0, this.heldBy(tenant) + bytes);
    this.#bytes += held - this.heldBy(tenant);
    if (held > 0) this.#heldBy.set(tenant, held);
    else this.#heldBy.delete(tenant);
    if (this.load <= 1) for (const { wake } of this.#waiters) wake();
  }

  /** Resolves when it is not full, or `signal` aborts. */
  vacancy(tenant: Tenant, signal: AbortSignal): Promise<void> {
    if (this.load <= 1 || signal.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        this.#waiters.delete(waiter);
        stopListening();
        resolve();
      };
      const waiter = { tenant, wake };
      const stopListening = onAbort(signal, wake);
      this.#waiters.add(waiter);
      this.evictStalled();
    });
  }

  #isWantedFrom(tenant: Tenant): boolean {
    for (const waiter of this.#waiters) if (waiter.tenant !== tenant) return true;
    return false;
  }

  evictStalled(): void {
    for (const tenant of stalled) {
      if (this.load <= 1) return;
      if (this.heldBy(tenant) === 0 || !this.#isWantedFrom(tenant)) continue;
      stalled.delete(tenant);
      tenant.evict();
      for (const budget of BUDGETS) budget.add(tenant, -Infinity);
    }
  }
}

/** Replies that have not left. They are bytes outside the heap. */
export const unreadReplies = new MemoryBudget(192 * 2 ** 20);
/** Requests whose replies have not left. They are on the heap. */
export const openRequests = new MemoryBudget(48 * 2 ** 20);
const BUDGETS = [unreadReplies, openRequests];

/** Gives the function to call whenever a reply begins to leave, moves on, or has left. */
export function watchReader(tenant: Tenant): (isLeaving: boolean) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stall = (): void => {
    stalled.add(tenant);
    for (const budget of BUDGETS) budget.evictStalled();
  };
  return (isLeaving) => {
    clearTimeout(timer);
    stalled.delete(tenant);
    if (isLeaving) timer = setTimeout(stall, STALL_MS);
  };
}
