// Narrows a search on worker threads, where blocking reads cost a tenth of what the thread pool's do. The workers
// live for one call. If they cannot run, nothing is ruled out, and the search is slower but the same.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Limiter } from '../async/limiter.ts';
import { onAbort } from '../async/on-abort.ts';
import type { Needle } from './port.ts';

export interface SieveJob {
  /** The real root, ending in a separator. */
  readonly prefix: string;
  /** Joined by NUL: one string crosses to a thread much faster than many. */
  readonly paths: string;
  readonly needle: Needle;
  /** Shared: the index of the next path that no worker has taken. */
  readonly next: Int32Array;
  /** Shared: 1 for each path that cannot match. */
  readonly ruledOut: Uint8Array;
}

/** Fewer files than this are read in less time than a thread takes to start. */
const MIN_FILES = 300;
const MAX_WORKERS = 4;

const oneAtATime = new Limiter(1);

const runWorker = (job: SieveJob): Promise<unknown> =>
  new Promise((resolve) => {
    new Worker(new URL('./disk-sieve-worker.js', import.meta.url), { workerData: job, execArgv: [] })
      .on('error', () => undefined)
      .on('exit', resolve);
  }).catch(() => undefined);

export async function sieve(
  prefix: string,
  paths: readonly string[],
  needle: Needle,
  signal?: AbortSignal,
): Promise<readonly string[]> {
  if (paths.length < MIN_FILES) return paths;
  const next = new Int32Array(new SharedArrayBuffer(4));
  const ruledOut = new Uint8Array(new SharedArrayBuffer(paths.length));
  const job = { prefix, paths: paths.join('\0'), needle, next, ruledOut };
  const release = signal && onAbort(signal, () => Atomics.store(next, 0, paths.length));
  await oneAtATime.enter();
  try {
    const count = signal?.aborted ? 0 : Math.min(MAX_WORKERS, availableParallelism());
    await Promise.all(Array.from({ length: count }, () => runWorker(job)));
  } finally {
    oneAtATime.leave();
    release?.();
  }
  return paths.filter((_, index) => ruledOut[index] === 0);
}
