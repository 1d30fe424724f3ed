// Many documents in one call, each read now and none kept.
import type { DocumentBatch, FailedRead, OpenResult } from '../api/data.ts';
import { nameOf, parentOf } from '../api/entries.ts';
import { abridged, asVfsError } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { batches, mapAhead } from '../async/map-ahead.ts';
import { Pace } from '../async/pace.ts';
import { asBulkCall, readMany } from '../documents/read-many.ts';
import { toDocument } from '../documents/read.ts';
import { joinPath, toProjectPath } from '../paths.ts';
import { cachingFinder } from '../project/declarations/find.ts';
import { absentUnlessInterrupted, isInterruption } from '../source/errors.ts';
import { LARGE_JOB } from '../source/large-job.ts';
import { settleSpelling } from '../tree/spelling.ts';
import { checkPathCount, type QueryContext } from './context.ts';

const MAX_REPLY_BYTES = 16 * 2 ** 20;
const PATHS_PER_ROUND = 256;
const LOOKUPS_IN_FLIGHT = 8;

type Result = OpenResult | FailedRead;

function failed(path: string, error: unknown): FailedRead {
  if (isInterruption(error)) throw error;
  const { code, message } = asVfsError(error);
  return { status: 'failed', path: abridged(path), code, message };
}

/** As `settleSpelling`. Until there is a tree, one listing of a folder answers for all its files. */
function spellerOfMany({ project: { reader }, snapshot, call }: QueryContext, isLarge: boolean) {
  const settle = (path: string): string | Promise<string> =>
    settleSpelling(reader, snapshot?.root, path, call);
  if (snapshot || !isLarge) return settle;
  async function list(written: string): Promise<{ folder: string; names: Set<string> }> {
    const folder = await settle(written);
    const entries = await reader.readDirectory(await reader.resolve(folder, call), call);
    return { folder, names: new Set(entries.map(({ name }) => name)) };
  }
  const listings = new Map<string, Promise<Awaited<ReturnType<typeof list>> | undefined>>();
  return async (path: string): Promise<string> => {
    const [written, name] = [parentOf(path), nameOf(path)];
    if (!listings.has(written)) listings.set(written, list(written).catch(absentUnlessInterrupted));
    const listing = await listings.get(written);
    return listing?.names.has(name) ? joinPath(listing.folder, name) : settle(path);
  };
}

/** The paths as the session spells them, with a failure in place of each that is not valid. */
async function* spelled(context: QueryContext, paths: readonly string[], isLarge: boolean) {
  const spell = spellerOfMany(context, isLarge);
  const pace = new Pace(context.call.signal);
  async function check(written: string): Promise<string | Result> {
    if (pace.due) await pace.rest();
    let path = written;
    try {
      path = toProjectPath(written, context.project.locations);
      return await spell(path);
    } catch (error) {
      return failed(path, error);
    }
  }
  for (const part of batches(paths, PATHS_PER_ROUND)) {
    const round: (string | Result)[] = [];
    for await (const item of mapAhead(part, LOOKUPS_IN_FLIGHT, check)) round.push(item);
    yield round;
  }
}

export async function readDocuments(
  context: QueryContext,
  { paths }: Params<'readDocuments'>,
): Promise<DocumentBatch> {
  checkPathCount('readDocuments', paths);
  const { project, history } = context;
  const isLarge = paths.length >= LARGE_JOB.filesToRead;
  const results: Result[] = [];
  let bytesLeft = Math.min(MAX_REPLY_BYTES, project.heap.bytesInFlight);
  await asBulkCall(context.call, (call) => {
    const findDeclarations = cachingFinder(project, call);
    return readMany<Result>(
      project,
      {
        rounds: spelled({ ...context, call }, paths, isLarge),
        count: paths.length,
        wantedBytes: bytesLeft,
        decode: (path, file, isDirect) =>
          toDocument(project, path, file, call, isDirect ? { findDeclarations } : {}),
        recover: failed,
        take(result) {
          results.push(result);
          const isOpened = result.status === 'opened';
          history.noteRead(isOpened ? result.document.path : result.path, result);
          bytesLeft -= Buffer.byteLength(isOpened ? result.document.text : result.message);
          return bytesLeft > 0;
        },
      },
      call,
    );
  });
  return { results };
}
