import { spansIn, type Pattern } from '../../../matching/index.ts';
import type { Matches } from '../model/find.ts';

/** They take 8 bytes each. */
const MAX_MATCHES = 10_000_000;

/** Matches the text as it was saved, as Search does. CodeMirror counts a CRLF as one, so the offsets then shift. */
export function collectMatches(pattern: Pattern, text: string): Matches {
  let offsets = new Uint32Array(1024);
  let length = 0;
  let shift = 0;
  let nextCrlf = text.indexOf('\r\n');
  for (const span of spansIn(pattern, text)) {
    if (length === 2 * MAX_MATCHES) return { offsets: offsets.slice(0, length), truncated: true };
    if (length === offsets.length) {
      const full = offsets;
      (offsets = new Uint32Array(Math.min(2 * length, 2 * MAX_MATCHES))).set(full);
    }
    for (const offset of span) {
      for (; nextCrlf >= 0 && nextCrlf < offset; shift++) nextCrlf = text.indexOf('\r\n', nextCrlf + 2);
      offsets[length++] = offset - shift;
    }
  }
  return { offsets: offsets.slice(0, length), truncated: false };
}
