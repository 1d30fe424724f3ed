// The one bulk way to the text of files, for readDocuments and for search. Small files are read ahead, by the disk's
// workers or else by single calls. A large one is read only when it is next, and stays within the byte budget until it is taken.
import type { Unsupported } from '../api/data.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { Pace } from '../async/pace.ts';
import type { Project } from '../project/project.ts';
import { inScope, type Call } from '../source/call.ts';
import type { Content } from '../source/content.ts';
import type { PlainContent } from '../source/shortcuts.ts';
import { isInterruption } from '../source/errors.ts';
import { readAhead, type Files } from './read-ahead.ts';
import { withContent, withContentUpTo } from './with-content.ts';

const FILES_IN_FLIGHT = 8;
/** The share of the call's bytes that one file may have, to be read ahead by single calls. */
const FILE_SHARE = 1 / 64;

/** What `work` is still reading ahead when it has its reply is cancelled. */
export const asBulkCall = <Value>(call: Call, work: (call: Call) => Promise<Value>): Promise<Value> =>
  inScope({ ...call, isBulk: true }, work);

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
  call: Call,
): Promise<boolean> {
  const maxAheadBytes = project.heap.bytesPerCall * FILE_SHARE;
  const pace = new Pace(call.signal);

  function recover(path: string, error: unknown): Result {
    if (isInterruption(error)) throw error;
    return job.recover(path, error);
  }

  /** Gives the path back if the file is large. */
  async function prepare([item, file]: [string | Result, Content | PlainContent | undefined]) {
    if (typeof item !== 'string') return item;
    try {
      if (file) return await job.decode(item, file, true);
      const read = await withContentUpTo(maxAheadBytes, project, item, call, async (small) => {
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
      return await withContent(project, path, call, async (file) => {
        const result = await job.decode(path, file, false);
        return (taking = (async () => job.take(result))());
      });
    } catch (error) {
      // A failure of `take` is not the file's, and ends the call.
      return taking ?? job.take(recover(path, error));
    }
  }

  for await (const result of mapAhead(readAhead(project, job, call), FILES_IN_FLIGHT, prepare)) {
    if (!(await (typeof result === 'string' ? takeLarge(result) : job.take(result)))) return false;
    if (pace.due) await pace.rest();
  }
  return true;
}
