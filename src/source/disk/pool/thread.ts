// One worker, as the pool sees it.
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { Worker } from 'node:worker_threads';
import { WORKER_CODE } from '../worker/code.js';
import type { Job } from '../worker/tasks.ts';

/** Jobs leave only short-lived garbage, and V8 would let the space for it grow to 48 MB in each worker. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

export interface Request {
  readonly job: Job;
  /** `undefined` if no worker could answer. */
  readonly settle: (answers: unknown[] | undefined) => void;
}

export interface ThreadEvents {
  /** It is ready, or has answered. */
  onFree(): void;
  /** Its job has passed the time limit that it asked for, and may never end. */
  onOverrun(): void;
  /** `failure` is why it could not start, if it never did. */
  onEnd(failure: unknown): void;
}

export class Thread<Sent extends Request> {
  /** Oldest first, which is the order of the answers. */
  readonly requests: Sent[] = [];
  isReady = false;
  /** For the pool to count up. Any answer sets it back. */
  silentTicks = 0;
  readonly #worker: Worker;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Throws where the host allows no workers. */
  constructor(events: ThreadEvents) {
    // It gets none of the host's flags, preloaded modules or output streams.
    const env = { SystemRoot: process.env.SystemRoot };
    this.#worker = new Worker(WORKER_CODE, {
      eval: true,
      execArgv: [],
      env,
      stdout: true,
      stderr: true,
      resourceLimits: RESOURCE_LIMITS,
    });
    // Not an error: its stack would keep the scan that started this worker alive, and with it a whole tree.
    let failure: unknown = 'it ended at once';
    this.#worker
      .on('message', (message: unknown[] | number) => {
        if (typeof message === 'number') {
          this.#limit(message, events);
          return;
        }
        clearTimeout(this.#timer);
        if (this.isReady) this.requests.shift()?.settle(message);
        this.isReady = true;
        this.silentTicks = 0;
        events.onFree();
      })
      .on('messageerror', () => this.stop())
      .on('error', (error) => (failure = error))
      .on('exit', () => {
        clearTimeout(this.#timer);
        for (const request of this.requests.splice(0)) request.settle(undefined);
        events.onEnd(this.isReady ? undefined : failure);
      })
      .unref();
  }

  send(request: Sent): void {
    if (this.requests.push(request) === 1) this.silentTicks = 0;
    this.#worker.postMessage(request.job);
  }

  /** One that is inside a system call ends when that returns. */
  stop(): void {
    void this.#worker.terminate();
    // terminate() has made it keep the process alive.
    this.#worker.unref();
  }

  #limit(timeoutMs: number, events: ThreadEvents): void {
    const [request] = this.requests;
    // If it was the host that was busy, the answer is waiting, and arrives before an immediate.
    const check = (): unknown => setImmediate(() => this.requests[0] === request && events.onOverrun());
    this.#timer = setTimeout(check, timeoutMs);
  }
}
