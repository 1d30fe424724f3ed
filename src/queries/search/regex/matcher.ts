// Finds a regular expression on the search's own thread, one text after another.
import { Semaphore } from '../../../scheduling/semaphore.ts';
import type { Query } from '../../../matching/pattern.ts';
import { compileRegex } from '../../../matching/regex/compile.ts';
import { loadRegexpp } from '../../../packages/index.ts';
import type { QueryContext } from '../../context.ts';
import type { Matcher } from '../matcher.ts';
import { RegexThread } from './thread.ts';

const MAX_THREADS = 4;

const threadsByProject = new WeakMap<QueryContext['project'], Semaphore>();

/** Waits for a thread before `use` starts, while the search holds nothing that another could be waiting for. */
export function withRegexMatcher<Result>(
  { project, signal }: QueryContext,
  query: Query,
  use: (matcher: Matcher) => Promise<Result>,
): Promise<Result> {
  const pattern = compileRegex(query, loadRegexpp());
  const threads = threadsByProject.get(project) ?? new Semaphore(MAX_THREADS);
  threadsByProject.set(project, threads);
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
  return threads.run({ party: 'owner', signal }, () => use(matcher).finally(() => thread.close()));
}
