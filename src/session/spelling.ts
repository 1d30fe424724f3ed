// On a disk that ignores letter case or Unicode form, a caller can spell one file's path in many ways. This finds the one
// spelling that the session uses, so that the file is one document.
import type { Copies } from '../../machines/copies.ts';
import type { TreeNode } from '../api/data.ts';
import type { QueryContext } from '../queries/context.ts';
import { isSameEntry } from '../source/spelling.ts';
import { nodeAt } from '../tree/snapshot.ts';
import { settleSpelling } from '../tree/spelling.ts';

/** Whether `spellingOf` would give `path` back without asking the source. */
export const isSpelledRight = (
  root: TreeNode | undefined,
  documents: Copies | undefined,
  path: string,
): boolean => !!documents?.has(path) || (!!root && !!nodeAt(root, path) && !documents?.alike(path).length);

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
  const alike = usesCopies ? documents.alike(path) : [];
  if (alike.length === 0) return settleSpelling(project.reader, snapshot?.root, path, call);
  return (async () => {
    for (const open of alike) if (await isSameEntry(project.reader, open, path, call)) return open;
    return settleSpelling(project.reader, snapshot?.root, path, call);
  })();
}
