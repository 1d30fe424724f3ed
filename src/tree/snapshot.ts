// A snapshot, and the ways to find things in it. Nothing here does I/O or changes a node.
import type { TreeNode } from '../api/data.ts';
import { isFolderLike } from '../api/entries.ts';
import { pathError } from '../api/errors.ts';
import type { Pace } from '../async/pace.ts';
import { segmentsOf } from '../paths.ts';
import type { Configuration } from '../project/configuration.ts';
import { compareNames } from '../order.ts';
import type { TreeLog } from './log.ts';

const NODES_BETWEEN_CLOCK_READS = 256;

export interface Snapshot {
  readonly root: TreeNode;
  /** The root is not counted. */
  readonly entryCount: number;
  readonly configuration: Configuration;
  readonly log: TreeLog;
}

function bisect(children: readonly TreeNode[], name: string, amongFolders: boolean): TreeNode | undefined {
  for (let low = 0, high = children.length; low < high;) {
    const middle = (low + high) >>> 1;
    const child = children[middle];
    if (!child || child.name === name) return child;
    const order = Number(amongFolders) - Number(isFolderLike(child)) || compareNames(child.name, name);
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return undefined;
}

export const childNamed = (folder: TreeNode | undefined, name: string): TreeNode | undefined =>
  folder?.children && (bisect(folder.children, name, true) ?? bisect(folder.children, name, false));

/** The node at exactly `path`. Links are not followed. */
export const nodeAt = (root: TreeNode, path: string): TreeNode | undefined =>
  segmentsOf(path).reduce<TreeNode | undefined>(childNamed, root);

/** As `nodeAt`, but a path that runs into something unreadable gives that node. */
export const nodeOrObstacleAt = (root: TreeNode, path: string): TreeNode | undefined =>
  segmentsOf(path).reduce<TreeNode | undefined>(
    (node, name) => (node?.error ? node : childNamed(node, name)),
    root,
  );

/** The node that `path` leads to, through links. Throws what the disk would have said at the time of the snapshot. */
export function follow(root: TreeNode, path: string): TreeNode {
  let node = root;
  for (const name of segmentsOf(path)) {
    if (node.error) throw pathError(node.error, path);
    if (!node.children) throw pathError('NOT_A_DIRECTORY', path);
    let next = childNamed(node, name);
    if (next?.link?.status === 'outside') throw pathError('OUTSIDE_PROJECT', path);
    if (next?.link?.status === 'inside') {
      const { target } = next.link;
      next = nodeOrObstacleAt(root, target);
      if (next?.error && next.path !== target) throw pathError(next.error, path);
    }
    if (!next || next.link) throw pathError('NOT_FOUND', path);
    node = next;
  }
  return node;
}

/** As `follow`, for a caller that needs what is in the node. */
export function followReadable(root: TreeNode, path: string): TreeNode {
  const node = follow(root, path);
  if (node.error) throw pathError(node.error, path);
  return node;
}

/** Visits `start` and everything below it in tree order. `childrenOf` can leave parts out. */
export async function walk(
  start: TreeNode,
  pace: Pace,
  visit: (node: TreeNode) => void,
  childrenOf = (node: TreeNode): TreeNode['children'] => node.children,
): Promise<void> {
  const levels = [{ nodes: [start] as readonly TreeNode[], next: 0 }];
  let visited = 0;
  for (let level = levels.pop(); level; level = levels.pop()) {
    for (let node = level.nodes[level.next++]; node; node = level.nodes[level.next++]) {
      visit(node);
      if (++visited % NODES_BETWEEN_CLOCK_READS === 0 && pace.due) await pace.rest();
      const nodes = node.children && childrenOf(node);
      if (!nodes) continue;
      levels.push(level);
      level = { nodes, next: 0 };
    }
  }
}
