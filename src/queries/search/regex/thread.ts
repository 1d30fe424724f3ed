// Runs the regular expression of one search on a thread, and decides how long it may take.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { VfsError, messageOf, quote } from '../../../api/errors.ts';
import { throwIfCancelled } from '../../../async/pace.ts';
import type { RegexPattern } from '../../../matching/pattern.ts';
import { answererFor, type ScanProgress, type Request } from '../../../matching/regex/answerer.ts';
import { ADVICE, MS_PER_UNIT, SPARE_MS } from '../../../matching/regex/limits.ts';
import { WORKER_CODE } from '../../../source/disk/worker/code.js';
import { systemCodeOf } from '../../../source/errors.ts';
import { PatternThread } from '../../pattern-thread.ts';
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
  #thread: PatternThread<Request, ScanProgress> | undefined;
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
      this.#answer ??= await this.#start();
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
    await this.#thread?.close();
  }

  async #start(): Promise<Answer> {
    const data = { pattern: this.#pattern };
    const thread = await PatternThread.start<Request, ScanProgress>(WORKER_CODE, data, this.#signal);
    if (!thread) return this.#withoutThread();
    this.#thread = thread;
    return (request, path) =>
      thread.ask(request, { timeoutMs: this.#allowanceMs, tooSlow: () => overLimit(path, 'takes too long') });
  }

  #withoutThread(): Answer {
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
}
