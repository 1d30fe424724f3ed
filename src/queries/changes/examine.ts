// Brings the rows of a `FileTable` up to date with the source, by comparing each file's stamp with the recorded one.
// A stamp is a hash of the file's stat. It is trusted (positive) if any later edit must change it: see `FileStamp`. A
// file whose trusted stamp is unchanged costs one stat. Any other file is a suspect, and is opened. If its stamp is not
// trusted, its content is hashed too, as git does for a "racily clean" file.
import { mapAhead } from '../../async/map-ahead.ts';
import { largestReadable } from '../../source/content.ts';
import { hashNumbers, stampOf, type FileContent, type FileStamp } from '../../source/file-stamp.ts';
import { hashFile } from '../bytes.ts';
import type { QueryContext } from '../context.ts';
import type { Finding, Question, Sweep } from '../sweep.ts';
import type { FileTable } from './file-table.ts';

const FILES_PER_BATCH = 1024;
const BATCHES_IN_FLIGHT = 4;
const STATS_IN_ONE_FOLDER = 16;
const READS_IN_ONE_FOLDER = 2;
const EVERY_CURSOR = 0xffff;

/** What was found for a row. One that the caller's hints leave out is passed over, and one that is not selected is 0. */
export const [PRESENT, GONE, UNREADABLE, PASSED_OVER] = [1, 2, 3, 4];

/**
 * A number that identifies the content: 52 bits of its checksum. A file with a trusted stamp is not read, so it gets a
 * hash of its size and modification time instead.
 */
export const digestOf = (stamp: FileStamp, { size, modifiedAt, checksum = '' }: FileContent): number =>
  stamp > 0 ? hashNumbers([size, modifiedAt]) : parseInt(checksum.slice(0, 13), 16);

const stampQuestion = ({ project: { reader }, call }: QueryContext, moment: number): Question<FileStamp> => ({
  onWorkers: (disk, paths, own) => disk.stampAll(paths, moment, own),
  async alone(path, folder) {
    const stat = await reader.stat(path, call);
    if (stat.kind !== 'file') return 'gone';
    // As on the workers, the file's own volume decides. A source says that a volume keeps no times by leaving out its
    // folders' change time. Only the disk can speak for a file on another device, as overlayfs and bind mounts have.
    const areTimesKept =
      folder.device === stat.device
        ? folder.changedAt
        : await reader.shortcut(call, (disk) => disk.keepsTimes(path, stat));
    return stampOf(stat, Boolean(areTimesKept), moment);
  },
  width: STATS_IN_ONE_FOLDER,
});

const contentQuestion = (
  { project: { reader }, call }: QueryContext,
  withChecksum: boolean,
): Question<FileContent> => ({
  onWorkers: (disk, paths, own) => disk.contentAll(paths, withChecksum, own),
  alone: (path) =>
    reader.withFile(path, call, async (file) => {
      const { kind, size, modifiedAt } = file.stat;
      if (kind !== 'file') return 'gone';
      return { size, modifiedAt, ...(withChecksum && (await hashFile(file, call.signal))) };
    }),
  width: READS_IN_ONE_FOLDER,
});

/**
 * Whether the stamps cannot tell if the file has changed, so that its content must be compared. That is so if the disk
 * keeps no times, or if the old stamp was too recent to trust and the stat shows no change since.
 */
const needsContentCheck = (then: FileStamp, now: FileStamp): boolean =>
  then === 0 || (then < 0 && (now === 0 || Math.abs(now) === -then));

interface Suspect {
  readonly row: number;
  readonly stamp: FileStamp;
}

/**
 * Examines `rows`, and gives `PRESENT`, `GONE` or `UNREADABLE` for each. It updates a row in one step, so a
 * cancellation at any point leaves the table valid.
 */
export async function examine(
  context: QueryContext,
  sweep: Sweep,
  table: FileTable,
  rows: Uint32Array,
  states: Uint8Array,
): Promise<void> {
  const { paths, stamps, digests, stale } = table;
  const maxBytes = largestReadable(context.project.limits.maxDocumentBytes);
  const pathOf = (row: number): string => paths[row] as string;

  function record({ row, stamp }: Suspect, content: Finding<FileContent>): void {
    if (content === 'unreadable') states[row] = UNREADABLE;
    else if (content === 'gone') states[row] = GONE;
    else {
      const then = stamps[row] as number;
      if (!needsContentCheck(then, stamp) || digestOf(then, content) !== Math.abs(digests[row] as number))
        stale[row] = EVERY_CURSOR;
      states[row] = PRESENT;
      stamps[row] = stamp;
      digests[row] = digestOf(stamp, content) * (content.size > maxBytes ? -1 : 1);
    }
  }

  async function open(suspects: readonly Suspect[], withChecksum: boolean): Promise<void> {
    const asked = suspects.map(({ row }) => pathOf(row));
    const contents = await sweep.ask(asked, contentQuestion(context, withChecksum));
    contents.forEach((content, at) => record(suspects[at] as Suspect, content));
  }

  async function examineBatch(start: number): Promise<void> {
    const batch = rows.subarray(start, start + FILES_PER_BATCH);
    const asked: string[] = [];
    for (const row of batch) asked.push(pathOf(row));
    const [toOpen, toRead]: [Suspect[], Suspect[]] = [[], []];
    (await sweep.ask(asked, stampQuestion(context, Date.now()))).forEach((stamp, at) => {
      const row = batch[at] as number;
      const then = stamps[row] as number;
      if (typeof stamp === 'string') record({ row, stamp: NaN }, stamp);
      else if (stamp > 0 && stamp === then) states[row] = PRESENT;
      else (stamp <= 0 || needsContentCheck(then, stamp) ? toRead : toOpen).push({ row, stamp });
    });
    await open(toOpen, false);
    await open(toRead, true);
  }

  const starts = Array.from(
    { length: Math.ceil(rows.length / FILES_PER_BATCH) },
    (_, at) => at * FILES_PER_BATCH,
  );
  const examining = mapAhead(starts, BATCHES_IN_FLIGHT, examineBatch);
  while (!(await examining.next()).done);
}
