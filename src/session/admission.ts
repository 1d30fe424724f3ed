// Decides when a call may start, by its method's row in the table.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { policyOf, queueOf, type MethodName } from '../api/methods.ts';
import type { HeapLimits } from '../project/heap.ts';
import { isConsumer } from '../scheduling/party.ts';
import { KeyedSemaphore, forEachParty, type Claimant, type Release } from '../scheduling/semaphore.ts';

export class Admission {
  readonly #queues: KeyedSemaphore<MethodName>;

  constructor({ isSmall }: HeapLimits) {
    this.#queues = new KeyedSemaphore((method) => {
      const { atOnce, reply } = policyOf(method);
      return forEachParty(isSmall && reply === 'texts' ? atOnce / 2 : atOnce);
    });
  }

  /** The call's place, or a promise of it. */
  admit(method: MethodName, path: string | undefined, claimant: Claimant): Release | Promise<Release> {
    const [isLong, isOwner] = [policyOf(method).kind === 'long', !isConsumer(claimant.party)];
    // A crowd of the owner's small calls on a file that hangs must not hold up its calls on other files.
    if (isOwner && !isLong) return () => undefined;
    const queue = this.#queues.of(queueOf(method));
    // Any number of refreshes of the whole tree share one scan.
    const weight = method === 'refresh' && path === '' ? 0 : 1;
    const free = queue.tryAcquire(claimant, weight);
    // A promise keeps a consumer's call behind those that have just been let in.
    if (free) return isOwner ? free : Promise.resolve(free);
    const place = queue.acquire(claimant, weight);
    // Many short computations, each started by the end of the last, would add up to one stall.
    return isLong ? place.then((release) => nextTurn(release)) : place;
  }
}
