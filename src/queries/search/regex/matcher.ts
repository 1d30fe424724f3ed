// Finds a regular expression: the files of a search take turns on its thread.
import { Limiter } from '../../../async/limiter.ts';
import type { Query } from '../../../matching/pattern.ts';
import { compileRegex } from '../../../matching/regex/compile.ts';
import { loadRegexpp } from '../../../packages/index.ts';
import type { QueryContext } from '../../context.ts';
import type { Matcher } from '../matcher.ts';
import { RegexThread } from './thread.ts';

const MAX_THREADS = 4;

const threadsByProject = new WeakMap<QueryContext['project'], Limiter>();

/** Waits for a place now, while the search holds no file's bytes that another search could be waiting for. */
export async function regexMatcher({ project, signal }: QueryContext, query: Query): Promise<Matcher> {
  const pattern = compileRegex(query, loadRegexpp());
  const threads = threadsByProject.get(project) ?? new Limiter(MAX_THREADS);
  threadsByProject.set(project, threads);
  await threads.enter();
  const thread = new RegexThread(pattern, signal);
  const turns = new Limiter(1);
  return {
    pattern,
    async *find(whole, path) {
      await turns.enter();
      try {
        let isFirst = true;
        for (const piece of whole.pieces()) {
          let reply = await thread.ask({ ...piece, isFirst }, path);
          isFirst = false;
          for (; reply.hasMore; reply = await thread.ask(null, path)) yield reply.spans;
          yield reply.spans;
        }
      } finally {
        turns.leave();
      }
    },
    close: () => thread.close().finally(() => threads.leave()),
  };
}
