// A scan cut into requests and replies, for a thread that runs one pattern over the texts of a search.
import type { Piece } from '../canonical.ts';
import type { RegexPattern, Span } from '../pattern.ts';
import { scanRegex } from './scan.ts';

const SPANS_PER_REPLY = 1024;

/** The next piece of a text. A request without one asks for more of the last piece's matches. */
export type Request = (Piece & { readonly isFirst: boolean }) | null;

export interface ScanProgress {
  readonly spans: Span[];
  readonly hasMore: boolean;
  /** Everything up to the last whole line has been searched. */
  readonly isCaughtUp: boolean;
  readonly spentMs: number;
}

export function answererFor(pattern: RegexPattern): (request: Request) => ScanProgress {
  let scan = scanRegex(pattern);
  let found: Iterator<Span> = [].values();
  let endsLine = false;
  return (request) => {
    const started = performance.now();
    if (request) {
      if (request.isFirst) scan = scanRegex(pattern);
      found = scan(request);
      endsLine = request.isLast || (!pattern.spansLines && request.text.includes('\n'));
    }
    const spans: Span[] = [];
    for (let next; spans.length < SPANS_PER_REPLY && !(next = found.next()).done;) spans.push(next.value);
    const hasMore = spans.length === SPANS_PER_REPLY;
    return { spans, hasMore, isCaughtUp: endsLine && !hasMore, spentMs: performance.now() - started };
  };
}
