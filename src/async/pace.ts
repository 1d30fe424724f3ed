import { setImmediate } from 'node:timers/promises';
import { cancelled } from '../api/errors.ts';

const SLICE_MS = 3;

export function throwIfCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw cancelled();
}

/** Keeps long work from stalling the event loop: `if (pace.due) await pace.rest()`. */
export class Pace {
  readonly #signal: AbortSignal;
  #deadline = performance.now() + SLICE_MS;
  #resting: Promise<void> | undefined;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  get due(): boolean {
    return performance.now() > this.#deadline;
  }

  /** Lets the event loop turn, and rejects if the work was cancelled meanwhile. */
  async rest(): Promise<void> {
    await (this.#resting ??= setImmediate().then(() => {
      this.#resting = undefined;
      this.#deadline = performance.now() + SLICE_MS;
    }));
    throwIfCancelled(this.#signal);
  }
}
