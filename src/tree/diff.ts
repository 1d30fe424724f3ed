import type { TreeNode } from '../api/data.ts';
import { sameEntry } from '../api/entries.ts';
import type { Pace } from '../async/pace.ts';
import { walk } from './snapshot.ts';

export interface Difference {
  readonly added: TreeNode[];
  readonly removed: TreeNode[];
  readonly changed: { readonly before: TreeNode; readonly after: TreeNode }[];
}

/** Every entry that differs between two trees, parents before children. Shared subtrees cost nothing. */
export async function diff(oldRoot: TreeNode, newRoot: TreeNode, pace: Pace): Promise<Difference> {
  const changes: Difference = { added: [], removed: [], changed: [] };
  const list = (nodes: TreeNode[], node: TreeNode): Promise<void> =>
    walk(node, pace, (below) => nodes.push(below));

  async function compare(before: TreeNode, after: TreeNode): Promise<void> {
    if (!sameEntry(before, after)) changes.changed.push({ before, after });
    // Always an await, so that a deep tree does not become a deep stack.
    await (pace.due ? pace.rest() : undefined);
    const unmatched = new Map(before.children?.map((child) => [child.name, child]));
    for (const child of after.children ?? []) {
      const counterpart = unmatched.get(child.name);
      unmatched.delete(child.name);
      if (!counterpart) await list(changes.added, child);
      else if (counterpart !== child) await compare(counterpart, child);
    }
    for (const child of unmatched.values()) await list(changes.removed, child);
  }

  if (oldRoot !== newRoot) await compare(oldRoot, newRoot);
  return changes;
}
