// What each key does in the tree, after the WAI-ARIA tree pattern.
import type { Entry } from '../../../api/data.ts';
import { isFolderLike, parentOf } from '../../../api/entries.ts';
import { nearestRow, type Row } from './rows.ts';

type Move =
  | { type: 'select'; index: number; path: string }
  | { type: 'activate'; entry: Entry }
  | { type: 'expand'; paths: string[] }
  | { type: 'collapse'; path: string }
  | { type: 'stay' };

interface TreeView {
  rows: readonly Row[];
  /** The selected row, or -1. */
  current: number;
  expanded: ReadonlySet<string>;
  pageSize: number;
}

const TYPE_AHEAD_MS = 700;

function select(rows: readonly Row[], index: number): Move {
  const row = rows[index];
  return row ? { type: 'select', index, path: row.entry.path } : { type: 'stay' };
}

/** The row that an arrow, Page Up, Page Down, Home or End leads to, in a list that stops at its ends. */
export function rowFor(key: string, current: number, count: number, pageSize: number): number | undefined {
  const steps: Partial<Record<string, number>> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageSize,
    PageUp: -pageSize,
    End: Infinity,
    Home: -Infinity,
  };
  const step = steps[key];
  return step === undefined ? undefined : Math.max(0, Math.min(count - 1, current + step));
}

export function moveFor(key: string, { rows, current, expanded, pageSize }: TreeView): Move | undefined {
  const next = rowFor(key, current, rows.length, pageSize);
  if (next !== undefined) return select(rows, next);

  const row = rows[current];
  if (!row) return undefined;
  const { entry } = row;
  const parent = parentOf(entry.path);
  const isOpen = isFolderLike(entry) && expanded.has(entry.path);
  switch (key) {
    case 'ArrowRight':
      if (isFolderLike(entry) && !isOpen) return { type: 'expand', paths: [entry.path] };
      return (rows[current + 1]?.level ?? 0) > row.level ? select(rows, current + 1) : { type: 'stay' };
    case 'ArrowLeft':
      return isOpen ? { type: 'collapse', path: entry.path } : select(rows, nearestRow(rows, parent));
    case 'Enter':
    case ' ':
      return { type: 'activate', entry };
    case '*': {
      const siblings = rows.filter(
        (other) => isFolderLike(other.entry) && parentOf(other.entry.path) === parent,
      );
      return { type: 'expand', paths: siblings.map((sibling) => sibling.entry.path) };
    }
    default:
      return undefined;
  }
}

type TypeAhead = (
  press: { key: string; timeStamp: number },
  rows: readonly Row[],
  current: number,
) => Move | undefined;

/** Typing selects the next name that starts that way. One letter, repeated, steps through its names. */
export function createTypeAhead(): TypeAhead {
  let typed = '';
  let lastPress = 0;
  return ({ key, timeStamp }, rows, current) => {
    if (key === 'Shift') return undefined;
    if (key.length !== 1 || timeStamp - lastPress >= TYPE_AHEAD_MS) typed = '';
    // Space activates a row, except in the middle of a name.
    if (key.length !== 1 || key === '*' || (key === ' ' && typed === '')) return undefined;
    typed += key.toLowerCase();
    lastPress = timeStamp;
    const find = (prefix: string, from: number): number => {
      const fits = ({ entry }: Row): boolean => entry.name.toLowerCase().startsWith(prefix);
      const below = rows.findIndex((row, index) => index >= from && fits(row));
      return below >= 0 ? below : rows.findIndex(fits);
    };
    const found = find(typed, typed.length > 1 ? current : current + 1);
    const isRepeated = new Set(typed).size === 1;
    return select(rows, found < 0 && isRepeated ? find(typed.charAt(0), current + 1) : found);
  };
}
