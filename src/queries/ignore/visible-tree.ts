// The snapshot without .git and without what git's rules exclude. It is worked out on first use, so a scan pays
// nothing for it.
import { isDeepStrictEqual } from 'node:util';
import type { TreeNode, Unreadable } from '../../api/data.ts';
import { parentOf } from '../../api/entries.ts';
import { Pace } from '../../async/pace.ts';
import { shared, type Shared } from '../../async/shared.ts';
import { segmentsOf } from '../../paths.ts';
import { SESSION } from '../../scheduling/party.ts';
import { newCall, type Call } from '../../source/call.ts';
import { nodeAt, type Snapshot } from '../../tree/snapshot.ts';
import { snapshotOf, type QueriedProject, type QueryContext } from '../context.ts';
import { NO_RULES, withResolver, type IgnoreResolver } from './resolver.ts';
import type { FolderRules, IgnoreRules } from './rules.ts';

/** Their ignore files are read side by side. */
const FOLDERS_PER_STEP = 1024;
const ENTRIES_BETWEEN_CLOCK_READS = 64;

export interface VisibleTree {
  /** `undefined` if it is ignored itself. */
  readonly start: TreeNode | undefined;
  /** The same array for as long as the folder and its rules stay the same. */
  readonly childrenOf: (folder: TreeNode) => readonly TreeNode[];
  /** The files of rules, above or below `start`, that were left out because they cannot be read or are too large. */
  readonly unreadable: readonly Unreadable[];
}

export interface Unignored extends VisibleTree {
  /** The visible children of each folder that has ignored ones. */
  readonly filtered: ReadonlyMap<TreeNode, readonly TreeNode[]>;
}

/** Outlives a refresh, for the folders that keep their node and their rules. */
const keptChildren = new WeakMap<TreeNode, { signature: string; kept: readonly TreeNode[] }>();
/** Of the whole project. With the ignored files it depends on the tree alone. */
const wholeTrees = new WeakMap<TreeNode, VisibleTree>();
const unignoredTrees = new WeakMap<Snapshot, Shared<VisibleTree>>();

const allChildren = (folder: TreeNode): readonly TreeNode[] => folder.children ?? [];

async function filterChildren(
  folder: TreeNode,
  rules: IgnoreRules,
  pace: Pace,
): Promise<readonly TreeNode[]> {
  const children = allChildren(folder);
  const isExcluded = rules.filterFor(folder.path);
  const excluded = new Set<TreeNode>();
  for (let start = 0; start < children.length; start += ENTRIES_BETWEEN_CLOCK_READS) {
    collect(children, start, isExcluded, excluded);
    if (pace.due) await pace.rest();
  }
  const kept = excluded.size === 0 ? children : children.filter((child) => !excluded.has(child));
  keptChildren.set(folder, { signature: rules.signature, kept });
  return kept;
}

/** Apart from `filterChildren`, because the engine optimises a small function without `await` much sooner. */
function collect(
  nodes: readonly TreeNode[],
  start: number,
  test: (node: TreeNode) => boolean,
  into: Set<TreeNode>,
): void {
  const end = Math.min(start + ENTRIES_BETWEEN_CLOCK_READS, nodes.length);
  for (let at = start; at < end; at++) if (test(nodes[at] as TreeNode)) into.add(nodes[at] as TreeNode);
}

/** The rules of the folder that holds `start`, and whether they exclude it. */
async function rulesOver(
  resolver: IgnoreResolver,
  start: TreeNode,
  call: Call,
): Promise<FolderRules & { isExcluded: boolean }> {
  if (start.path === '') return { ...NO_RULES, isExcluded: false };
  const folder = parentOf(start.path);
  const outer = await resolver.rulesAt(folder, call);
  return { ...outer, isExcluded: outer.isExcluded || outer.rules.filterFor(folder)(start) };
}

async function unignored(resolver: IgnoreResolver, start: TreeNode, call: Call): Promise<Unignored> {
  const above = await rulesOver(resolver, start, call);
  const pace = new Pace(call.signal);
  const filtered = new Map<TreeNode, readonly TreeNode[]>();
  const unreadable = [...above.unreadable];
  const waiting = !above.isExcluded && start.children ? [{ folder: start, outer: above as FolderRules }] : [];
  while (waiting.length > 0) {
    const step = waiting.splice(-FOLDERS_PER_STEP);
    const found = await Promise.all(step.map(async (at) => resolver.rulesIn(at.folder, at.outer, call)));
    for (const [index, { folder, outer }] of step.entries()) {
      const inner = found[index] as FolderRules;
      if (inner !== outer) unreadable.push(...inner.unreadable.slice(outer.unreadable.length));
      const known = keptChildren.get(folder);
      const kept =
        known?.signature === inner.rules.signature
          ? known.kept
          : await filterChildren(folder, inner.rules, pace);
      if (kept !== folder.children) filtered.set(folder, kept);
      for (const child of kept) {
        // Folders come first.
        if (child.kind === 'file') break;
        if (child.children) waiting.push({ folder: child, outer: inner });
      }
    }
    if (pace.due) await pace.rest();
  }
  return filteredTree(above.isExcluded ? undefined : start, filtered, unreadable);
}

/** Apart from `unignored`, so that the tree does not keep the rules in memory. */
function filteredTree(
  start: TreeNode | undefined,
  filtered: Unignored['filtered'],
  unreadable: Unreadable[],
): Unignored {
  unreadable.sort((a, b) => (a.path < b.path ? -1 : 1));
  return { start, filtered, unreadable, childrenOf: (folder) => filtered.get(folder) ?? allChildren(folder) };
}

function isSameTree(a: Unignored, b: Unignored): boolean {
  if (a.start !== b.start || a.filtered.size !== b.filtered.size) return false;
  for (const [folder, kept] of a.filtered) if (b.filtered.get(folder) !== kept) return false;
  return isDeepStrictEqual(a.unreadable, b.unreadable);
}

/** While neither the tree nor the rules change, the answer is the very same object, also across a refresh. */
function unignoredProject(project: QueriedProject, snapshot: Snapshot): Shared<VisibleTree> {
  return shared(async (signal) => {
    const found = await withResolver({ project, snapshot }, (resolver) =>
      unignored(resolver, snapshot.root, newCall(SESSION, signal)),
    );
    // The next call tries those files again.
    if (found.unreadable.length > 0) unignoredTrees.delete(snapshot);
    const before = project.lastVisibleTree;
    return (project.lastVisibleTree = before && isSameTree(before, found) ? before : found);
  });
}

/** Whether a whole project's `tree` leaves out a path of the snapshot. Beyond a link, the real path decides. */
export function leavesOut(tree: VisibleTree, path: string): boolean {
  let node = tree.start;
  for (const name of segmentsOf(path)) {
    if (node?.link?.status === 'inside') node = descend(tree, node.link.target);
    node = node && childIn(tree, node, name);
  }
  return node === undefined;
}

const childIn = ({ childrenOf }: VisibleTree, folder: TreeNode, name: string): TreeNode | undefined =>
  nodeAt({ ...folder, children: childrenOf(folder) }, name);

const descend = (tree: VisibleTree, realPath: string): TreeNode | undefined =>
  segmentsOf(realPath).reduce((node, name) => node && childIn(tree, node, name), tree.start);

/** What is visible of `start`, a node of the snapshot, at the cost of that part and of the rules above it. */
export async function visibleTree(
  context: QueryContext,
  includeIgnored: boolean,
  start = snapshotOf(context).root,
): Promise<VisibleTree> {
  const snapshot = snapshotOf(context);
  if (includeIgnored) {
    const tree = wholeTrees.get(start) ?? { start, childrenOf: allChildren, unreadable: [] };
    if (start === snapshot.root) wholeTrees.set(start, tree);
    return tree;
  }
  if (start !== snapshot.root)
    return withResolver(context, (resolver) => unignored(resolver, start, context.call));
  const get = unignoredTrees.get(snapshot) ?? unignoredProject(context.project, snapshot);
  unignoredTrees.set(snapshot, get);
  return get(context.call.signal);
}
