// The one selection of entries by globs and ignore rules, for findFiles, getChanges and search.
import { createHash } from 'node:crypto';
import type { TreeNode, Unreadable } from '../../api/data.ts';
import { parentOf } from '../../api/entries.ts';
import { Pace } from '../../async/pace.ts';
import { shared, type Shared } from '../../async/shared.ts';
import { walk } from '../../tree/snapshot.ts';
import { snapshotOf, type QueryContext } from '../context.ts';
import { visibleTree, type VisibleTree } from '../ignore/visible-tree.ts';
import { unreadableNode } from '../unreadable.ts';
import { matchGlobs, type Matches } from './match.ts';
import type { Dialect } from './patterns.ts';

const FEW_MATCHES = 4096;
const MAX_KEPT = 32;
/** The kept selections of a tree may together have this many times its entries. */
const MAX_KEPT_TREES = 3;

export interface Selection {
  /** Of every kind, in tree order. */
  readonly nodes: readonly TreeNode[];
  /** Those of `nodes` that are regular files. */
  readonly files: readonly TreeNode[];
  /** The folders that could have held more, and the files of ignore rules that could not be applied. */
  readonly unreadable: readonly Unreadable[];
  /** Those of `nodes` that are links whose target could not be learned. */
  readonly unresolvedLinks: readonly Unreadable[];
}

interface SelectOptions {
  readonly includeIgnored: boolean;
  /** Default: `'glob'`. */
  readonly dialect?: Dialect;
  /** Only this node and what is below it. Default: the root. */
  readonly start?: TreeNode;
}

const everything = new WeakMap<VisibleTree, Shared<Selection>>();
/** By a hash of the patterns. The longest unused comes first. */
const kept = new WeakMap<VisibleTree, Map<string, Selection>>();

/** Where there are few matches, only the folders above them need a visit. */
function childrenTowards({ childrenOf }: VisibleTree, matches: Matches | undefined) {
  if (!matches || matches.nodes.size + matches.unreadable.size > FEW_MATCHES) return childrenOf;
  const above = new Set(['']);
  for (const { path } of [...matches.nodes, ...matches.unreadable])
    for (let folder = parentOf(path); !above.has(folder); folder = parentOf(folder)) above.add(folder);
  return (folder: TreeNode) => (above.has(folder.path) ? childrenOf(folder) : undefined);
}

/** Without `matches`, all that is visible. */
async function collect(tree: VisibleTree, pace: Pace, matches?: Matches): Promise<Selection> {
  const nodes: TreeNode[] = [];
  const files: TreeNode[] = [];
  const unreadable = [...tree.unreadable];
  const unresolvedLinks: Unreadable[] = [];
  const visit = (node: TreeNode): void => {
    if (node.error && node.children && (matches?.unreadable.has(node) ?? true))
      unreadable.push(unreadableNode(node.path, node.error));
    if (node.path === '' || matches?.nodes.has(node) === false) return;
    nodes.push(node);
    if (node.kind === 'file') files.push(node);
    else if (node.error && !node.children) unresolvedLinks.push(unreadableNode(node.path, node.error));
  };
  if (tree.start) await walk(tree.start, pace, visit, childrenTowards(tree, matches));
  return { nodes, files, unreadable, unresolvedLinks };
}

/** For the root it gives the same object until the tree or the rules change. */
export function selectAll(tree: VisibleTree, signal: AbortSignal): Promise<Selection> {
  const get = everything.get(tree) ?? shared((own) => collect(tree, new Pace(own)));
  everything.set(tree, get);
  return get(signal);
}

function keep(
  selections: Map<string, Selection>,
  key: string,
  selection: Selection,
  entryCount: number,
): void {
  selections.delete(key);
  selections.set(key, selection);
  let nodes = 0;
  for (const each of selections.values()) nodes += each.nodes.length;
  for (const [oldest, each] of selections) {
    if (selections.size <= MAX_KEPT && nodes <= MAX_KEPT_TREES * entryCount) return;
    selections.delete(oldest);
    nodes -= each.nodes.length;
  }
}

/** As with `selectAll`, the same patterns give the same object, unless many others were asked for meanwhile. */
export async function select(
  context: QueryContext,
  patterns: readonly string[],
  { includeIgnored, dialect = 'glob', start = snapshotOf(context).root }: SelectOptions,
): Promise<Selection> {
  const { project, call } = context;
  const tree = await visibleTree(context, includeIgnored, start);
  if (patterns.length === 1 && patterns[0] === '**') return selectAll(tree, call.signal);
  const { root, entryCount } = snapshotOf(context);
  const key = createHash('sha256')
    .update(JSON.stringify([dialect, patterns]))
    .digest('base64');
  const selections = kept.get(tree) ?? new Map<string, Selection>();
  kept.set(tree, selections);
  const region = { root, start, childrenOf: tree.childrenOf };
  const pace = new Pace(call.signal);
  const selection =
    selections.get(key) ??
    (await collect(tree, pace, await matchGlobs(region, patterns, dialect, project.locations, call, pace)));
  keep(selections, key, selection, entryCount);
  return selection;
}
