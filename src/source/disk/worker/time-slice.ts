import { runWithin } from '../../time-limit.ts';
import { BlockingDisk } from './calls.ts';

/** Short, so that no job waits long for another. */
const SLICE_MS = 20;
/** About how many entries the host's thread can take in without a stall. */
const MAX_WEIGHT = 16_384;
/** For the deferred answers of a job, and as much again for a full one. The pool replaces a worker after 2 s. */
const DEFERRED_MS = 100;
const MAX_DEFERRED_MS = 1000;

export type Answerer<Answer> = (path: string) => Answer;

/**
 * An answer whose work may never end, as a regular expression's. Those of one job run last, under one time limit, since
 * a limit costs as much as reading several files. They are broken off at any point, so they must open nothing.
 */
export type Deferred<Answer> = () => Answer;

/** One job's time on a worker. What it does not reach is asked for again. */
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

  /** For a task with a measure of its own. The time slice is over when the shares add up to more than 1. */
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
