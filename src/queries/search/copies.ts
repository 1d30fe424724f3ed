// The texts of the open documents, by the paths that the tree has for them.
import { nodeAt } from '../../tree/snapshot.ts';
import { nodeMeantBy } from '../../tree/spelling.ts';
import { snapshotOf, type QueryContext } from '../context.ts';

/** A document keeps its name when only the case of its file changes, and `readDocument` still shows the copy. */
export async function openTexts(context: QueryContext): Promise<Map<string, string>> {
  const { project, documents, call } = context;
  const { root } = snapshotOf(context);
  const texts = new Map<string, string>();
  for (const { path, text } of documents.all()) {
    const node = nodeAt(root, path) ?? (await nodeMeantBy(project.reader, root, path, call));
    if (node) texts.set(node.path, text);
  }
  return texts;
}
