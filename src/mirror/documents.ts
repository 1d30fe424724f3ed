// Turns a reply of `getChanges` into edits of a store's documents. It changes nothing itself.
import type { FailedRead, FileChanges, OpenResult } from '../api/data.ts';
import { parentOf } from '../api/entries.ts';
import type { ErrorCode } from '../api/errors.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { mergeSort } from '../async/merge-sort.ts';
import { comparePaths } from '../tree/path-order.ts';
import type { Pace } from './pace.ts';
import { readAll } from './read.ts';
import type { Edit, Store } from './store.ts';
import type { PathChanges } from './types.ts';

/** What an update could not settle, and the next one takes up. */
export interface Unsettled {
  /** Why `getChanges` could not examine a file or folder. */
  readonly unreadable: ReadonlyMap<string, string>;
  /** Why a file could not be read. The cursor has moved past it, so it is read again unasked. */
  readonly failed: ReadonlyMap<string, string>;
  /** Files that were unreadable at a fresh reply. The cursor does not know them, so it will not report their removal. */
  readonly untracked: ReadonlySet<string>;
}

export const SETTLED: Unsettled = { unreadable: new Map(), failed: new Map(), untracked: new Set() };

/** The file went away after `getChanges` saw it. If it comes back, the session reports it. */
const GONE: readonly ErrorCode[] = ['NOT_FOUND', 'NOT_A_DIRECTORY', 'IS_A_DIRECTORY', 'OUTSIDE_PROJECT'];

/** The message for `path` or for the nearest folder above it. */
export function obstacleTo(path: string, unreadable: Unsettled['unreadable']): string | undefined {
  for (let at = path; ; at = parentOf(at)) if (unreadable.has(at) || at === '') return unreadable.get(at);
}

function* pathsHeld(store: Store): Generator<string> {
  for (const { path } of store.documents()) yield path;
  yield* store.refusals.keys();
}

/** Which files to read, which to drop, and which to keep although the cursor does not know them. */
async function sortOut(store: Store, before: Unsettled, reply: FileChanges, pace: Pace) {
  const unreadable = new Map(reply.unreadable?.map(({ path, message }) => [path, message]));
  const [toRead, toDrop, untracked] = [new Set<string>(), new Set<string>(), new Set<string>()];
  await pace.each(reply.added, (path) => toRead.add(path));
  await pace.each(reply.changed, (path) => toRead.add(path));
  await pace.each(reply.removed, (path) => toDrop.add(path));
  await pace.each(reply.fresh ? pathsHeld(store) : before.untracked, (path) => {
    if (!toRead.has(path)) (obstacleTo(path, unreadable) === undefined ? toDrop : untracked).add(path);
  });
  if (!reply.fresh) await pace.each(before.failed.keys(), (path) => toDrop.has(path) || toRead.add(path));
  return { toRead, toDrop, untracked, unreadable };
}

export interface DocumentDifference {
  readonly edits: Edit[];
  readonly changes: PathChanges;
  readonly unsettled: Unsettled;
}

export async function compareDocuments(
  { vfs, maxBytes }: { vfs: ProjectVfs; maxBytes: number },
  { store, unsettled }: { store: Store; unsettled: Unsettled },
  reply: FileChanges,
  pace: Pace,
): Promise<DocumentDifference> {
  const { toRead, toDrop, untracked, unreadable } = await sortOut(store, unsettled, reply, pace);
  const edits: Edit[] = [];
  const [added, changed, removed]: [string[], string[], string[]] = [[], [], []];
  const failed = new Map<string, string>();

  function drop(path: string, refusal?: string): void {
    if (store.document(path)) removed.push(path);
    edits.push({ path, refusal });
  }

  function take(path: string, result: OpenResult | FailedRead): number {
    const held = store.document(path);
    if (result.status === 'opened') {
      if (held?.text === result.document.text) return held.size;
      (held ? changed : added).push(path);
      edits.push({ path, document: result.document });
      return result.document.size;
    }
    if (result.status === 'unsupported') drop(path, result.message);
    else if (GONE.includes(result.code)) drop(path);
    else {
      failed.set(path, result.message);
      return held?.size ?? 0;
    }
    return 0;
  }

  await pace.each(toDrop, (path) => drop(path));
  let heldBytes = store.bytes;
  for (const paths of [toDrop, toRead])
    await pace.each(paths, (path) => (heldBytes -= store.document(path)?.size ?? 0));
  await readAll(vfs, [...toRead], { heldBytes, maxBytes }, take, pace);

  const inOrder = (paths: string[]): Promise<string[]> => mergeSort(paths, comparePaths, pace);
  const changes = {
    added: await inOrder(added),
    changed: await inOrder(changed),
    removed: await inOrder(removed),
  };
  return { edits, changes, unsettled: { unreadable, failed, untracked } };
}
