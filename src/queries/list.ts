// One page of a folder: from the snapshot, or until there is one from the source.
import type { ListedEntry, Listing, TreeNode } from '../api/data.ts';
import { pathError } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { Pace } from '../async/pace.ts';
import { joinPath } from '../paths.ts';
import { movedTo, withoutChildren } from '../tree/nodes.ts';
import { followReadable } from '../tree/snapshot.ts';
import type { QueryContext } from './context.ts';
import { readFolder, readFolderForPage, type Folder } from './early-listing.ts';
import { ignoredIn } from './ignore/resolver.ts';
import { unreadableField } from './unreadable.ts';

function fromSnapshot(root: TreeNode, path: string): Folder {
  const { path: realPath, children } = followReadable(root, path);
  if (!children) throw pathError('NOT_A_DIRECTORY', path);
  return { realPath, children };
}

const ENTRIES_BETWEEN_CLOCK_READS = 64;

export async function list(
  context: QueryContext,
  { path, offset = 0, limit, markIgnored = false }: Params<'list'>,
): Promise<Listing> {
  const { realPath, children } = context.snapshot
    ? fromSnapshot(context.snapshot.root, path)
    : await (offset === 0 && limit === undefined
        ? readFolder(context, path)
        : readFolderForPage(context, path, offset === 0));
  const rules = markIgnored ? await ignoredIn(context, realPath) : undefined;
  const pace = new Pace(context.call.signal);
  const entries: ListedEntry[] = [];
  for (const node of children.slice(offset, limit === undefined ? undefined : offset + limit)) {
    // Through a link, entries are named as the caller reaches them.
    const entry = withoutChildren(realPath === path ? node : movedTo(joinPath(path, node.name), node));
    entries.push(rules?.isIgnored(node) ? { ...entry, ignored: true } : entry);
    if (entries.length % ENTRIES_BETWEEN_CLOCK_READS === 0 && pace.due) await pace.rest();
  }
  return {
    entries,
    total: children.length,
    ...(context.snapshot && { revision: context.revision }),
    ...unreadableField(rules?.unreadable ?? []),
  };
}
