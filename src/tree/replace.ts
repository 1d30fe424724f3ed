import type { TreeNode } from '../api/data.ts';
import { parentOf } from '../api/entries.ts';
import { segmentsOf } from '../paths.ts';
import { childNamed } from './snapshot.ts';
import { carryStamp } from './stamps.ts';

/** `root`, with `replacements` in the places of the nodes that have their paths. Each folder above is copied once. */
export function withReplaced(root: TreeNode, replacements: readonly TreeNode[]): TreeNode {
  const latest = new Map(replacements.map((node) => [node.path, node]));
  const above = new Set<TreeNode>();
  for (const folder of new Set(
    replacements.filter(({ path }) => path !== '').map(({ path }) => parentOf(path)),
  )) {
    let node: TreeNode | undefined = root;
    above.add(root);
    for (const name of segmentsOf(folder)) if ((node = childNamed(node, name))) above.add(node);
  }
  // The deepest come first, so that a deep tree needs no deep stack.
  for (const folder of [...above].reverse()) {
    const children = Object.freeze(folder.children?.map((child) => latest.get(child.path) ?? child));
    latest.set(
      folder.path,
      carryStamp(folder, Object.freeze({ ...(latest.get(folder.path) ?? folder), children })),
    );
  }
  return latest.get('') ?? root;
}
