// Where a search runs its pattern: literal text on the host's thread, and a regular expression on one of its own.
import type { Pace } from '../../async/pace.ts';
import type { CanonicalText } from '../../matching/canonical.ts';
import { compileLiteral, scanLiteral } from '../../matching/literal.ts';
import type { Pattern, Query, Span } from '../../matching/pattern.ts';

export interface Matcher {
  readonly pattern: Pattern;
  /** The matches in `text`, in order and a batch at a time. `path` is for errors. */
  find(text: CanonicalText, path: string, pace: Pace): AsyncIterable<readonly Span[]>;
}

export function literalMatcher(query: Query): Matcher {
  const pattern = compileLiteral(query);
  return {
    pattern,
    async *find(text, _path, pace) {
      const scan = scanLiteral(pattern);
      for (const piece of text.pieces()) {
        if (pace.due) await pace.rest();
        const spans = [...scan(piece)];
        if (spans.length > 0) yield spans;
      }
    },
  };
}
