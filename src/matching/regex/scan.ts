// Runs a regular expression. A pattern as short as (a+)+$ can backtrack for years, so whoever calls this must be able
// to stop it from outside.
import { splitsPair } from '../canonical.ts';
import type { RegexPattern, Scan, Span } from '../pattern.ts';

/** A line's empty matches count as one, and only if it has no other, so `^$` finds a line and `x*` not every column. */
function* spansIn(pattern: RegExp, text: string, offset: number): Generator<Span> {
  let empty: Span | undefined;
  let doneUntil = -1;
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) {
    const [start, end] = [match.index, pattern.lastIndex];
    // V8 also tries the middle of a surrogate pair, where it sees no character on either side.
    if (splitsPair(text, start)) {
      pattern.lastIndex = start + 1;
      continue;
    }
    if (empty && start > doneUntil) yield empty;
    if (end > start || start > doneUntil) empty = undefined;
    if (end > start) yield [offset + start, offset + end];
    else {
      pattern.lastIndex += splitsPair(text, end + 1) ? 2 : 1;
      const isPastLastLine = start === text.length && text.endsWith('\n');
      if (start > doneUntil && !isPastLastLine) empty = [offset + start, offset + start];
    }
    const last = Math.max(start, end - 1);
    // The shift turns "not found" into a place past every text.
    if (last > doneUntil) doneUntil = text.indexOf('\n', last) >>> 0;
  }
  if (empty) yield empty;
}

function* spansInLines(pattern: RegExp, text: string, offset: number): Generator<Span> {
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end === -1) end = text.length;
    const line = text.slice(start, end);
    pattern.lastIndex = 0;
    if (pattern.test(line)) yield* spansIn(pattern, line, offset + start);
  }
}

export function scanRegex({ source, flags, spansLines }: RegexPattern): Scan {
  const pattern = new RegExp(source, flags);
  let held = '';
  let heldStart = 0;
  return function* ({ text, isLast }) {
    const cut = isLast ? text.length : spansLines ? 0 : text.lastIndexOf('\n') + 1;
    const ready = cut > 0 ? held + text.slice(0, cut) : '';
    held = cut > 0 ? text.slice(cut) : held + text;
    yield* (spansLines && isLast ? spansIn : spansInLines)(pattern, ready, heldStart);
    heldStart += ready.length;
  };
}
