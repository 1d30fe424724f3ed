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
import { checkHints, nodesMeant } from '../hints.ts';
import { checkStillThere } from '../locate.ts';
import { Sweep } from '../sweep.ts';
import { unreadableField } from '../unreadable.ts';
import { GONE, PASSED_OVER, PRESENT, UNREADABLE, examine } from './examine.ts';
import { forEachRow, type FileTable } from './file-table.ts';

/** Those of `rows` that a hint covers or that are new to the cursor `before`. The others are marked in `states`. */
async function narrow(
  context: QueryContext,
  hints: readonly string[],
  { table, rows, before }: { table: FileTable; rows: Uint32Array; before: number },
  states: Uint8Array,
): Promise<Uint32Array> {
  const pace = new Pace(context.call.signal);
  const isHinted = new Uint8Array(states.length);
  for (const hint of hints) {
    for (const node of nodesMeant(context, hint)) isHinted.fill(1, ...table.rangeOf(node));
    if (pace.due) await pace.rest();
  }
  const asked: number[] = [];
  await forEachRow(rows.length, pace, (at) => {
    const row = rows[at] as number;
    if (isHinted[row] || !((table.held[row] as number) & before)) asked.push(row);
    else states[row] = PASSED_OVER;
  });
  return Uint32Array.from(asked);
}

export async function getChanges(
  context: QueryContext,
  { patterns, since, includeIgnored = false, paths: given }: Params<'getChanges'>,
): Promise<FileChanges> {
  const { history } = context;
  const { root } = snapshotOf(context);
  const pace = new Pace(context.call.signal);
  const sweep = new Sweep(context);
  const hints = given && (await checkHints(context, 'getChanges', given));
  const question = createHash('sha256')
    .update(JSON.stringify([patterns, includeIgnored]))
    .digest('hex');
  const before = history.find(since, question)?.bit ?? 0;
  const selected = await select(context, patterns, { includeIgnored });
  const { table, rows } = await history.table.including(selected.files, history.bitsInUse, pace);
  history.table = table;
  await history.forgetDoubted(pace);
  const states = new Uint8Array(table.paths.length);
  const asked = hints && before !== 0 ? await narrow(context, hints, { table, rows, before }, states) : rows;
  await examine(context, sweep, table, asked, states);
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
    // A known file that is not checked now is not reported as removed. Any change is reported once it is.
    const isPending =
      wasHeld && (state === UNREADABLE || state === PASSED_OVER || (state === 0 && isHidden(path)));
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
