// Reads any number of files, in requests that a server accepts and that stop soon after the room is used up.
import type { FailedRead, OpenResult } from '../api/data.ts';
import { VfsError } from '../api/errors.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import type { Pace } from './pace.ts';

const PATHS_PER_REQUEST = 2000;
/** A request has at most 1 MiB, and JSON writes a character in at most six bytes. */
const CHARACTERS_PER_REQUEST = 160_000;
/** The session ends a reply here, so with more room than this no request can go far past the limit. */
const REPLY_BYTES = 16 * 2 ** 20;
/** What a file is taken to weigh until a larger one has been seen. */
const USUAL_FILE_BYTES = 16 * 2 ** 10;

function nextRequest(paths: readonly string[], start: number, count: number): string[] {
  const request = paths.slice(start, start + count);
  let characters = 0;
  const end = request.findIndex((path) => (characters += path.length + 1) > CHARACTERS_PER_REQUEST);
  return end === -1 ? request : request.slice(0, end);
}

/** `take` gives the bytes that the mirror holds for a result. With `heldBytes`, they must fit in `maxBytes`. */
export async function readAll(
  vfs: ProjectVfs,
  paths: readonly string[],
  { heldBytes, maxBytes }: { heldBytes: number; maxBytes: number },
  take: (path: string, result: OpenResult | FailedRead) => number,
  pace: Pace,
): Promise<void> {
  let [done, room, largest] = [0, maxBytes - heldBytes, USUAL_FILE_BYTES];
  while (done < paths.length) {
    const count = room >= REPLY_BYTES ? PATHS_PER_REQUEST : Math.floor(room / largest) + 1;
    const { results } = await vfs.readDocuments(nextRequest(paths, done, count), { signal: pace.signal });
    if (results.length === 0) throw new VfsError('INTERNAL', 'readDocuments gave no result');
    await pace.each(results, (result) => {
      const path = paths[done++] as string;
      const bytes = take(path, result);
      largest = Math.max(largest, bytes);
      room -= bytes;
      if (room >= 0) return;
      const message = `With "${path}", the mirror's files are over the limit of ${maxBytes} bytes (maxBytes)`;
      throw new VfsError('LIMIT_EXCEEDED', message, { path });
    });
  }
}
