// What a worker can do. A task takes a job's options, and gives the function that answers for one path.
import type { Link } from '../../../api/data.ts';
import type { SourceStat } from '../../port.ts';
import type { Listing } from '../../shortcuts.ts';
import { SIGNATURE_TASKS } from '../signatures/tasks.ts';
import { CHANGE_TASKS } from './changes.ts';
import { list } from './list.ts';
import { read } from './read.ts';
import { ruleOut } from './rule-out.ts';
import type { Answerer, Deferred, TimeSlice } from './time-slice.ts';

export const TASKS = {
  list:
    (slice: TimeSlice, { statFirst }: { statFirst: boolean }): Answerer<Listing> =>
    (folder) =>
      list(slice, folder, statFirst),

  stat:
    ({ disk }: TimeSlice): Answerer<SourceStat> =>
    (path) =>
      disk.stat(path),

  link:
    ({ disk }: TimeSlice): Answerer<Link> =>
    (path) =>
      disk.link(path),

  size:
    ({ disk }: TimeSlice): Answerer<number> =>
    (path) => {
      disk.checkPlace(path);
      const { kind, size } = disk.stat(path);
      return kind === 'file' ? size : 0;
    },

  read,
  ruleOut,
  ...CHANGE_TASKS,
  ...SIGNATURE_TASKS,
};

export type TaskName = keyof typeof TASKS;
export type AnswerOf<Name extends TaskName> = Exclude<
  ReturnType<ReturnType<(typeof TASKS)[Name]>>,
  Deferred<unknown>
>;

export interface Job<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly options: Parameters<(typeof TASKS)[Name]>[1];
  /** The absolute folder that the paths are in, with every link resolved. */
  readonly root: string;
  /** Joined by NUL: one long string crosses threads much faster than many short ones. */
  readonly paths: string;
}
