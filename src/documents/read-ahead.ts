// Has the disk's workers read files a little ahead of whoever uses them. What they leave out is for single calls.
import { mapAhead } from '../async/map-ahead.ts';
import type { Project } from '../project/project.ts';
import type { Content, PlainContent } from '../source/content.ts';
import { hungFolderOf } from '../source/hung-folders.ts';
import type { BulkContent } from '../source/shortcuts.ts';

const JOBS_IN_FLIGHT = 4;
const FIRST_FILES_PER_JOB = 16;
const MAX_FILES_PER_JOB = 256;
/** As shares of the session's budget of bytes. A job that is not yet full may take one more file. */
const JOB_SHARE = 1 / 32;
const FILE_SHARE = 1 / 16;

type File = Content | PlainContent | undefined;

/** Only a `Uint8Array` crosses threads. */
const received = (file: BulkContent | undefined): File =>
  file && 'bytes' in file ? { ...file, bytes: Buffer.from(file.bytes.buffer) } : file;

/** Yields each item in order, with its file if the item is a path and a worker has read it. */
export async function* readAhead<Item>(
  { reader, heap, limits }: Project,
  rounds: AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>,
  isJobLarge: boolean,
  signal: AbortSignal,
): AsyncGenerator<[Item, File]> {
  const maxJobBytes = heap.bytesInFlight * JOB_SHARE;
  const maxFileBytes = Math.min(limits.maxDocumentBytes, heap.bytesInFlight * FILE_SHARE);
  let filesPerJob = FIRST_FILES_PER_JOB;
  let hasWorkers = reader.hasWorkers(isJobLarge) || isJobLarge;

  async function* parts(): AsyncGenerator<readonly Item[]> {
    for await (const round of rounds)
      for (let start = 0; start < round.length;) yield round.slice(start, (start += filesPerJob));
  }

  /** The files of the first of `items`, and of as many more as fit in one job. */
  async function readSome(items: readonly Item[]): Promise<File[]> {
    // A worker finds no file at the root, and leaves it out.
    const paths = items.map((item) =>
      typeof item === 'string' && hungFolderOf(item, signal, true) === undefined ? item : '',
    );
    const files =
      hasWorkers &&
      (await reader.shortcut(signal, (disk, own) =>
        disk.readSome(paths, { maxJobBytes, maxFileBytes }, own),
      ));
    // An overdue job has a file that hangs. Single calls find it, and each further job could cost another wait.
    hasWorkers &&= !!files;
    if (!files) return items.map(() => undefined);
    // The next jobs aim at half of what fits, since the rest of a part that did not fit is read with no head start.
    const bytes = files.reduce(
      (sum, file) => sum + (!file ? 0 : 'size' in file ? file.size : file.bytes.length),
      1,
    );
    filesPerJob = Math.min(MAX_FILES_PER_JOB, Math.ceil((files.length * maxJobBytes) / 2 / bytes));
    return files.map(received);
  }

  const begin = async (items: readonly Item[]): Promise<[readonly Item[], File[]]> => [
    items,
    await readSome(items),
  ];
  for await (const [items, files] of mapAhead(parts(), JOBS_IN_FLIGHT, begin)) {
    for (const [index, item] of items.entries()) {
      if (files.length === 0) files.push(...(await readSome(items.slice(index))));
      yield [item, files.shift()];
    }
  }
}
