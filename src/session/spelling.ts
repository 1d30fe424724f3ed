// One file has one name in a session, however a caller spells it.
import type { TreeNode } from '../api/data.ts';
import type { QueryContext } from '../queries/context.ts';
import { foldSpelling, isSameEntry } from '../source/spelling.ts';
import { nodeAt } from '../tree/snapshot.ts';
import { settleSpelling } from '../tree/spelling.ts';

interface OpenPaths {
  has(path: string): boolean;
  keys(): Iterable<string>;
}

function openAlike(documents: OpenPaths | undefined, path: string): string[] {
  const open = [...(documents?.keys() ?? [])];
  const folded = open.length > 0 ? foldSpelling(path) : path;
  return open.filter((other) => foldSpelling(other) === folded);
}

/** Whether `spellingOf` would give `path` back without asking the source. */
export const isSpelledRight = (
  root: TreeNode | undefined,
  documents: OpenPaths | undefined,
  path: string,
): boolean =>
  !!documents?.has(path) || (!!root && !!nodeAt(root, path) && openAlike(documents, path).length === 0);

/**
 * Needs no promise for a path as the tree has it. With `usesCopies`, an open document keeps its name even if the case of
 * its file changes.
 */
export function spellingOf(
  context: QueryContext,
  path: string,
  usesCopies: boolean,
): string | Promise<string> {
  const { project, snapshot, documents, call } = context;
  if (usesCopies && documents.has(path)) return path;
  const alike = usesCopies ? openAlike(documents, path) : [];
  if (alike.length === 0) return settleSpelling(project.reader, snapshot?.root, path, call);
  return (async () => {
    for (const open of alike) if (await isSameEntry(project.reader, open, path, call)) return open;
    return settleSpelling(project.reader, snapshot?.root, path, call);
  })();
}
