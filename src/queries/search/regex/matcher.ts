// Finds a regular expression on the search's own thread, one text after another.
import type { Query } from '../../../matching/pattern.ts';
import { compileRegex } from '../../../matching/regex/compile.ts';
import { loadRegexpp } from '../../../packages/index.ts';
import type { Matcher } from '../matcher.ts';
import { RegexThread } from './thread.ts';

export function withRegexMatcher<Result>(
  signal: AbortSignal,
  query: Query,
  use: (matcher: Matcher) => Promise<Result>,
): Promise<Result> {
  const pattern = compileRegex(query, loadRegexpp());
  const thread = new RegexThread(pattern, signal);
  const matcher: Matcher = {
    pattern,
    async *find(text, path) {
      let isFirst = true;
      for (const piece of text.pieces()) {
        let reply = await thread.ask({ ...piece, isFirst }, path);
        isFirst = false;
        for (; reply.hasMore; reply = await thread.ask(null, path)) yield reply.spans;
        yield reply.spans;
      }
    },
  };
  return use(matcher).finally(() => thread.close());
}
