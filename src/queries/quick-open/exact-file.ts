// The file that a query names in full. It is looked up in the snapshot, so it may be an ignored one.
import { effectiveKind } from '../../api/entries.ts';
import { insideProject, joinPath, segmentsOf } from '../../paths.ts';
import { absentUnlessInterrupted } from '../../source/errors.ts';
import { isSameEntry } from '../../source/spelling.ts';
import { nodeAt } from '../../tree/snapshot.ts';
import { childrenLike } from '../../tree/spelling.ts';
import { snapshotOf, type QueryContext } from '../context.ts';

/** Its path in the disk's spelling, through any link that was written. Only another spelling needs I/O. */
export async function exactFile(context: QueryContext, written: string): Promise<string | undefined> {
  const { project, call } = context;
  const { root } = snapshotOf(context);
  const wanted = insideProject(written, project.locations) ?? '';
  let [node, path] = [root, ''];
  for (const name of segmentsOf(wanted)) {
    const folder = node.link?.status === 'inside' ? nodeAt(root, node.link.target) : node;
    const [child] = folder ? childrenLike(folder, name) : [];
    if (!child) return undefined;
    [node, path] = [child, joinPath(path, child.name)];
  }
  if (effectiveKind(node) !== 'file') return undefined;
  const isMeant = await isSameEntry(project.reader, path, wanted, call).catch(absentUnlessInterrupted);
  return isMeant ? path : undefined;
}
