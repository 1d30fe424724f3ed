import { CanonicalText } from './canonical.ts';
import { scanLiteral } from './literal.ts';
import type { Pattern, Span } from './pattern.ts';
import { scanRegex } from './regex/scan.ts';

/** The matches in `text`, in order, as offsets in it. A regular expression may never end, so run one on a thread. */
export function* spansIn(pattern: Pattern, text: string): Generator<Span, void> {
  const canonical = new CanonicalText(text, pattern.composes);
  const scan = pattern.kind === 'literal' ? scanLiteral(pattern) : scanRegex(pattern);
  for (const piece of canonical.pieces()) {
    for (const [start, end] of scan(piece))
      yield [canonical.toSaved(start, 'start'), canonical.toSaved(end, 'end')];
  }
}
