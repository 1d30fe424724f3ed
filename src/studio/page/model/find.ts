// The matches of find in one document, and the way from a selection to one of them.

export interface FindQuery {
  text: string;
  caseSensitive: boolean;
  wholeWord: boolean;
  regex: boolean;
}

export interface Span {
  from: number;
  to: number;
}

export type Direction = 'forward' | 'backward';

/** In order, with CodeMirror's offsets. */
export interface Matches {
  /** Each match's start, then its end. */
  offsets: Uint32Array;
  /** There are more than these. */
  truncated: boolean;
}

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

export const countOf = ({ offsets }: Matches): number => offsets.length / 2;

export const spanAt = ({ offsets }: Matches, index: number): Span => ({
  from: offsets[2 * index] ?? 0,
  to: offsets[2 * index + 1] ?? 0,
});

/** The index of the first match that is not before `span`, by start and then by end, or else the count. */
export function indexFrom(matches: Matches, span: Span): number {
  let [low, high] = [0, countOf(matches)];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const { from, to } = spanAt(matches, middle);
    if (from < span.from || (from === span.from && to < span.to)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Which match `span` is, from 1, or else 0. */
export function numberOf(matches: Matches, span: Span): number {
  const index = indexFrom(matches, span);
  const { from, to } = spanAt(matches, index);
  return index < countOf(matches) && from === span.from && to === span.to ? index + 1 : 0;
}

/** The match to select next. It wraps around. `'here'` may stay on the selected one, as while the query is typed. */
export function matchFrom(matches: Matches, selection: Span, way: Direction | 'here'): Span | undefined {
  const count = countOf(matches);
  if (count === 0) return undefined;
  const selected = way === 'here' ? 0 : numberOf(matches, selection);
  const position = way === 'forward' ? selection.to : selection.from;
  const ahead = indexFrom(matches, { from: position, to: position });
  const index = way === 'backward' ? (selected || ahead + 1) - 2 : selected || ahead;
  return spanAt(matches, (index + count) % count);
}
