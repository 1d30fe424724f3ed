// A time slice is what one job may use of a worker. It is over after a fixed time, or when the answers reach a maximum
// weight, which measures the work that the host's thread will have in receiving them.
import { runWithin } from '../../time-limit.ts';
import { BlockingDisk } from './calls.ts';

/** Short, so that no job waits long for another. */
const SLICE_MS = 20;
/** About how many entries the host's thread can take in without a stall. */
const MAX_WEIGHT = 16_384;
/**
 * The time limit for a job's deferred answers. A job of full weight gets twice this. The pool replaces a worker after 2
 * s.
 */
const DEFERRED_MS = 100;
const MAX_DEFERRED_MS = 1000;

export type Answerer<Answer> = (path: string) => Answer;

/**
 * An answer that may take for ever to compute, such as a regular expression's. All of a job's run last, under one time
 * limit, since setting a limit costs as much as reading several files. They can be interrupted at any point, so they
 * must not open files.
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

  /** `answers` with the deferred ones worked out, or left unanswered once the time is up. */
  finish(answers: unknown[]): unknown[] {
    const isDeferred = (answer: unknown): answer is Deferred<unknown> => typeof answer === 'function';
    if (!answers.some(isDeferred)) return answers;
    const finished = answers.map((answer) => (isDeferred(answer) ? undefined : answer));
    const workOut = (): void => {
      for (const [index, answer] of answers.entries()) if (isDeferred(answer)) finished[index] = answer();
    };
    const timeoutMs = Math.min(MAX_DEFERRED_MS, DEFERRED_MS * (1 + this.#weight / MAX_WEIGHT));
    unlessItFails(() => runWithin(timeoutMs, workOut, () => new Error('The time is up')));
    return finished;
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
