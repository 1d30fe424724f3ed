// A time slice is what one job may use of a worker. It is over after a fixed time, or when the answers reach a maximum
// weight, which measures the work that the host's thread will have in receiving them.
import { BlockingDisk } from './calls.ts';

/** Short, so that no job waits long for another. */
const SLICE_MS = 20;
/** About how many entries the host's thread can take in without a stall. */
const MAX_WEIGHT = 16_384;
/** The time limit for a job's deferred answers. A job of full weight gets twice this. */
const DEFERRED_MS = 250;
const MAX_DEFERRED_MS = 1000;

export type Answerer<Answer> = (path: string) => Answer;

/**
 * An answer that may take for ever to compute, such as a regular expression's. All of a job's run last, under one time
 * limit, after which the pool ends the worker. A timeout of node:vm would spare the worker, but it aborts the process
 * when descriptors run out.
 */
export type Deferred<Answer> = () => Answer;

/** Paths that the job does not reach in its slice are asked for again. */
export class TimeSlice {
  readonly disk: BlockingDisk;
  readonly #end = performance.now() + SLICE_MS;
  #weight = 0;

  constructor(root: string) {
    this.disk = new BlockingDisk(root);
  }

  get isOver(): boolean {
    return this.#weight > MAX_WEIGHT || performance.now() > this.#end;
  }

  addWeight(entries: number): void {
    this.#weight += entries;
  }

  /**
   * Uses up a fraction of the slice, for a task that counts something else, such as bytes. The slice is over above 1.
   */
  fill(share: number): void {
    this.#weight += Math.ceil(share * MAX_WEIGHT);
  }

  /** `answers` with the deferred ones worked out. Before that, `askForLimit` is told how long they may take. */
  finish(answers: unknown[], askForLimit: (timeoutMs: number) => void): unknown[] {
    const isDeferred = (answer: unknown): answer is Deferred<unknown> => typeof answer === 'function';
    if (!answers.some(isDeferred)) return answers;
    askForLimit(Math.min(MAX_DEFERRED_MS, DEFERRED_MS * (1 + this.#weight / MAX_WEIGHT)));
    return answers.map((answer) => (isDeferred(answer) ? unlessItFails(answer) : answer));
  }
}

/** A worker reports no errors. The single call that follows meets the same one, and knows what it means. */
export function unlessItFails<Answer>(work: () => Answer): Answer | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
