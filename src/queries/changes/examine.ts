// Brings the rows of a table up to date with the source. A file whose stamp can be trusted and has not moved costs one
// stat. Any other is opened, and its content is compared if its times are too young or not kept, as git does.
import { mapAhead } from '../../async/map-ahead.ts';
import { hashNumbers, stampOf, type FileContent, type FileStamp } from '../../source/file-stamp.ts';
import { checksumOf } from '../bytes.ts';
import type { QueryContext } from '../context.ts';
import type { Finding, Question, Sweep } from '../sweep.ts';
import type { FileTable } from './file-table.ts';

const FILES_PER_BATCH = 1024;
const BATCHES_IN_FLIGHT = 4;
const STATS_IN_ONE_FOLDER = 16;
const READS_IN_ONE_FOLDER = 2;
const EVERY_CURSOR = 0xffff;

/** What became of a row. One that was not asked about is 0. */
export const [PRESENT, GONE, UNREADABLE] = [1, 2, 3];

/** The first 52 bits of the checksum. A file with a trusted stamp is not read, so its size and time stand in. */
export const digestOf = (stamp: FileStamp, { size, modifiedAt, checksum = '' }: FileContent): number =>
  stamp > 0 ? hashNumbers([size, modifiedAt]) : parseInt(checksum.slice(0, 13), 16);

const stampQuestion = ({ project: { reader }, call }: QueryContext, moment: number): Question<FileStamp> => ({
  onWorkers: (disk, paths, own) => disk.stampAll(paths, moment, own),
  async alone(path, folder) {
    const stat = await reader.stat(path, call);
    // A source says that it keeps no times by leaving out a folder's change time.
    const areTimesKept = Boolean(folder.changedAt) && folder.device === stat.device;
    return stat.kind === 'file' ? stampOf(stat, areTimesKept, moment) : 'gone';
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
      return { size, modifiedAt, checksum: withChecksum ? await checksumOf(file, call.signal) : undefined };
    }),
  width: READS_IN_ONE_FOLDER,
});

/** Whether only the content can tell if a file is as it was. The last look at a young file is such a case too. */
const hangsOnContent = (then: FileStamp, now: FileStamp): boolean =>
  then === 0 || (then < 0 && (now === 0 || Math.abs(now) === -then));

interface Suspect {
  readonly row: number;
  readonly stamp: FileStamp;
}

/**
 * Gives what became of each row of `table`. All that it writes there is true of the source, so it may be cancelled at
 * any point.
 */
export async function examine(
  context: QueryContext,
  sweep: Sweep,
  table: FileTable,
  rows: Uint32Array,
): Promise<Uint8Array> {
  const { paths, stamps, digests, stale } = table;
  const states = new Uint8Array(paths.length);
  const pathOf = (row: number): string => paths[row] as string;

  function record({ row, stamp }: Suspect, content: Finding<FileContent>): void {
    if (content === 'unreadable') states[row] = UNREADABLE;
    else if (content === 'gone') states[row] = GONE;
    else {
      const then = stamps[row] as number;
      if (!hangsOnContent(then, stamp) || digestOf(then, content) !== digests[row]) stale[row] = EVERY_CURSOR;
      states[row] = PRESENT;
      stamps[row] = stamp;
      digests[row] = digestOf(stamp, content);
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
      else (stamp <= 0 || hangsOnContent(then, stamp) ? toRead : toOpen).push({ row, stamp });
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
  return states;
}
