// One update: it asks the session what changed, reads that, and prepares a commit. No lookup sees any of it before then.
import type { FileChanges } from '../api/data.ts';
import { hasCode } from '../api/errors.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { compareDocuments, type Unsettled } from './documents.ts';
import { learnNaming, type Naming } from './naming.ts';
import type { Pace } from './pace.ts';
import type { Edit, Store } from './store.ts';
import { compareTree, frozenEntry, type TreeDifference } from './tree.ts';
import type { MirrorChanges } from './types.ts';

export interface Settings {
  readonly vfs: ProjectVfs;
  readonly patterns: string[];
  readonly includeIgnored: boolean;
  readonly maxBytes: number;
}

export interface State {
  readonly store: Store;
  readonly naming: Naming;
  readonly unsettled: Unsettled;
  /** These two are absent until the first commit. */
  readonly revision?: number;
  readonly cursor?: string;
}

export interface News {
  readonly tree: TreeDifference;
  readonly files: FileChanges;
}

/** A few milliseconds' worth. More are made on a copy of the store, which then takes its place. */
const MAX_EDITS_IN_PLACE = 2000;
const MAX_ATTEMPTS = 5;

/**
 * Asks for the changes of the tree and of the files, and again if another party's refresh came between the two. After
 * the last attempt they may be of two revisions. Both are recent enough, and the next update goes on from each.
 */
export async function askForNews(
  { vfs, patterns, includeIgnored }: Settings,
  { store, revision, cursor }: State,
  paths: string[] | undefined,
  pace: Pace,
): Promise<News> {
  for (let attempt = 1; ; attempt++) {
    const [tree, files] = await Promise.all([
      compareTree(vfs, store, revision, pace),
      vfs.getChanges(patterns, { since: cursor, includeIgnored, paths, signal: pace.signal }),
    ]);
    if (tree.revision === files.revision || attempt === MAX_ATTEMPTS) return { tree, files };
  }
}

export async function refreshAndAsk(
  settings: Settings,
  state: State,
  hints: string[] | undefined,
  pace: Pace,
): Promise<News> {
  // What was unreadable is looked at again, or the reply would not say whether it still is.
  const paths = hints && [...hints, ...state.unsettled.unreadable.keys()];
  try {
    await settings.vfs.refresh(paths ?? '', { signal: pace.signal });
    return await askForNews(settings, state, paths, pace);
  } catch (error) {
    // There were too many hints, or one leads through a new link or a closed folder. A whole update covers them all.
    if (!hints || !hasCode(error, 'LIMIT_EXCEEDED', 'OUTSIDE_PROJECT', 'PERMISSION_DENIED')) throw error;
    return refreshAndAsk(settings, state, undefined, pace);
  }
}

/** Does all that can fail or take long. The function that it gives commits, and does neither. */
export async function prepareCommit(
  settings: Settings,
  state: State,
  { tree, files }: News,
  pace: Pace,
): Promise<() => { state: State; changes: MirrorChanges }> {
  const documents = await compareDocuments(settings, state, files, pace);
  const edits: Edit[] = [];
  await pace.each(tree.removed, (path) => edits.push({ path, entry: undefined }));
  for (const nodes of [tree.added, tree.changed])
    await pace.each(nodes, (node) => edits.push({ path: node.path, entry: frozenEntry(node) }));
  await pace.each(documents.edits, (edit) => edits.push(edit));

  const isListed = (path: string): boolean =>
    tree.added.some((entry) => entry.path === path) ||
    (!!state.store.entry(path) && !tree.removed.includes(path));
  const naming = await learnNaming(settings.vfs, state.naming, { added: tree.added, isListed }, pace);

  const isInPlace = edits.length <= MAX_EDITS_IN_PLACE;
  const store = isInPlace ? state.store : await state.store.copy(pace);
  if (!isInPlace) await pace.each(edits, (edit) => store.apply(edit));
  return () => {
    if (isInPlace) for (const edit of edits) store.apply(edit);
    const [added, changed] = [tree.added.map(({ path }) => path), tree.changed.map(({ path }) => path)];
    return {
      state: { store, naming, unsettled: documents.unsettled, revision: tree.revision, cursor: files.cursor },
      changes: { ...documents.changes, tree: { added, changed, removed: tree.removed } },
    };
  };
}
