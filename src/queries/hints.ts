// Hints are the paths that a caller says may have changed. These functions find what they mean in the tree.
import type { TreeNode } from '../api/data.ts';
import { batches, mapAhead } from '../async/map-ahead.ts';
import { Pace } from '../async/pace.ts';
import { segmentsOf, toProjectPath } from '../paths.ts';
import { LARGE_JOB } from '../source/large-job.ts';
import { foldSpelling } from '../source/spelling.ts';
import { nodeAt } from '../tree/snapshot.ts';
import { childrenLike, settleSpelling } from '../tree/spelling.ts';
import { checkPathCount, snapshotOf, type QueryContext } from './context.ts';
import { pathsToRefresh } from './locate.ts';

const HINTS_PER_STEP = 256;
const LOOKUPS_IN_FLIGHT = 16;

/** Throws for the first hint that is no path of the project. */
export async function checkHints(
  { project, call }: QueryContext,
  method: string,
  hints: readonly string[],
): Promise<string[]> {
  checkPathCount(method, hints);
  const pace = new Pace(call.signal);
  const paths = new Set<string>();
  for (const some of batches(hints, HINTS_PER_STEP)) {
    for (const hint of some) paths.add(toProjectPath(hint, project.locations));
    if (pace.due) await pace.rest();
  }
  return [...paths];
}

/** Every node that `path` may lead to, through links and in any spelling. It asks the source nothing. */
export function nodesMeant(context: QueryContext, path: string): TreeNode[] {
  const { root } = snapshotOf(context);
  const followed = (node: TreeNode): TreeNode | never[] =>
    node.link?.status === 'inside' ? (nodeAt(root, node.link.target) ?? []) : node;
  return segmentsOf(path).reduce(
    (folders, name) => folders.flatMap((folder) => childrenLike(folder, name)).flatMap(followed),
    [root],
  );
}

/** What a scan must cover for a list of hints, and whether the ignore rules that have been read still hold after it. */
export async function locateHints(
  context: QueryContext,
  hints: readonly string[],
): Promise<{ paths: string[]; keepsRules: boolean }> {
  const { project, snapshot, call } = context;
  const { reader } = project;
  const asked = await checkHints(context, 'refresh', hints);
  const kindAt = (path: string): TreeNode['kind'] | undefined =>
    snapshot && nodeAt(snapshot.root, path)?.kind;
  // Most hints are edited files. A worker gives a size only for a regular file to which no link leads.
  const sizes = reader.hasWorkers(asked.length >= LARGE_JOB.pathsToStat)
    ? await reader.shortcut(call, (disk, own) => disk.sizeAll(asked, own))
    : undefined;
  const locate = async ([at, path]: [number, string]): Promise<string[]> =>
    path === '' || (sizes?.[at] !== undefined && kindAt(path) === 'file')
      ? [path]
      : pathsToRefresh(context, await settleSpelling(reader, snapshot?.root, path, call));

  const pace = new Pace(call.signal);
  const paths: string[] = [];
  let keepsRules = true;
  for await (const found of mapAhead(asked.entries(), LOOKUPS_IN_FLIGHT, locate)) {
    paths.push(...found);
    keepsRules &&= found.every(
      (path) => kindAt(path) !== 'directory' && !project.ignoreFiles.has(foldSpelling(path)),
    );
    if (pace.due) await pace.rest();
  }
  return { paths, keepsRules };
}
