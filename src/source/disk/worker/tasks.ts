// What a worker can do. A task takes a job's options, and gives the function that answers for one path.
import type { Link } from '../../../api/data.ts';
import { needleTest } from '../../needle.ts';
import type { Needle, SourceStat } from '../../port.ts';
import type { Listing } from '../../shortcuts.ts';
import { SIGNATURE_TASKS } from '../signatures/tasks.ts';
import { CHANGE_TASKS } from './changes.ts';
import { list } from './list.ts';
import type { Answerer, Turn } from './turn.ts';

export const TASKS = {
  list:
    (turn: Turn, { statFirst }: { statFirst: boolean }): Answerer<Listing> =>
    (folder) =>
      list(turn, folder, statFirst),

  stat:
    ({ disk }: Turn): Answerer<SourceStat> =>
    (path) =>
      disk.stat(path),

  link:
    ({ disk }: Turn): Answerer<Link> =>
    (path) =>
      disk.link(path),

  size:
    ({ disk }: Turn): Answerer<number> =>
    (path) => {
      disk.checkPlace(path);
      const { kind, size } = disk.stat(path);
      return kind === 'file' ? size : 0;
    },

  ruleOut({ disk }: Turn, { needle }: { needle: Needle }): Answerer<boolean> {
    const mayMatch = needleTest(needle);
    return (path) => !mayMatch(disk.read(path).bytes);
  },

  ...CHANGE_TASKS,
  ...SIGNATURE_TASKS,
};

export type TaskName = keyof typeof TASKS;
export type AnswerOf<Name extends TaskName> = ReturnType<ReturnType<(typeof TASKS)[Name]>>;

export interface Job<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly options: Parameters<(typeof TASKS)[Name]>[1];
  /** The absolute folder that the paths are in, with every link resolved. */
  readonly root: string;
  /** Joined by NUL: one long string crosses threads much faster than many short ones. */
  readonly paths: string;
}
