// Which files a search is about: those below its path that the ignore rules and its globs leave in.
import type { TreeNode } from '../../api/data.ts';
import { invalidArgument, pathError, type VfsError } from '../../api/errors.ts';
import type { Params } from '../../api/methods.ts';
import { batches } from '../../async/map-ahead.ts';
import type { Pace } from '../../async/pace.ts';
import { toProjectPath } from '../../paths.ts';
import { follow, followReadable } from '../../tree/snapshot.ts';
import { settleSpelling } from '../../tree/spelling.ts';
import { snapshotOf, type QueryContext } from '../context.ts';
import { matchIncluded } from '../glob/find-files.ts';
import { visibleLeaves } from '../ignore/visible.ts';

const NODES_PER_STEP = 4096;

interface Files {
  /** In tree order. */
  readonly paths: readonly string[];
  /** The folders that could not be read. */
  readonly failures: readonly VfsError[];
}

interface Scope extends Files {
  /** The searched path, if it has files and the ignore rules hide them all. */
  readonly ignored: string | undefined;
}

/** A user searches at every keystroke, and the leaves stay the same array until a refresh. */
const filesByLeaves = new WeakMap<readonly TreeNode[], Files>();

async function filesAmong(leaves: readonly TreeNode[], pace: Pace, included?: Set<TreeNode>): Promise<Files> {
  const known = included ? undefined : filesByLeaves.get(leaves);
  if (known) return known;
  const files = { paths: [] as string[], failures: [] as VfsError[] };
  for (const nodes of batches(leaves, NODES_PER_STEP)) {
    for (const node of nodes) {
      if (node.error) files.failures.push(pathError(node.error, node.path));
      else if (node.kind === 'file' && (included?.has(node) ?? true)) files.paths.push(node.path);
    }
    if (pace.due) await pace.rest();
  }
  if (!included) filesByLeaves.set(leaves, files);
  return files;
}

/** The usual way to ignore a whole folder leaves in the file that says so. */
const isRules = (path: string): boolean => /(?:^|\/)\.gitignore$/.test(path);
/** Nobody misses git's own files, unless they ask for them. */
const isGits = (path: string): boolean => /(?:^|\/)\.git(?:\/|$)/.test(path);

export async function chooseScope(
  context: QueryContext,
  { path = '', include = [], includeIgnored = false, fromPath }: Params<'searchText'>,
  pace: Pace,
): Promise<Scope> {
  const { root } = snapshotOf(context);
  const start = followReadable(root, path);
  const included = include.length === 0 ? undefined : await matchIncluded(context, include, start);
  const filesOf = async (withIgnored: boolean): Promise<Files> =>
    filesAmong(await visibleLeaves(context, withIgnored, start), pace, included);

  const { paths, failures } = await filesOf(includeIgnored);
  if (fromPath !== undefined) {
    const { project, signal } = context;
    const from = await settleSpelling(
      project.reader,
      root,
      toProjectPath(fromPath, project.locations),
      signal,
    );
    const first = paths.indexOf(follow(root, from).path);
    if (first === -1) throw invalidArgument('searchText: fromPath must be the path of an earlier match');
    return { paths: paths.slice(first), failures, ignored: undefined };
  }
  const isMissed = (file: string): boolean =>
    start.children ? !isRules(file) && (isGits(start.path) || !isGits(file)) : paths.length === 0;
  const hidesAll = !includeIgnored && paths.every(isRules) && (await filesOf(true)).paths.some(isMissed);
  return { paths, failures, ignored: hidesAll ? start.path : undefined };
}
