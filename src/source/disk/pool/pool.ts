// The pool of worker threads that all sessions of the process share. A job is one task, such as `stat`, on a list of
// paths. Jobs are short, and parties are served in turn. Any job may come back unanswered, and is then done by single
// calls on Node's thread pool.
import { clearInterval, setImmediate, setInterval } from 'node:timers';
import { availableParallelism } from 'node:os';
import { ref, unref } from '../../../async/timers.ts';
import { messageOf } from '../../../api/errors.ts';
import { FairQueue, type Ticket } from '../../../scheduling/fair-queue.ts';
import { onAbort } from '../../../scheduling/on-abort.ts';
import type { Claimant } from '../../../scheduling/semaphore.ts';
import type { Job } from '../worker/tasks.ts';
import { Thread, type Request } from './thread.ts';

const MAX_WORKERS = 4;
/** With a second job at hand, a worker does not wait for the host's thread between two. */
const JOBS_PER_WORKER = 2;
const TICK_MS = 500;
/** A worker that is silent for so long is probably in a call that hangs. Another takes its place. */
const MAX_SILENT_TICKS = 4;
const MAX_HUNG_WORKERS = 8;
const IDLE_TICKS = 20;
const RETRY_AFTER_MS = 60_000;

export interface JobOptions extends Claimant {
  /** The index of the only worker that may take it, from 0 to `size - 1`. */
  readonly place?: number;
  /** It does not keep the process alive. */
  readonly inBackground?: boolean;
}

interface Queued extends Request, JobOptions {
  ticket?: Ticket<Queued>;
}

class Pool {
  readonly size = Math.min(MAX_WORKERS, availableParallelism());
  readonly #places = Array.from<Thread<Queued> | undefined>({ length: this.size });
  /** Workers that were replaced for being silent. Each may still answer its current job, and then ends. */
  readonly #hung = new Set<Thread<Queued>>();
  readonly #queue = new FairQueue<Queued>();
  #awaited = 0;
  #holds = 0;
  #idleTicks = 0;
  #ticker: ReturnType<typeof setInterval> | undefined;
  #isStarting = false;
  #failedAt: number | undefined;

  /** Whether someone waits for a job. */
  get isBusy(): boolean {
    return this.#awaited > 0;
  }

  get isReady(): boolean {
    return this.#places.some((thread) => thread?.isReady);
  }

  /** Starts the workers that are missing, and tells whether any is ready. */
  warmUp(): boolean {
    this.#idleTicks = 0;
    this.#ticker ??= unref(setInterval(() => this.#tick(), TICK_MS));
    if (!this.#isStarting) this.#startNext();
    return this.isReady;
  }

  run(job: Job, options: JobOptions): Promise<unknown[] | undefined> {
    const { signal, inBackground } = options;
    if (signal?.aborted) return Promise.resolve(undefined);
    this.warmUp();
    if (!inBackground) this.#countAwaited(1);
    return new Promise((resolve) => {
      let isSettled = false;
      const settle = (answers?: unknown[]): void => {
        if (isSettled) return;
        isSettled = true;
        release?.();
        if (queued.ticket) this.#queue.remove(queued.ticket);
        if (!inBackground) this.#countAwaited(-1);
        resolve(answers);
      };
      const queued: Queued = { ...options, job, settle };
      const release = signal && onAbort(signal, settle);
      queued.ticket = this.#queue.add(queued.party, queued);
      this.#dispatch();
    });
  }

  /** Keeps idle workers, and what is in their memory, until the returned function is called once. */
  hold(): () => void {
    this.#holds++;
    return () => {
      this.#holds--;
      this.#ticker ??= unref(setInterval(() => this.#tick(), TICK_MS));
    };
  }

  /** The workers never keep the process alive. The ticker does, while someone waits. */
  #countAwaited(change: number): void {
    this.#awaited += change;
    if (this.isBusy) ref(this.#ticker);
    else unref(this.#ticker);
  }

  get #canStart(): boolean {
    const hasFailed = this.#failedAt !== undefined && performance.now() < this.#failedAt + RETRY_AFTER_MS;
    return !hasFailed && this.#hung.size < MAX_HUNG_WORKERS;
  }

  /** Starting a thread takes this one a few milliseconds, so each gets its own turn of the event loop. */
  #startNext(): void {
    const place = this.#places.indexOf(undefined);
    this.#isStarting = place !== -1 && this.#canStart;
    if (!this.#isStarting) return;
    try {
      const thread: Thread<Queued> = new Thread({
        onFree: () => (this.#hung.has(thread) ? thread.stop() : this.#dispatch()),
        onOverrun: () => {
          if (this.#places[place] === thread) this.#replace(place, thread);
          thread.stop();
        },
        onEnd: (failure) => this.#ended(thread, failure),
      });
      this.#places[place] = thread;
    } catch (error) {
      this.#failed(error);
    }
    setImmediate(() => this.#startNext());
  }

  #ended(thread: Thread<Queued>, failure: unknown): void {
    this.#hung.delete(thread);
    const place = this.#places.indexOf(thread);
    if (place === -1) return;
    this.#places[place] = undefined;
    if (failure !== undefined) this.#failed(failure);
    if (!this.#queue.isEmpty) this.warmUp();
    this.#dispatch();
  }

  #failed(error: unknown): void {
    if (this.#failedAt === undefined) {
      const message = `prometeu-vfs cannot start its worker threads, so large projects are slower: ${messageOf(error)}`;
      process.emitWarning(message, { code: 'PROMETEU_VFS_NO_WORKERS' });
    }
    this.#failedAt = performance.now();
    this.#dispatch();
  }

  #dispatch(): void {
    // Every worker gets a first job before any gets a second.
    for (let held = 0; held < JOBS_PER_WORKER; held++) {
      for (const [at, thread] of this.#places.entries()) {
        if (!thread?.isReady || thread.requests.length !== held) continue;
        const queued = this.#queue.takeWhere(({ place = at }) => place === at);
        if (queued) thread.send(queued);
      }
    }
    if (this.#canStart) return;
    const hasNoWorker = ({ place }: Queued): boolean =>
      place === undefined ? this.#places.every((thread) => !thread) : !this.#places[place];
    for (let queued; (queued = this.#queue.takeWhere(hasNoWorker));) queued.settle(undefined);
  }

  #tick(): void {
    for (const [place, thread] of this.#places.entries()) {
      const isAwaited = thread && (!thread.isReady || thread.requests.length > 0);
      if (isAwaited) this.#idleTicks = 0;
      if (isAwaited && ++thread.silentTicks > MAX_SILENT_TICKS && thread.isReady)
        this.#replace(place, thread);
    }
    if (this.isBusy || ++this.#idleTicks < IDLE_TICKS) return;
    clearInterval(this.#ticker);
    this.#ticker = undefined;
    if (this.#holds > 0) return;
    for (const thread of this.#places) thread?.stop();
    this.#places.fill(undefined);
  }

  #replace(place: number, thread: Thread<Queued>): void {
    this.#places[place] = undefined;
    this.#hung.add(thread);
    for (const behind of thread.requests.splice(1)) behind.ticket = this.#queue.add(behind.party, behind);
    this.warmUp();
    this.#dispatch();
  }
}

export const pool = new Pool();
