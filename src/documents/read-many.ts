// The one bulk way to the text of files, for readDocuments and for search. Small files are read ahead, by the disk's
// workers or else by single calls. A large one is read in its turn, and stays within the byte budget until it is taken.
import type { Unsupported } from '../api/data.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { Semaphore } from '../scheduling/semaphore.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { Pace, throwIfCancelled } from '../async/pace.ts';
import type { Project } from '../project/project.ts';
import type { Content, PlainContent } from '../source/content.ts';
import { isInterruption } from '../source/errors.ts';
import { bulkSignals } from '../source/hung-folders.ts';
import { readAhead, type Files } from './read-ahead.ts';
import { withContent, withContentUpTo } from './with-content.ts';

/** Of one call, and of all together. The Reader has more places, so a single read never waits behind files that hang. */
const FILES_IN_FLIGHT = 8;
const ALL_FILES_IN_FLIGHT = 12;
/** The share of the budget of bytes that one file may have, to be read ahead by single calls. */
const FILE_SHARE = 1 / 64;
const MIN_BULK_CALLS = 2;
const MAX_BULK_CALLS = 8;

interface Places {
  readonly calls: Semaphore;
  readonly files: Semaphore;
}

const placesByProject = new WeakMap<Project, Places>();

function placesOf(project: Project): Places {
  // A call may hold about twice the budget of bytes, in its reply and in what it has read ahead.
  const fitting = Math.floor(project.heap.maxTextBytes / (2 * project.heap.bytesInFlight));
  const places = placesByProject.get(project) ?? {
    calls: new Semaphore(Math.max(MIN_BULK_CALLS, Math.min(MAX_BULK_CALLS, fitting))),
    files: new Semaphore(ALL_FILES_IN_FLIGHT),
  };
  placesByProject.set(project, places);
  return places;
}

/** Runs a call that reads many files, in its turn. The signal that `work` gets ends with the call. */
export function asBulkCall<Reply>(
  project: Project,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<Reply>,
): Promise<Reply> {
  return placesOf(project).calls.run({ party: 'owner', signal: outer }, async () => {
    throwIfCancelled(outer);
    const ending = new AbortController();
    bulkSignals.add(ending.signal);
    const stopListening = onAbort(outer, () => ending.abort());
    try {
      return await work(ending.signal);
    } finally {
      stopListening();
      ending.abort();
    }
  });
}

export interface BulkRead<Result extends object> extends Files<string | Result> {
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
  const { files } = placesOf(project);

  function recover(path: string, error: unknown): Result {
    if (isInterruption(error)) throw error;
    return job.recover(path, error);
  }

  /** Gives the path back if the file is large. */
  async function prepare([item, file]: [string | Result, Content | PlainContent | undefined]) {
    if (typeof item !== 'string') return item;
    try {
      if (file) return await job.decode(item, file, true);
      const read = await files.run({ party: 'owner', signal }, () =>
        withContentUpTo(maxAheadBytes, project, item, signal, async (small) => {
          while (pace.due) await pace.rest();
          return { result: await job.decode(item, small, false) };
        }),
      );
      return 'result' in read ? read.result : item;
    } catch (error) {
      return recover(item, error);
    }
  }

  async function takeLarge(path: string): Promise<boolean> {
    let taking: Promise<boolean> | undefined;
    try {
      return await files.run({ party: 'owner', signal }, () =>
        withContent(project, path, signal, async (file) => {
          const result = await job.decode(path, file, false);
          return (taking = (async () => job.take(result))());
        }),
      );
    } catch (error) {
      // A failure of `take` is not the file's, and ends the call.
      return taking ?? job.take(recover(path, error));
    }
  }

  for await (const result of mapAhead(readAhead(project, job, signal), FILES_IN_FLIGHT, prepare)) {
    if (!(await (typeof result === 'string' ? takeLarge(result) : job.take(result)))) return false;
    if (pace.due) await pace.rest();
  }
  return true;
}
