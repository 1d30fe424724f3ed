// Makes frozen nodes, and gives back the previous node whenever nothing in it differs.
import type { Entry, EntryKind, Link, TreeNode } from '../api/data.ts';
import { nameOf, sameLink } from '../api/entries.ts';
import type { ErrorCode } from '../api/errors.ts';
import { sortEntries } from '../order.ts';

export const leafNode = (name: string, path: string, kind: EntryKind, previous?: TreeNode): TreeNode =>
  previous?.kind === kind ? previous : Object.freeze({ name, path, kind });

export const linkNode = (path: string, link: Link, previous?: TreeNode): TreeNode =>
  previous && sameLink(previous.link, link)
    ? previous
    : Object.freeze({ name: nameOf(path), path, kind: 'symlink', link: Object.freeze(link) });

/** Takes over `children`, which may be in any order. */
export const folderNode = (path: string, children: TreeNode[], previous?: TreeNode): TreeNode =>
  orderedFolderNode(path, sortEntries(children), previous);

export function orderedFolderNode(path: string, children: TreeNode[], previous?: TreeNode): TreeNode {
  const before = previous?.error ? undefined : previous?.children;
  if (
    previous &&
    before?.length === children.length &&
    children.every((child, index) => child === before[index])
  ) {
    return previous;
  }
  return Object.freeze({ name: nameOf(path), path, kind: 'directory', children: Object.freeze(children) });
}

export const unreadableFolderNode = (path: string, error: ErrorCode, previous?: TreeNode): TreeNode =>
  previous?.kind === 'directory' && previous.error === error
    ? previous
    : Object.freeze({ name: nameOf(path), path, kind: 'directory', error, children: Object.freeze([]) });

/** It has no `link`, since each status would claim something that is not known. */
export const unreadableLinkNode = (path: string, error: ErrorCode, previous?: TreeNode): TreeNode =>
  previous?.kind === 'symlink' && previous.error === error
    ? previous
    : Object.freeze({ name: nameOf(path), path, kind: 'symlink', error });

export function withoutChildren(node: TreeNode): Entry {
  if (!node.children) return node;
  const { children, ...entry } = node;
  return Object.freeze(entry);
}

/** `node` as it is reached through a link. A role belongs to the real path, so it stays behind. */
export function movedTo(path: string, node: TreeNode): TreeNode {
  if (path === node.path) return node;
  const { role, ...rest } = node;
  return Object.freeze({ ...rest, path });
}
