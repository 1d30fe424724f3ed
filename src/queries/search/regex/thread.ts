// The thread on which one search runs its regular expression. A pattern as short as (a+)+$ can backtrack for years,
// and a thread is the one place where that stalls nobody and can be stopped.
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { VfsError, cancelled, messageOf, quote } from '../../../api/errors.ts';
import { throwIfCancelled } from '../../../async/pace.ts';
import { onAbort } from '../../../scheduling/on-abort.ts';
import type { RegexPattern } from '../../../matching/pattern.ts';
import { answererFor, type ScanProgress, type Request } from '../../../matching/regex/answerer.ts';
import { ADVICE, MS_PER_UNIT, SPARE_MS } from '../../../matching/regex/limits.ts';
import { WORKER_CODE } from '../../../source/disk/worker/code.js';
import { systemCodeOf } from '../../../source/errors.ts';
import { runWithin } from '../../../source/time-limit.ts';

/** Where the host allows no threads, how long one request may hold up its own. */
const MAX_STALL_MS = 200;

type Answer = (request: Request, path: string) => ScanProgress | Promise<ScanProgress>;

const overLimit = (path: string, what: string): VfsError =>
  new VfsError(
    'LIMIT_EXCEEDED',
    `The regular expression ${what} in ${quote(path)}. ${ADVICE}, or leave the file out`,
    { path },
  );

function threadError(cause: unknown, path: string): VfsError {
  if (cause instanceof RangeError || systemCodeOf(cause) === 'ERR_WORKER_OUT_OF_MEMORY')
    return overLimit(path, 'needs too much memory');
  const message = `The regular expression could not be run: ${messageOf(cause)}`;
  return new VfsError('IO_ERROR', message, { cause });
}

/** Starts at the first request, and takes one request at a time. */
export class RegexThread {
  readonly #pattern: RegexPattern;
  readonly #signal: AbortSignal;
  #worker: Worker | undefined;
  #answer: Answer | undefined;
  #allowanceMs = SPARE_MS;
  #failure: VfsError | undefined;

  constructor(pattern: RegexPattern, signal: AbortSignal) {
    this.#pattern = pattern;
    this.#signal = signal;
  }

  async ask(request: Request, path: string): Promise<ScanProgress> {
    throwIfCancelled(this.#signal);
    if (this.#failure) throw this.#failure;
    try {
      this.#answer ??= await this.#start(path).catch(() => this.#withoutThread());
      this.#allowanceMs += (request?.text.length ?? 0) * MS_PER_UNIT;
      const reply = await this.#answer(request, path);
      this.#allowanceMs -= reply.spentMs;
      // Time saved is not carried on, or a large project would put off the refusal for minutes.
      if (reply.isCaughtUp) this.#allowanceMs = Math.min(this.#allowanceMs, SPARE_MS);
      return reply;
    } catch (error) {
      this.#failure = error instanceof VfsError ? error : threadError(error, path);
      await this.close();
      throw this.#failure;
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  async #start(path: string): Promise<Answer> {
    // The host's flags and preloaded modules are not for this thread.
    const env = { SystemRoot: process.env.SystemRoot };
    const worker = new Worker(WORKER_CODE, {
      eval: true,
      workerData: { pattern: this.#pattern },
      execArgv: [],
      env,
    });
    // An error that comes after its request was given up must not reach the host.
    this.#worker = worker.on('error', () => undefined);
    await this.#nextMessage(worker, path);
    return (request, file) => {
      worker.postMessage(request);
      return this.#nextMessage(worker, file, this.#allowanceMs) as Promise<ScanProgress>;
    };
  }

  #withoutThread(): Answer {
    throwIfCancelled(this.#signal);
    const answer = answererFor(this.#pattern);
    return async (request, path) => {
      await nextTurn();
      const timeoutMs = Math.max(1, Math.min(MAX_STALL_MS, this.#allowanceMs));
      return runWithin(
        timeoutMs,
        () => answer(request),
        () => overLimit(path, 'takes too long'),
      );
    };
  }

  async #nextMessage(worker: Worker, path: string, timeoutMs?: number): Promise<unknown> {
    let fail: (error: Error) => void = () => undefined;
    const message = new Promise((resolve, reject) => {
      worker.once('message', resolve).once('error', (fail = reject));
    });
    const release = onAbort(this.#signal, () => fail(cancelled()));
    // If it was the host that was busy, the reply is waiting, and arrives before an immediate.
    const giveUp = (): unknown => setImmediate(() => fail(overLimit(path, 'takes too long')));
    const timer = timeoutMs === undefined ? undefined : setTimeout(giveUp, Math.max(0, timeoutMs));
    try {
      return await message;
    } finally {
      clearTimeout(timer);
      release();
      worker.off('error', fail);
    }
  }
}
