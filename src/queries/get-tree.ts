import type { Tree, TreeNode } from '../api/data.ts';
import { isFolderLike, nameOf, parentOf } from '../api/entries.ts';
import { pathError } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { Pace } from '../async/pace.ts';
import { joinPath } from '../paths.ts';
import { sourceError } from '../source/errors.ts';
import { movedTo, withoutChildren } from '../tree/nodes.ts';
import { childNamed, follow } from '../tree/snapshot.ts';
import { ENTRIES_PER_STEP } from '../tree/sort.ts';
import { snapshotOf, type QueryContext } from './context.ts';

/** No path has this many names, so such a depth cuts nothing off. */
const ANY_DEPTH = 2 ** 16;

/** `node` as the caller reaches it at `path`, down to `depth`. The usual case is the node itself, at no cost. */
async function viewOf(node: TreeNode, path: string, depth: number, pace: Pace): Promise<TreeNode> {
  if (depth >= ANY_DEPTH && path === node.path) return node;
  const entry = movedTo(path, node);
  if (!node.children || depth === 0) return withoutChildren(entry);
  await (pace.due ? pace.rest() : undefined);
  const children: TreeNode[] = [];
  for (const child of node.children) {
    const at = path === node.path ? child.path : joinPath(path, child.name);
    children.push(child.children ? await viewOf(child, at, depth - 1, pace) : movedTo(at, child));
    if (children.length % ENTRIES_PER_STEP === 0 && pace.due) await pace.rest();
  }
  // Where the depth cuts nothing off, replies share the snapshot's nodes and take no memory of their own.
  if (entry === node && node.children.every((child, at) => child === children[at])) return node;
  return Object.freeze({ ...entry, children: Object.freeze(children) });
}

/** A link is shown as a link. If it leads to a folder, it gets that folder's children, as in `list`. */
async function viewAt(root: TreeNode, path: string, depth: number, pace: Pace): Promise<TreeNode> {
  const link = childNamed(follow(root, parentOf(path)), nameOf(path));
  if (link?.kind !== 'symlink') return viewOf(follow(root, path), path, depth, pace);
  if (link.link?.status === 'outside') throw pathError('OUTSIDE_PROJECT', path);
  if (!isFolderLike(link)) return movedTo(path, link);
  const { error, children } = await viewOf(follow(root, path), path, depth, pace);
  return Object.freeze({ ...movedTo(path, link), ...(error && { error }), ...(children && { children }) });
}

export async function getTree(
  context: QueryContext,
  { path, depth = Infinity }: Params<'getTree'>,
): Promise<Tree> {
  const { root } = snapshotOf(context);
  try {
    return {
      revision: context.revision,
      root: await viewAt(root, path, depth, new Pace(context.call.signal)),
    };
  } catch (error) {
    throw sourceError(error, path);
  }
}
