// Reads the files that may match as readDocument would, a few at a time, and gathers their matches in tree order.
import type { Skipped, TextMatch, TextMatches, Unreadable, Unsupported } from '../../api/data.ts';
import { VfsError, asVfsError, hasCode, invalidArgument } from '../../api/errors.ts';
import type { Params } from '../../api/methods.ts';
import { onAbort } from '../../api/on-abort.ts';
import { mapAhead } from '../../async/map-ahead.ts';
import { Pace, throwIfCancelled } from '../../async/pace.ts';
import { interpret } from '../../documents/interpret.ts';
import { withContent } from '../../documents/with-content.ts';
import { declarerOfMany } from '../../project/declarations/find.ts';
import { isInterruption } from '../../source/errors.ts';
import { needleTest } from '../../source/needle.ts';
import { checkLength, type QueryContext } from '../context.ts';
import { candidates } from './candidates.ts';
import { openTexts } from './copies.ts';
import { literalMatcher, type Matcher } from './matcher.ts';
import { needleFor } from './needle-for.ts';
import { regexMatcher } from './regex/matcher.ts';
import { chooseScope } from './scope.ts';
import { contextUnitsOf, findInText } from './text-matches.ts';

const DEFAULT_LIMIT = 1000;
const MAX_CONTEXT_LINES = 1000;
/** Matches near each other repeat their context, so a reply could be many times the size of the project. */
const MAX_CONTEXT_UNITS = 8 * 2 ** 20;
const FILES_IN_FLIGHT = 8;
/** The test on bytes cannot be paused, as decoding and matching can. */
const MAX_BYTES_TO_TEST = 2 * 2 ** 20;

interface Findings {
  readonly matches?: TextMatch[];
  readonly skipped?: Skipped;
  readonly unreadable?: Unreadable;
  readonly isGone?: boolean;
  /** Why the whole search fails. */
  readonly fatal?: VfsError;
}

const asUnreadable = ({ path = '', code, message }: VfsError): Unreadable => ({ path, code, message });

/** Binary and special files hold no text that could have been missed. */
const passOver = ({ path, reason }: Unsupported): Findings =>
  reason === 'too-large' || reason === 'unknown-encoding' ? { skipped: { path, reason } } : {};

function failedToRead(error: unknown): Findings {
  if (isInterruption(error)) throw error;
  const isGone = hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'IS_A_DIRECTORY', 'OUTSIDE_PROJECT');
  return isGone ? { isGone } : { unreadable: asUnreadable(asVfsError(error)) };
}

async function gather(
  context: QueryContext,
  params: Params<'searchText'>,
  matcher: Matcher,
): Promise<TextMatches> {
  const { project, signal } = context;
  const pace = new Pace(signal);
  const { paths, failures, ignored, noFileSelected } = await chooseScope(context, params, pace);
  const copies = await openTexts(context);
  const needle = needleFor(project, matcher.pattern, !params.caseSensitive);
  const mayMatch = needle && needleTest(needle);
  const declarer = declarerOfMany(project, signal);
  const room = { matches: params.limit ?? DEFAULT_LIMIT, contextUnits: MAX_CONTEXT_UNITS };

  function searchIn(path: string, text: string): Promise<Findings> {
    const from = params.fromPath !== undefined && path === paths[0] ? params : {};
    return findInText({ path, text, from }, { matcher, contextLines: params.context, room }, pace).then(
      (matches) => ({ matches }),
      (error: unknown) => ({ fatal: asVfsError(error) }),
    );
  }

  function search(path: string): Promise<Findings> {
    const copy = copies.get(path);
    if (copy !== undefined) return searchIn(path, copy);
    return withContent(project, path, signal, async (file) => {
      while (pace.due) await pace.rest();
      if ('status' in file) return passOver(file);
      if (file.bytes.length <= MAX_BYTES_TO_TEST && mayMatch?.(file.bytes) === false) return {};
      const { content } = await interpret(project, path, file.bytes, signal, { declarer });
      return 'status' in content ? passOver(content) : searchIn(path, content.text);
    }).catch(failedToRead);
  }

  const matches: TextMatch[] = [];
  const unreadable = failures.map(asUnreadable);
  const skipped: Skipped[] = ignored === undefined ? [] : [{ path: ignored, reason: 'ignored' }];
  const reply = (truncated: boolean): TextMatches => ({
    matches,
    truncated,
    ...(unreadable.length > 0 && { unreadable }),
    ...(skipped.length > 0 && { skipped }),
    ...(noFileSelected && { noFileSelected }),
  });
  let isAnyGone = false;
  const toRead = candidates(context, paths, [...copies.keys()], needle);
  for await (const found of mapAhead(toRead, FILES_IN_FLIGHT, search)) {
    isAnyGone ||= found.isGone === true;
    if (found.fatal) throw found.fatal;
    if (found.skipped) skipped.push(found.skipped);
    if (found.unreadable) unreadable.push(found.unreadable);
    for (const match of found.matches ?? []) {
      room.matches--;
      room.contextUnits -= contextUnitsOf(match);
      if (room.matches < 0 || room.contextUnits < 0) return reply(true);
      matches.push(match);
    }
  }
  // Files come and go, but a project that was moved or unplugged must not pass for one without matches.
  if (isAnyGone) await project.reader.stat('', signal);
  return reply(false);
}

export async function searchText(outer: QueryContext, params: Params<'searchText'>): Promise<TextMatches> {
  const { query, context: contextLines = 0 } = params;
  checkLength('query', query);
  if (query === '') throw invalidArgument('searchText: the query is empty');
  if (contextLines > MAX_CONTEXT_LINES) {
    const message = `searchText: context is ${contextLines} lines, and the limit is ${MAX_CONTEXT_LINES}`;
    throw new VfsError('LIMIT_EXCEEDED', message);
  }

  // A search works ahead, and that work must end with it.
  throwIfCancelled(outer.signal);
  const ending = new AbortController();
  const release = onAbort(outer.signal, () => ending.abort());
  const context = { ...outer, signal: ending.signal };
  let matcher: Matcher | undefined;
  try {
    matcher = params.regex ? await regexMatcher(context, params) : literalMatcher(params);
    return await gather(context, params, matcher);
  } finally {
    release();
    ending.abort();
    await matcher?.close?.();
  }
}
