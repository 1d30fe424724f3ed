// Counts come from the snapshot. Sizes are read now, because the scan stats no file.
import type { Measurement, Unreadable } from '../api/data.ts';
import { hasCode } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { Pace } from '../async/pace.ts';
import { sourceError } from '../source/errors.ts';
import { followReadable } from '../tree/snapshot.ts';
import { snapshotOf, type QueryContext } from './context.ts';
import { checkStillThere } from './locate.ts';
import { Sweep, type Question } from './sweep.ts';
import { unreadableField, unreadableNode } from './unreadable.ts';

const FILES_PER_BATCH = 512;
const STATS_IN_ONE_FOLDER = 16;
const BATCHES_IN_FLIGHT = 4;

const isDenied = (error: unknown): boolean => hasCode(error, 'PERMISSION_DENIED');

const sizeQuestion = ({ project: { reader }, call }: QueryContext): Question<number> => ({
  onWorkers: (disk, paths, own) => disk.sizeAll(paths, own),
  alone: (path) => reader.stat(path, call).then(({ kind, size }) => (kind === 'file' ? size : 'gone')),
  width: STATS_IN_ONE_FOLDER,
});

export async function measure(context: QueryContext, { path }: Params<'measure'>): Promise<Measurement> {
  const start = followReadable(snapshotOf(context).root, path);
  const total: Measurement = { files: 0, directories: 0, bytes: 0 };
  const unlisted: Unreadable[] = [];
  const pace = new Pace(context.call.signal);
  // After any other failure a second call may succeed, which is better than a total with a hole in it.
  const sweep = new Sweep(context, isDenied);
  const question = sizeQuestion(context);

  async function* fileBatches(): AsyncGenerator<string[]> {
    let batch: string[] = [];
    const levels = [start.children ?? [start]];
    for (let nodes = levels.pop(); nodes; nodes = levels.pop()) {
      for (const { children, error, kind, path } of nodes) {
        if (children) {
          if (error) unlisted.push(unreadableNode(path, error));
          total.directories++;
          levels.push(children);
        } else if (kind === 'file') {
          total.files++;
          if (batch.push(path) < FILES_PER_BATCH) continue;
          yield batch;
          batch = [];
        }
      }
      if (pace.due) await pace.rest();
    }
    yield batch;
  }

  for await (const sizes of mapAhead(fileBatches(), BATCHES_IN_FLIGHT, (batch) =>
    sweep.ask(batch, question),
  )) {
    // A file that has gone since the scan has no size.
    for (const size of sizes) if (typeof size === 'number') total.bytes += size;
  }
  // What has moved away as a whole must not measure as empty.
  await checkStillThere(context, start).catch((error: unknown) => {
    if (!isDenied(error)) throw sourceError(error, path);
  });
  return { ...total, ...unreadableField([...unlisted, ...sweep.unreadable]) };
}
