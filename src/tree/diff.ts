import type { TreeChanges, TreeNode } from '../api/data.ts';
import type { Pace } from '../async/pace.ts';
import { sameLink } from './nodes.ts';
import { walk } from './snapshot.ts';

const sameEntry = (a: TreeNode, b: TreeNode): boolean =>
  a.kind === b.kind && a.role === b.role && a.error === b.error && sameLink(a.link, b.link);

/** Every entry that differs between two trees, parents before children. Shared subtrees cost nothing. */
export async function diff(oldRoot: TreeNode, newRoot: TreeNode, pace: Pace): Promise<TreeChanges> {
  const changes: TreeChanges = { added: [], removed: [], changed: [] };
  const list = (paths: string[], node: TreeNode): Promise<void> =>
    walk(node, pace, ({ path }) => paths.push(path));

  async function compare(before: TreeNode, after: TreeNode): Promise<void> {
    if (!sameEntry(before, after)) changes.changed.push(after.path);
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
