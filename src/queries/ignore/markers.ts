// Looks for `.git` and `.gitignore` in a folder. Git opens them by name, so on a disk that ignores case `.GitIgnore`
// counts, and on any other it does not.
import type { Entry, TreeNode } from '../../api/data.ts';
import { joinPath } from '../../paths.ts';
import type { Call } from '../../source/call.ts';
import type { Reader } from '../../source/reader.ts';
import { isSameEntry } from '../../source/spelling.ts';
import { childrenLike } from '../../tree/spelling.ts';

/** The entries of a folder that change the rules. */
export const MARKERS = ['.git', '.gitignore'];

const isLikeMarker = ({ name }: TreeNode): boolean => name[0] === '.' && MARKERS.includes(name.toLowerCase());

/** Outlives a refresh, for the folders that keep their node. */
const mayHave = new WeakMap<TreeNode, boolean>();

/** Needs no I/O, and is false for most folders. */
export function mayHaveMarkers(folder: TreeNode): boolean {
  const answer = mayHave.get(folder) ?? (folder.children ?? []).some(isLikeMarker);
  mayHave.set(folder, answer);
  return answer;
}

/** `folder` is a node of the snapshot, or a real path while there is none. */
export async function findMarker(
  folder: TreeNode | string,
  name: string,
  reader: Reader,
  call: Call,
): Promise<Entry | undefined> {
  if (typeof folder === 'string') {
    const path = joinPath(folder, name);
    return { name, path, kind: (await reader.stat(path, call)).kind };
  }
  for (const child of childrenLike(folder, name))
    if (await isSameEntry(reader, child.path, joinPath(folder.path, name), call)) return child;
  return undefined;
}
