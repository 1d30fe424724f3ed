import { cancelled } from '../api/errors.ts';
import { nextTurn } from '../scheduling/next-turn.ts';

const SLICE_MS = 3;

/** Keeps an update from stalling the event loop, as the session's `Pace` does, but without Node's timers. */
export class Pace {
  readonly signal: AbortSignal | undefined;
  #deadline = performance.now() + SLICE_MS;

  constructor(signal: AbortSignal | undefined) {
    this.signal = signal;
  }

  get due(): boolean {
    return performance.now() > this.#deadline;
  }

  async rest(): Promise<void> {
    await nextTurn();
    this.#deadline = performance.now() + SLICE_MS;
    this.throwIfCancelled();
  }

  async each<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Promise<void> {
    for (const item of items) {
      visit(item);
      if (this.due) await this.rest();
    }
  }

  throwIfCancelled(): void {
    if (this.signal?.aborted) throw cancelled();
  }
}
