// Linux resolves a link to its target as the link spells it. On a disk that ignores case, the tree may know that entry
// by another spelling, and could not follow the link. Looking in the finished tree costs every other link no I/O.
import type { TreeNode } from '../api/data.ts';
import type { Pace } from '../async/pace.ts';
import type { Call } from '../source/call.ts';
import type { Reader } from '../source/reader.ts';
import { linkNode } from './nodes.ts';
import { withReplaced } from './replace.ts';
import { nodeAt } from './snapshot.ts';
import { nodeMeantBy } from './spelling.ts';

/** `root`, with the targets of the links at `paths` spelled as it spells them. */
export async function respellTargets(
  root: TreeNode,
  paths: readonly string[],
  reader: Reader,
  call: Call,
  pace: Pace,
): Promise<TreeNode> {
  const replacements: TreeNode[] = [];
  for (const path of paths) {
    if (pace.due) await pace.rest();
    const link = nodeAt(root, path)?.link;
    if (link?.status !== 'inside' || nodeAt(root, link.target)) continue;
    const meant = await nodeMeantBy(reader, root, link.target, call);
    if (meant) replacements.push(linkNode(path, { ...link, target: meant.path }));
  }
  return withReplaced(root, replacements);
}
