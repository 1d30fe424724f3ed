import { setImmediate } from 'node:timers/promises';
import { FairQueue } from '../scheduling/fair-queue.ts';
import { SESSION, type PartyId } from '../scheduling/party.ts';

const TASKS_IN_A_SLICE = 256;

/** Runs each party's small tasks in order, and lets the event loop turn after each slice, so that a burst is no stall. */
export class Slices {
  readonly #mayGoOn: () => boolean;
  #waiting = new FairQueue<() => void>();
  #tasksLeft = TASKS_IN_A_SLICE;
  #isResting = false;

  /** While `mayGoOn` says no, no task begins. Call `resume` when that may have changed. */
  constructor(mayGoOn: () => boolean = () => true) {
    this.#mayGoOn = mayGoOn;
  }

  get isEmpty(): boolean {
    return this.#waiting.isEmpty;
  }

  /** Runs `task` at once if it may, and the current slice is not full. */
  add(task: () => void, party: PartyId = SESSION): void {
    if (this.#tasksLeft > 0 && this.isEmpty && this.#mayGoOn()) {
      this.#tasksLeft--;
      task();
      return;
    }
    this.#waiting.add(party, task);
    this.resume();
  }

  resume(): void {
    if (this.#isResting || this.isEmpty || !this.#mayGoOn()) return;
    this.#isResting = true;
    void setImmediate().then(() => {
      this.#tasksLeft = TASKS_IN_A_SLICE;
      while (!this.isEmpty && this.#mayGoOn() && this.#tasksLeft-- > 0) this.#waiting.take()?.();
      this.#isResting = false;
      this.resume();
    });
  }

  clear(): void {
    this.#waiting = new FairQueue();
  }
}
