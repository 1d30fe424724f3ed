// Has fast-glob match in small steps, each of a few patterns and a few hundred nodes. So no number of patterns and no
// size of folder stalls the host, and the work can be counted before it is done.
import type { TreeNode } from '../../api/data.ts';
import { VfsError } from '../../api/errors.ts';
import { batches } from '../../async/map-ahead.ts';
import type { Pace } from '../../async/pace.ts';
import { preparePatterns, type Dialect } from './patterns.ts';
import type { Question } from './snapshot-fs.ts';
import { Steps, type Caller } from './steps.ts';
import { PATTERNS_PER_STEP, tasksFor, type Region, type Task } from './tasks.ts';

const NODES_PER_STEP = 512;
/** Work is counted in comparisons of one path with one pattern. This many take about ten seconds. */
const MAX_COMPARISONS = 100_000_000;
/** A longer path counts as several. */
const USUAL_PATH_LENGTH = 128;
/** Each step compiles its patterns anew. */
const COMPARISONS_PER_COMPILATION = 500;

const TOO_MUCH =
  'There are too many patterns for this many files. Use fewer patterns and braces, or a wildcard in place of a range';

export interface Matches {
  readonly nodes: ReadonlySet<TreeNode>;
  /** The unreadable folders that could have held a match. */
  readonly unreadable: ReadonlySet<TreeNode>;
}

function comparisons(patterns: number, nodes: readonly TreeNode[]): number {
  const paths = nodes.reduce((sum, { path }) => sum + Math.ceil(path.length / USUAL_PATH_LENGTH), 0);
  return patterns * (paths + Math.ceil(nodes.length / NODES_PER_STEP) * COMPARISONS_PER_COMPILATION);
}

/** Adds to `into` those of `nodes` for which the answer is yes with some positive pattern and with every negative one. */
async function sift(
  nodes: readonly TreeNode[],
  question: Question,
  { positive, scope }: Task,
  negative: readonly string[],
  into: Set<TreeNode>,
  steps: Steps,
  pace: Pace,
): Promise<void> {
  for (let kept of batches(nodes, NODES_PER_STEP)) {
    for (const some of batches(negative, PATTERNS_PER_STEP))
      if (kept.length > 0) kept = await steps.ask(question, [...scope, ...some], kept);
    if (kept.length === 0) continue;
    for (const some of batches(positive, PATTERNS_PER_STEP)) {
      const found = some.includes('**') ? kept : await steps.ask(question, some, kept);
      for (const node of found) into.add(node);
    }
    if (pace.due) await pace.rest();
  }
}

export async function matchGlobs(
  region: Region,
  patterns: readonly string[],
  dialect: Dialect,
  roots: readonly string[],
  caller: Caller,
  pace: Pace,
): Promise<Matches> {
  const { positive, negative } = await preparePatterns(patterns, dialect, roots, pace);
  // In fast-glob `!build/` excludes the folder alone, and `!build/**` a file of that name too.
  const forNodes = negative.flatMap((glob) =>
    glob.endsWith('/') ? [`!${glob}`, `!${glob}**/*`] : `!${glob}`,
  );
  // Only `!build/**` keeps it from looking into the folder.
  const forFolders = negative.map((glob) => `!${glob.replace(/\/(?:\*\*\/\*)?$/, '/**')}`);

  const tasks: Task[] = [];
  let work = 0;
  for await (const task of tasksFor(region, positive, pace)) {
    const count = task.positive.length + forNodes.length * (1 + task.scope.length / PATTERNS_PER_STEP);
    work += comparisons(count, task.candidates) + comparisons(count, task.unreadable);
    if (work > MAX_COMPARISONS) throw new VfsError('LIMIT_EXCEEDED', TOO_MUCH);
    tasks.push(task);
    if (pace.due) await pace.rest();
  }

  const matches = { nodes: new Set<TreeNode>(), unreadable: new Set<TreeNode>() };
  const steps = new Steps(caller, pace);
  try {
    for (const task of tasks) {
      await sift(task.candidates, 'matching', task, forNodes, matches.nodes, steps, pace);
      await sift(task.unreadable, 'entering', task, forFolders, matches.unreadable, steps, pace);
    }
  } finally {
    await steps.close();
  }
  return matches;
}
