// The one bulk way to the text of files, for readDocuments and for search. Small files are read ahead, by the disk's
// workers or else by single calls. A large one is read in its turn, and stays within the byte budget until it is taken.
import type { Unsupported } from '../api/data.ts';
import { onAbort } from '../api/on-abort.ts';
import { Semaphore } from '../api/semaphore.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { Pace, throwIfCancelled } from '../async/pace.ts';
import type { Project } from '../project/project.ts';
import type { Content, PlainContent } from '../source/content.ts';
import { isInterruption } from '../source/errors.ts';
import { readAhead } from './read-ahead.ts';
import { withContent, withContentUpTo } from './with-content.ts';

/** Half of the Reader's places, so that no other call waits behind files that hang. */
const FILES_IN_FLIGHT = 8;
/** The share of the budget of bytes that one file may have, to be read ahead by single calls. */
const FILE_SHARE = 1 / 64;
const MIN_BULK_CALLS = 2;
const MAX_BULK_CALLS = 8;

const placesByProject = new WeakMap<Project, Semaphore>();

/**
 * Runs a call that reads many files, in its turn. Each may hold about twice the budget of bytes, in its reply and in
 * what it has read ahead, so the heap decides how many run at once. The signal that `work` gets ends with the call.
 */
export async function asBulkCall<Reply>(
  project: Project,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<Reply>,
): Promise<Reply> {
  const { maxTextBytes, bytesInFlight } = project.heap;
  const fitting = Math.floor(maxTextBytes / (2 * bytesInFlight));
  const places =
    placesByProject.get(project) ??
    new Semaphore(Math.max(MIN_BULK_CALLS, Math.min(MAX_BULK_CALLS, fitting)));
  placesByProject.set(project, places);
  return places.run(outer, async () => {
    throwIfCancelled(outer);
    const ending = new AbortController();
    const stopListening = onAbort(outer, () => ending.abort());
    try {
      return await work(ending.signal);
    } finally {
      stopListening();
      ending.abort();
    }
  });
}

export interface BulkRead<Result extends object> {
  /** Paths, a round at a time. A result in place of a path needs no reading, and only keeps its place. */
  readonly rounds: AsyncIterable<readonly (string | Result)[]> | Iterable<readonly (string | Result)[]>;
  /** Whether it pays to start the workers. */
  readonly isLarge: boolean;
  /** Runs for several files at once. `isDirect` says that no link leads to the file. */
  decode(path: string, file: Content | PlainContent | Unsupported, isDirect: boolean): Promise<Result>;
  /** The result for a file that could not be read or decoded. */
  recover(path: string, error: unknown): Result;
  /** Gets the results one at a time and in order, and says whether it wants more. */
  take(result: Result): boolean | Promise<boolean>;
}

/** Call it inside `asBulkCall`. Says whether `take` wanted every result. */
export async function readMany<Result extends object>(
  project: Project,
  job: BulkRead<Result>,
  signal: AbortSignal,
): Promise<boolean> {
  const maxAheadBytes = project.heap.bytesInFlight * FILE_SHARE;
  const pace = new Pace(signal);

  function recover(path: string, error: unknown): Result {
    if (isInterruption(error)) throw error;
    return job.recover(path, error);
  }

  /** Gives the path back if the file is large. */
  async function prepare([item, file]: [string | Result, Content | PlainContent | undefined]) {
    if (typeof item !== 'string') return item;
    try {
      if (file) return await job.decode(item, file, true);
      const read = await withContentUpTo(maxAheadBytes, project, item, signal, async (small) => {
        while (pace.due) await pace.rest();
        return { result: await job.decode(item, small, false) };
      });
      return 'result' in read ? read.result : item;
    } catch (error) {
      return recover(item, error);
    }
  }

  async function takeLarge(path: string): Promise<boolean> {
    let taking: Promise<boolean> | undefined;
    try {
      return await withContent(project, path, signal, async (file) => {
        const result = await job.decode(path, file, false);
        return (taking = (async () => job.take(result))());
      });
    } catch (error) {
      // A failure of `take` is not the file's, and ends the call.
      return taking ?? job.take(recover(path, error));
    }
  }

  const files = readAhead(project, job.rounds, job.isLarge, signal);
  for await (const result of mapAhead(files, FILES_IN_FLIGHT, prepare)) {
    if (!(await (typeof result === 'string' ? takeLarge(result) : job.take(result)))) return false;
    if (pace.due) await pace.rest();
  }
  return true;
}
