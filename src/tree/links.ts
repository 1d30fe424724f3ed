import type { EntryKind, Link, TreeNode } from '../api/data.ts';
import { asVfsError, hasCode } from '../api/errors.ts';
import type { Call } from '../source/call.ts';
import { isDeadEnd, isInterruption } from '../source/errors.ts';
import type { Reader } from '../source/reader.ts';
import { linkNode, unreadableLinkNode } from './nodes.ts';

/** Where the link at `path` ends up now. It rejects if the source cannot tell. */
export async function readLink(reader: Reader, path: string, call: Call): Promise<Link> {
  try {
    const target = await reader.resolve(path, call);
    const { kind } = await reader.stat(target, call);
    return kind === 'symlink' ? { status: 'broken' } : { status: 'inside', target, targetKind: kind };
  } catch (error) {
    if (hasCode(error, 'OUTSIDE_PROJECT')) return { status: 'outside' };
    if (isDeadEnd(error)) return { status: 'broken' };
    throw error;
  }
}

/** The node of an entry that was listed as a link, or its true kind if it is none. */
export async function readListedLink(
  reader: Reader,
  path: string,
  call: Call,
  previous?: TreeNode,
): Promise<TreeNode | EntryKind> {
  try {
    const link = await readLink(reader, path, call);
    // Windows lists every reparse point as a link, such as a cloud placeholder. Such an entry resolves to itself.
    return link.status === 'inside' && link.target === path
      ? link.targetKind
      : linkNode(path, link, previous);
  } catch (error) {
    if (isInterruption(error)) throw error;
    return unreadableLinkNode(path, asVfsError(error).code, previous);
  }
}
