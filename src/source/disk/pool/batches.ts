// Turns a task on many paths into jobs for the pool.
import { batches, mapAhead } from '../../../async/map-ahead.ts';
import type { AnswerOf, Job, TaskName } from '../worker/tasks.ts';
import { pool, type JobOptions } from './pool.ts';

const MIN_PATHS_PER_JOB = 256;
const MAX_PATHS_PER_JOB = 1024;

export type Task<Name extends TaskName> = Omit<Job<Name>, 'paths'>;
export type Answers<Name extends TaskName> = (AnswerOf<Name> | undefined)[];

/**
 * Joins paths with NUL. A NUL inside a path would shift the answers, so such a path is replaced by `..`, which workers
 * refuse. NULs are counted in the joined text, because searching a snapshot's path makes V8 keep a flat copy of it.
 */
function joinPaths(paths: readonly string[]): string {
  const joined = paths.join('\0');
  let count = 1;
  for (let at = joined.indexOf('\0'); at !== -1; at = joined.indexOf('\0', at + 1)) count++;
  return count === paths.length
    ? joined
    : paths.map((path) => (path.includes('\0') ? '..' : path)).join('\0');
}

/** One job: answers for the first of `paths` and maybe more, or `undefined` for each if no worker could answer. */
export async function answerSome<Name extends TaskName>(
  task: Task<Name>,
  paths: readonly string[],
  options: JobOptions,
): Promise<Answers<Name>> {
  const answers = await pool.run({ ...task, paths: joinPaths(paths) }, options);
  return (answers ?? paths.map(() => undefined)) as Answers<Name>;
}

/** An answer for each of `paths`. Each worker gets a part of them. */
export async function answerAll<Name extends TaskName>(
  task: Task<Name>,
  paths: readonly string[],
  options: JobOptions,
): Promise<Answers<Name>> {
  async function answerPart(part: readonly string[]): Promise<Answers<Name>> {
    const answers: Answers<Name> = [];
    while (answers.length < part.length)
      answers.push(...(await answerSome(task, part.slice(answers.length), options)));
    return answers;
  }

  const size = Math.max(MIN_PATHS_PER_JOB, Math.min(MAX_PATHS_PER_JOB, Math.ceil(paths.length / pool.size)));
  const all: Answers<Name> = [];
  const width = options.place === undefined ? 2 * pool.size : 2;
  for await (const answers of mapAhead(batches(paths, size), width, answerPart)) all.push(...answers);
  return all;
}
