// Spellings, with a snapshot's help: it saves asking the source, and it can hold a name that the disk has changed.
import type { TreeNode } from '../api/data.ts';
import { segmentsOf } from '../paths.ts';
import type { Call } from '../source/call.ts';
import { absentUnlessInterrupted } from '../source/errors.ts';
import type { Reader } from '../source/reader.ts';
import { foldSpelling, isSameEntry, spell } from '../source/spelling.ts';
import { childNamed, nodeAt } from './snapshot.ts';

/** How many of `names`, from the first, the tree has in just that spelling. */
function countKnown(root: TreeNode | undefined, names: readonly string[]): number {
  let node = root;
  const unknown = names.findIndex((name) => {
    if (root && node?.link?.status === 'inside') node = nodeAt(root, node.link.target);
    node = childNamed(node, name);
    return !node;
  });
  return unknown === -1 ? names.length : unknown;
}

/** The one spelling under which a session knows `path`. It needs no promise for a path as the tree has it. */
export function settleSpelling(
  reader: Reader,
  root: TreeNode | undefined,
  path: string,
  call: Call,
): string | Promise<string> {
  const names = segmentsOf(path);
  const known = countKnown(root, names);
  return known === names.length ? path : spell(reader, path, call, known);
}

/** Rules out most names of a large folder without folding them. */
const startsAlike = (a: number, b: number): boolean => (a | 0x20) === (b | 0x20) || (a | b) > 0x7f;

/** The children that a disk may take for `name`: the one that is there, or else those that are spelled alike. */
export function childrenLike(folder: TreeNode, name: string): readonly TreeNode[] {
  const exact = childNamed(folder, name);
  if (exact) return [exact];
  const first = name.charCodeAt(0);
  const near = folder.children?.filter((child) => startsAlike(child.name.charCodeAt(0), first)) ?? [];
  const folded = near.length > 0 ? foldSpelling(name) : name;
  return near.filter((child) => foldSpelling(child.name) === folded);
}

/** The same for a whole path. */
export const nodesLike = (root: TreeNode, path: string): TreeNode[] =>
  segmentsOf(path).reduce((folders, name) => folders.flatMap((folder) => childrenLike(folder, name)), [root]);

/** The node that the disk takes `path` for. It is asked only if the tree has a path that is alike and not equal. */
export async function nodeMeantBy(
  reader: Reader,
  root: TreeNode,
  path: string,
  call: Call,
): Promise<TreeNode | undefined> {
  for (const node of nodesLike(root, path)) {
    if (await isSameEntry(reader, node.path, path, call).catch(absentUnlessInterrupted)) return node;
  }
  return undefined;
}
