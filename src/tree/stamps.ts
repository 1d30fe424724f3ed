// A stamp says: while the folder's id and times are these, this node lists its names rightly. That is true of a node
// in any snapshot, committed or not, so stamps live beside the nodes and never reach a caller.
import type { TreeNode } from '../api/data.ts';
import type { SourceStat } from '../source/port.ts';

/** FAT, the coarsest file system in use, keeps times to two seconds. */
const TIMESTAMP_GRANULARITY_MS = 2000;

const stamps = new WeakMap<TreeNode, SourceStat>();

/** Stamps a folder whose names were read from `readAt` on, unless it changed so lately that another change could hide. */
export function stamp(folder: TreeNode, stat: SourceStat, readAt: number): void {
  const lastChange = Math.max(stat.changedAt ?? Infinity, stat.modifiedAt);
  if (lastChange < readAt - TIMESTAMP_GRANULARITY_MS) stamps.set(folder, stat);
  else stamps.delete(folder);
}

export const isStamped = (folder: TreeNode): boolean => stamps.has(folder);

export function matchesStamp(folder: TreeNode, now: SourceStat): boolean {
  const then = stamps.get(folder);
  return (
    now.kind === then?.kind &&
    now.id === then.id &&
    now.changedAt === then.changedAt &&
    now.modifiedAt === then.modifiedAt
  );
}

/** For a new node that has the same names as `from`. */
export function carryStamp(from: TreeNode, to: TreeNode): TreeNode {
  const then = stamps.get(from);
  if (then) stamps.set(to, then);
  return to;
}
