import { setImmediate } from 'node:timers/promises';

const TASKS_IN_A_SLICE = 256;

/** Runs small tasks in order, and lets the event loop turn after each slice of them, so that a burst is no stall. */
export class Slices {
  readonly #mayGoOn: () => boolean;
  /** The slices that have yet to begin, oldest first. */
  readonly #waiting: (() => void)[][] = [];
  #room = TASKS_IN_A_SLICE;
  #isResting = false;

  /** While `mayGoOn` says no, no task begins. Call `resume` when that may have changed. */
  constructor(mayGoOn: () => boolean = () => true) {
    this.#mayGoOn = mayGoOn;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** Runs `task` at once if it may, and the current slice has room. */
  add(task: () => void): void {
    if (this.#room > 0 && this.isEmpty && this.#mayGoOn()) {
      this.#room--;
      task();
      return;
    }
    const last = this.#waiting.at(-1);
    if (last && last.length < TASKS_IN_A_SLICE) last.push(task);
    else this.#waiting.push([task]);
    this.resume();
  }

  resume(): void {
    if (this.#isResting || this.isEmpty || !this.#mayGoOn()) return;
    this.#isResting = true;
    void setImmediate().then(() => {
      if (this.#mayGoOn()) {
        for (const task of this.#waiting[0] ?? []) task();
        const done = this.#waiting.shift()?.length ?? 0;
        this.#room = TASKS_IN_A_SLICE - done;
      }
      this.#isResting = false;
      this.resume();
    });
  }

  clear(): void {
    this.#waiting.length = 0;
  }
}
