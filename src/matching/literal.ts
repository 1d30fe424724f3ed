// Finds literal text. A scan takes time in proportion to its piece, so it is safe on the host's own thread.
import { canonical } from './canonical.ts';
import { WORD, type LiteralPattern, type Query, type Scan } from './pattern.ts';

const INSIDE_WORD = new RegExp(`(?<=${WORD})${WORD}`, 'uy');
/** Enough to see the character on either side of a match. */
const MARGIN_UNITS = 2;

function splitsWord(text: string, at: number): boolean {
  INSIDE_WORD.lastIndex = at;
  return INSIDE_WORD.test(text);
}

export function compileLiteral({ query, caseSensitive, wholeWord = false }: Query): LiteralPattern {
  const wanted = canonical(query);
  return {
    kind: 'literal',
    source: wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    // With the u flag, i is Unicode's simple case folding, which keeps the length.
    flags: caseSensitive ? 'gu' : 'giu',
    length: wanted.length,
    wholeWord,
    composes: true,
    required: [[wanted]],
  };
}

export function scanLiteral({ source, flags, length, wholeWord }: LiteralPattern): Scan {
  const pattern = new RegExp(source, flags);
  let window = '';
  let windowStart = 0;
  let from = 0;
  return function* ({ text, isLast }) {
    window += text;
    // A match that starts later may reach into the next piece.
    const to = isLast ? window.length : window.length - length - MARGIN_UNITS;
    pattern.lastIndex = from;
    for (let found; (found = pattern.exec(window)) && found.index < to;) {
      const [start, end] = [found.index, pattern.lastIndex];
      if (wholeWord && (splitsWord(window, start) || splitsWord(window, end))) {
        pattern.lastIndex = start + ((window.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
        continue;
      }
      from = end;
      yield [windowStart + start, windowStart + end];
    }
    from = Math.max(from, to);
    const dropped = Math.max(0, from - MARGIN_UNITS);
    window = window.slice(dropped);
    windowStart += dropped;
    from -= dropped;
  };
}
