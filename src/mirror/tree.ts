// Finds how the session's tree differs from the one in a store.
import type { Entry, EntryChanges, TreeNode } from '../api/data.ts';
import { sameEntry } from '../api/entries.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { mergeSort } from '../async/merge-sort.ts';
import { compareEntryPaths } from '../tree/path-order.ts';
import type { Pace } from './pace.ts';
import type { Store } from './store.ts';

export type TreeDifference = Omit<EntryChanges, 'fresh'>;

/** Without recursion, as a tree may be deep. */
function* descendants(root: TreeNode): Generator<TreeNode> {
  const open = [(root.children ?? []).values()];
  while (open.length > 0) {
    const node = open.at(-1)?.next().value;
    if (!node) open.pop();
    else {
      yield node;
      if (node.children) open.push(node.children.values());
    }
  }
}

/** A frozen entry without children. A local session's own is shared. */
export function frozenEntry(node: TreeNode): Entry {
  if (node.link) Object.freeze(node.link);
  if (!node.children) return Object.freeze(node);
  const { children, ...entry } = node;
  return Object.freeze(entry);
}

async function compareWholeTree(vfs: ProjectVfs, store: Store, pace: Pace): Promise<TreeDifference> {
  const { revision, root } = await vfs.getTree('', { signal: pace.signal });
  const [added, changed, gone]: [Entry[], Entry[], Entry[]] = [[], [], []];
  const kept = new Set<string>();
  await pace.each(descendants(root), (node) => {
    const before = store.entry(node.path);
    if (!before) return added.push(node);
    if (!sameEntry(before, node)) changed.push(node);
    return kept.add(node.path);
  });
  await pace.each(store.entries(), (entry) => kept.has(entry.path) || gone.push(entry));
  const removed = (await mergeSort(gone, compareEntryPaths, pace)).map(({ path }) => path);
  return { revision, added, changed, removed };
}

/** `since` is the revision of the tree in `store`, if it has one. */
export async function compareTree(
  vfs: ProjectVfs,
  store: Store,
  since: number | undefined,
  pace: Pace,
): Promise<TreeDifference> {
  const changes = await vfs.getTreeChanges({ since, signal: pace.signal });
  return changes.fresh ? compareWholeTree(vfs, store, pace) : changes;
}
