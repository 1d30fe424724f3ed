// Has the disk's workers read files a little ahead of whoever uses them. What they leave out is for single calls.
import { mapAhead } from '../async/map-ahead.ts';
import type { Project } from '../project/project.ts';
import type { Call } from '../source/call.ts';
import type { Content } from '../source/content.ts';
import { LARGE_JOB, areFew } from '../source/large-job.ts';
import type { BulkContent, PlainContent } from '../source/shortcuts.ts';

const JOBS_IN_FLIGHT = 4;
const FIRST_FILES_PER_JOB = 16;
const MAX_FILES_PER_JOB = 256;
/** As shares of what one call may hold. A job that is not yet full may take one more file. */
const JOB_SHARE = 1 / 32;
const FILE_SHARE = 1 / 16;

export interface Files<Item> {
  /** Paths, a round at a time. An item that is no path needs no reading, and only keeps its place. */
  readonly rounds: AsyncIterable<readonly Item[]>;
  readonly count: number;
  /** The caller will probably stop after this many, so no more are read ahead. */
  readonly wantedBytes?: number;
}

type File = Content | PlainContent | undefined;

/** A `Buffer` crosses threads as a `Uint8Array`. */
const received = (file: BulkContent | undefined): File =>
  file && 'bytes' in file ? { ...file, bytes: Buffer.from(file.bytes.buffer) } : file;

const sizeOf = (file: File): number => (file && 'bytes' in file ? file.bytes.length : (file?.size ?? 0));

/** Yields each item in order, with its file if the item is a path and a worker has read it. */
export async function* readAhead<Item>(
  { reader, heap, limits }: Project,
  { rounds, count, wantedBytes = Infinity }: Files<Item>,
  call: Call,
): AsyncGenerator<[Item, File]> {
  const readLimits = {
    maxJobBytes: heap.bytesPerCall * JOB_SHARE,
    maxFileBytes: Math.min(limits.maxDocumentBytes, heap.bytesPerCall * FILE_SHARE),
  };
  // Half of what fits, since the rest of a part that did not fit is read with no head start.
  const usualJobBytes = readLimits.maxJobBytes / 2;
  let filesPerJob = FIRST_FILES_PER_JOB;
  let bytesLeft = wantedBytes;
  const isLarge = count >= LARGE_JOB.filesToRead;
  let usesWorkers = !areFew(count) && (reader.hasWorkers(isLarge) || isLarge);

  async function* parts(): AsyncGenerator<readonly Item[]> {
    for await (const round of rounds)
      for (let start = 0; start < round.length;) yield round.slice(start, (start += filesPerJob));
  }

  /** The files of the first of `items`, and of as many more as fit in one job. */
  async function readSome(items: readonly Item[]): Promise<File[]> {
    // A worker finds no file at the root, and leaves it out.
    const paths = items.map((item) =>
      typeof item === 'string' && call.hangs.folderAbove(item) === undefined ? item : '',
    );
    bytesLeft -= usualJobBytes;
    const answers =
      usesWorkers && (await reader.shortcut(call, (disk, own) => disk.readSome(paths, readLimits, own)));
    // An overdue job has a file that hangs. Single calls find it, and each further job could cost another wait.
    usesWorkers &&= !!answers;
    const files = (answers || items.map(() => undefined)).map(received);
    const bytes = files.reduce((sum, file) => sum + sizeOf(file), 0);
    bytesLeft += usualJobBytes - bytes;
    filesPerJob = Math.min(MAX_FILES_PER_JOB, Math.ceil((files.length * usualJobBytes) / bytes));
    return files;
  }

  const begin = async (items: readonly Item[]): Promise<[readonly Item[], File[]]> => [
    items,
    bytesLeft > 0 ? await readSome(items) : [],
  ];
  for await (const [items, files] of mapAhead(parts(), JOBS_IN_FLIGHT, begin)) {
    for (const [index, item] of items.entries()) {
      if (files.length === 0) files.push(...(await readSome(items.slice(index))));
      yield [item, files.shift()];
    }
  }
}
