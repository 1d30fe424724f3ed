import type { FoundFiles, TreeNode } from '../../api/data.ts';
import type { Params } from '../../api/methods.ts';
import { Pace } from '../../async/pace.ts';
import { loadFastGlob } from '../../packages/index.ts';
import { walk } from '../../tree/snapshot.ts';
import { snapshotOf, type QueryContext } from '../context.ts';
import { CWD, GlobFs } from './snapshot-fs.ts';
import { Guard, timeoutFor } from './guard.ts';
import { narrow } from './narrowing.ts';
import { isNegative, preparePatterns } from './patterns.ts';

const OPTIONS = {
  cwd: CWD,
  dot: true,
  objectMode: true,
  onlyFiles: false,
  unique: false,
  braceExpansion: false,
  followSymbolicLinks: false,
  // There is no I/O to overlap, and one folder at a time keeps the event loop turning.
  concurrency: 1,
} as const;

/** The nodes that `patterns` match, of every kind, in tree order. With `start`, the rest of the tree is left out. */
async function matchGlobs(
  context: QueryContext,
  patterns: readonly string[],
  start?: TreeNode,
): Promise<TreeNode[]> {
  const { root, entryCount } = snapshotOf(context);
  const pace = new Pace(context.signal);
  const prepared = preparePatterns(patterns, context.project.locations);
  const childrenOf = await narrow(start ?? root, prepared, pace);
  const guard = new Guard(pace, await timeoutFor(prepared, start ?? root, entryCount, pace));
  const fs = new GlobFs(root, childrenOf, guard);
  const fastGlob = loadFastGlob();
  const entries = await Promise.race([fastGlob(prepared, { ...OPTIONS, fs: fs.adapter }), guard.failure]);

  const matched = new Set<TreeNode | undefined>();
  for (const entry of entries) {
    if (matched.add(fs.nodeOf(entry)).size % 1024 === 0 && pace.due) await pace.rest();
  }
  // fast-glob's own order varies, and a limit needs a stable one.
  const nodes: TreeNode[] = [];
  await walk(root, pace, (node) => matched.has(node) && node !== root && nodes.push(node), childrenOf);
  return nodes;
}

export async function findFiles(
  context: QueryContext,
  { patterns, kind = 'file', limit = Infinity }: Params<'findFiles'>,
): Promise<FoundFiles> {
  const nodes = (await matchGlobs(context, patterns)).filter((node) => kind === 'any' || node.kind === kind);
  return { paths: nodes.slice(0, limit).map(({ path }) => path), truncated: nodes.length > limit };
}

/** As a filter, patterns that only exclude leave everything else in. */
export const matchIncluded = async (
  context: QueryContext,
  patterns: readonly string[],
  start: TreeNode,
): Promise<Set<TreeNode>> =>
  new Set(await matchGlobs(context, patterns.every(isNegative) ? ['**', ...patterns] : patterns, start));
