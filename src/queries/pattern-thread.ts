// A thread for the patterns of one call. One as short as (a+)+$ or *(*).png can backtrack for years, and a thread is
// the one place where that stalls nobody and can be stopped.
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { Worker } from 'node:worker_threads';
import { cancelled } from '../api/errors.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { systemCodeOf } from '../source/errors.ts';

export interface TimeLimit {
  readonly timeoutMs: number;
  readonly tooSlow: () => Error;
}

/** Its script says when it is ready, and then replies to one request at a time. */
export class PatternThread<Request, Answer> {
  readonly #worker: Worker;
  readonly #signal: AbortSignal;

  private constructor(worker: Worker, signal: AbortSignal) {
    // An error that comes after its request was given up must not reach the host.
    this.#worker = worker.on('error', () => undefined);
    this.#signal = signal;
  }

  /** Gives `undefined` where the host forbids threads. Rejects if this one fails, as it does without descriptors. */
  static async start<Request, Answer>(
    code: string,
    workerData: object,
    signal: AbortSignal,
  ): Promise<PatternThread<Request, Answer> | undefined> {
    let thread: PatternThread<Request, Answer>;
    try {
      // It gets none of the host's flags, preloaded modules or output streams.
      const env = { SystemRoot: process.env.SystemRoot };
      const options = { eval: true, workerData, execArgv: [], env, stdout: true, stderr: true };
      thread = new PatternThread(new Worker(code, options), signal);
    } catch (error) {
      if (systemCodeOf(error) === 'ERR_WORKER_INIT_FAILED') throw error;
      return undefined;
    }
    try {
      await thread.#nextMessage();
      return thread;
    } catch (error) {
      await thread.close();
      throw error;
    }
  }

  /** After a rejection, the thread is only good for closing. */
  ask(request: Request, limit: TimeLimit): Promise<Answer> {
    this.#worker.postMessage(request);
    return this.#nextMessage(limit) as Promise<Answer>;
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }

  async #nextMessage(limit?: TimeLimit): Promise<unknown> {
    if (this.#signal.aborted) throw cancelled();
    let fail: (error: Error) => void = () => undefined;
    const message = new Promise((resolve, reject) => {
      this.#worker.once('message', resolve).once('error', (fail = reject));
    });
    const release = onAbort(this.#signal, () => fail(cancelled()));
    // If it was the host that was busy, the reply is waiting, and arrives before an immediate.
    const timer =
      limit && setTimeout(() => setImmediate(() => fail(limit.tooSlow())), Math.max(0, limit.timeoutMs));
    try {
      return await message;
    } finally {
      clearTimeout(timer);
      release();
      this.#worker.off('error', fail);
    }
  }
}
