// Answers which files were added, changed or removed since a cursor, the token that an earlier answer gave. The list of
// files comes from the snapshot, and each file is checked against the source now. The answer may include a file that
// has not changed, but must not miss one that has.
import { createHash } from 'node:crypto';
import type { FileChanges } from '../../api/data.ts';
import type { Params } from '../../api/methods.ts';
import { Pace, throwIfCancelled } from '../../async/pace.ts';
import { nodeAt, nodeOrObstacleAt } from '../../tree/snapshot.ts';
import { snapshotOf, type QueryContext } from '../context.ts';
import { select } from '../glob/select.ts';
import { checkStillThere } from '../locate.ts';
import { Sweep } from '../sweep.ts';
import { unreadableField } from '../unreadable.ts';
import { GONE, PRESENT, UNREADABLE, examine } from './examine.ts';
import { forEachRow } from './file-table.ts';

export async function getChanges(
  context: QueryContext,
  { patterns, since, includeIgnored = false }: Params<'getChanges'>,
): Promise<FileChanges> {
  const { history } = context;
  const { root } = snapshotOf(context);
  const pace = new Pace(context.call.signal);
  const sweep = new Sweep(context);
  const selected = await select(context, patterns, { includeIgnored });
  const { table, rows } = await history.table.including(selected.files, history.bitsInUse, pace);
  history.table = table;
  await history.forgetDoubted(pace);
  const states = await examine(context, sweep, table, rows);
  // A root that has moved must not look like a project whose files have all been deleted.
  if (states.includes(GONE)) await checkStillThere(context, root);

  // A file that is no longer selected may still exist: its folder, or a file of ignore rules, may have become
  // unreadable.
  const areRulesIncomplete = selected.unreadable.some(({ path }) => !nodeAt(root, path)?.error);
  function isHidden(path: string): boolean {
    const node = selected.unreadable.length > 0 ? nodeOrObstacleAt(root, path) : undefined;
    if (node?.kind === 'file') return areRulesIncomplete;
    return node?.kind === 'directory' && node.path !== path;
  }

  const question = createHash('sha256')
    .update(JSON.stringify([patterns, includeIgnored]))
    .digest('hex');
  const before = history.find(since, question)?.bit ?? 0;
  const after = history.freeBit;
  const { paths, held, stale } = table;
  const [added, changed, removed]: [string[], string[], string[]] = [[], [], []];
  const mark = (masks: Uint16Array, row: number, isSet: boolean): void => {
    masks[row] = ((masks[row] as number) & ~after) | (isSet ? after : 0);
  };
  await forEachRow(paths.length, pace, (row) => {
    const path = paths[row] as string;
    const state = states[row];
    const wasHeld = ((held[row] as number) & before) !== 0;
    const isStale = ((stale[row] as number) & before) !== 0;
    // A known file that cannot be checked now is not reported as removed. Any change is reported once it can be read.
    const isPending = wasHeld && (state === UNREADABLE || (state === 0 && isHidden(path)));
    if (state !== PRESENT) {
      if (wasHeld && !isPending) removed.push(path);
    } else if (!wasHeld) added.push(path);
    else if (isStale) changed.push(path);
    mark(held, row, state === PRESENT || isPending);
    mark(stale, row, isPending && isStale);
  });

  throwIfCancelled(context.call.signal);
  return {
    cursor: history.issue(question).id,
    fresh: before === 0,
    revision: context.revision,
    added,
    changed,
    removed,
    ...unreadableField([...selected.unreadable, ...sweep.unreadable]),
  };
}
