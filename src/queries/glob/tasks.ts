// Groups globs as fast-glob does, by the folder where matching starts, and finds the nodes that each group could match.
import type { TreeNode } from '../../api/data.ts';
import { batches } from '../../async/map-ahead.ts';
import type { Pace } from '../../async/pace.ts';
import { loadFastGlob } from '../../packages/index.ts';
import { relativeTo, segmentsOf } from '../../paths.ts';
import { childNamed, walk } from '../../tree/snapshot.ts';
import { disguiseName } from './disguise.ts';
import { withSafeStart } from './patterns.ts';
import { plainPath } from './snapshot-fs.ts';

export const PATTERNS_PER_STEP = 16;

/** With these, the end of a pattern may be optional, negated or not meant literally. */
const SUBTLE = /[\\|(!]/;

export interface Task {
  readonly positive: readonly string[];
  /** Globs for all that the task looks at. fast-glob applies a negative pattern only from there down. */
  readonly scope: readonly string[];
  /** A folder comes before what it holds. */
  readonly candidates: readonly TreeNode[];
  /** The folders that could not be read, where the task may have to look. */
  readonly unreadable: readonly TreeNode[];
}

/** The part of the snapshot to match in. */
export interface Region {
  readonly root: TreeNode;
  readonly start: TreeNode;
  readonly childrenOf: (folder: TreeNode) => readonly TreeNode[];
}

const isUnreadableFolder = (node: TreeNode): boolean => node.error !== undefined && node.kind === 'directory';

/** The node at `path`, or the unreadable folder on the way to it. */
function nearest(root: TreeNode, path: string): TreeNode | undefined {
  let node: TreeNode | undefined = root;
  for (const name of segmentsOf(path)) if (!node || !isUnreadableFolder(node)) node = childNamed(node, name);
  return node;
}

/** Most globs end in plain text such as ".pbs". Leaving out the names that do not saves fast-glob nearly all its work. */
function endingTest(globs: readonly string[]): (name: string) => boolean {
  const endings = new Set(
    globs.map((glob) => (SUBTLE.test(glob) ? '' : (/[\w.-]*$/.exec(glob.slice(-16))?.[0] ?? ''))),
  );
  if (endings.has('')) return () => true;
  const lengths = [...new Set(Array.from(endings, ({ length }) => length))];
  // Slicing each name is most of a call's time, and its last letter rules most out.
  const lastLetters = new Set(Array.from(endings, (ending) => ending.charCodeAt(ending.length - 1)));
  return (name) =>
    lastLetters.has(name.charCodeAt(name.length - 1)) &&
    lengths.some((length) => endings.has(name.slice(-length)));
}

/** How many names the longest match can have. */
const depthOf = (globs: readonly string[]): number =>
  globs.reduce((depth, glob) => Math.max(depth, glob.includes('**') ? Infinity : glob.split('/').length), 0);

async function wildcardTask(
  { root, start, childrenOf }: Region,
  base: string,
  positive: readonly string[],
  pace: Pace,
): Promise<Task> {
  const candidates: TreeNode[] = [];
  const unreadable: TreeNode[] = [];
  const top = nearest(root, base);
  const from = top && relativeTo(top.path, start.path) !== undefined ? start : top;
  if (from && relativeTo(start.path, from.path) !== undefined) {
    const [mayMatch, depth] = [endingTest(positive), depthOf(positive)];
    const visit = (node: TreeNode): void => {
      if (isUnreadableFolder(node)) unreadable.push(node);
      if (node !== top && mayMatch(node.name)) candidates.push(node);
    };
    await walk(from, pace, visit, (folder) =>
      depth === Infinity || segmentsOf(folder.path).length < depth ? childrenOf(folder) : undefined,
    );
  }
  const scope =
    base === '' ? '**' : withSafeStart(`${loadFastGlob().posix.escapePath(disguiseName(base))}/**`);
  return { positive, scope: [scope], candidates, unreadable };
}

function literalTask({ root }: Region, positive: readonly string[]): Task {
  const candidates = [...new Set(positive.flatMap((glob) => nearest(root, plainPath(glob)) ?? []))];
  return { positive, scope: positive, candidates, unreadable: candidates.filter(isUnreadableFolder) };
}

export async function* tasksFor(region: Region, globs: readonly string[], pace: Pace): AsyncGenerator<Task> {
  const literals: string[] = [];
  let byBase = new Map<string, string[]>();
  for (const glob of globs) {
    for (const { dynamic, base } of loadFastGlob().generateTasks(glob, { braceExpansion: false })) {
      const folder = plainPath(base);
      if (!dynamic) literals.push(glob);
      else if (!byBase.get(folder)?.push(glob)) byBase.set(folder, [glob]);
    }
    if (pace.due) await pace.rest();
  }
  // One walk from the root serves them all.
  if (byBase.has('')) byBase = new Map([['', [...byBase.values()].flat()]]);
  for (const [base, positive] of byBase) yield wildcardTask(region, base, positive, pace);
  for (const positive of batches(literals, PATTERNS_PER_STEP)) yield literalTask(region, positive);
}
