// Reads the files that may match as readDocument would, and gathers their matches in tree order.
import type { Skipped, TextMatches, Unreadable, Unsupported } from '../../api/data.ts';
import { VfsError, asVfsError, invalidArgument, pathMessage } from '../../api/errors.ts';
import type { Params } from '../../api/methods.ts';
import { Pace } from '../../async/pace.ts';
import { interpret } from '../../documents/interpret.ts';
import { asBulkCall, readMany, type BulkRead } from '../../documents/read-many.ts';
import { relativeTo } from '../../paths.ts';
import { cachingFinder } from '../../project/declarations/find.ts';
import { isGone } from '../../source/errors.ts';
import { needleTest } from '../../source/needle.ts';
import type { Needle } from '../../source/port.ts';
import { checkLength, type QueryContext } from '../context.ts';
import { candidates } from './candidates.ts';
import { openTexts } from './copies.ts';
import { literalMatcher, type Matcher } from './matcher.ts';
import { needleFor } from './needle-for.ts';
import { withRegexMatcher } from './regex/matcher.ts';
import { Collector } from './collector.ts';
import { chooseScope } from './scope.ts';
import { findInText } from './text-matches.ts';

const DEFAULT_LIMIT = 1000;
const MAX_CONTEXT_LINES = 1000;
/** The test on bytes cannot be paused, as decoding and matching can. */
const MAX_BYTES_TO_TEST = 2 * 2 ** 20;

/** What reading one file gave. With none of the optional fields, it has no text that could match. */
interface Reading {
  readonly path: string;
  readonly text?: string;
  readonly skipped?: Skipped;
  readonly failure?: VfsError;
}

/** Binary and special files hold no text that could have been missed. */
const passOver = ({ path, reason }: Unsupported): Reading =>
  reason === 'too-large' || reason === 'unknown-encoding' ? { path, skipped: { path, reason } } : { path };

/** A failure is about the file, about a folder above it that hangs, or about the settings that declare its encoding. */
function asUnreadable(file: string, { path = file, code, message }: VfsError): Unreadable {
  if (relativeTo(path, file) !== undefined) return { path, code, message };
  return { path: file, code, message: pathMessage(code, file, message) };
}

function decoder({ project, call }: QueryContext, needle: Needle | undefined): BulkRead<Reading>['decode'] {
  const mayMatch = needle && needleTest(needle);
  const findDeclarations = cachingFinder(project, call);
  return async (path, file) => {
    if ('status' in file) return passOver(file);
    if ('bytes' in file && file.bytes.length <= MAX_BYTES_TO_TEST && mayMatch?.(file.bytes) === false)
      return { path };
    const { content } = await interpret(project, path, file, call, { findDeclarations });
    return 'status' in content ? passOver(content) : { path, text: content.text };
  };
}

async function gather(
  context: QueryContext,
  params: Params<'searchText'>,
  matcher: Matcher,
): Promise<TextMatches> {
  const { project, call } = context;
  const { pattern } = matcher;
  const pace = new Pace(call.signal);
  const { paths, unreadable, ignored, noFileSelected } = await chooseScope(context, params, pace);
  const copies = await openTexts(context);
  const needle = needleFor(project, pattern, !params.caseSensitive);
  const collector = new Collector(params.limit ?? DEFAULT_LIMIT, project.heap.bytesInFlight);
  for (const entry of unreadable) collector.addUnreadable(entry);
  if (ignored !== undefined) collector.addSkipped({ path: ignored, reason: 'ignored' });
  const seen = { isAnyGone: false };

  async function* rounds(): AsyncGenerator<(string | Reading)[]> {
    const terms = needle && {
      needle,
      pattern: pattern.kind === 'regex' ? pattern : undefined,
    };
    for await (const round of candidates(context, paths, [...copies.keys()], terms))
      yield round.map((path) => (copies.has(path) ? { path, text: copies.get(path) } : path));
  }

  async function take({ path, text, skipped, failure }: Reading): Promise<boolean> {
    if (skipped) collector.addSkipped(skipped);
    if (failure && isGone(failure)) seen.isAnyGone = true;
    else if (failure) collector.addUnreadable(asUnreadable(path, failure));
    if (text === undefined) return true;
    const from = params.fromPath !== undefined && path === paths[0] ? params : {};
    return findInText({ path, text, from }, { matcher, contextLines: params.context, collector }, pace);
  }

  const isWhole = await readMany<Reading>(
    project,
    {
      rounds: rounds(),
      count: paths.length,
      decode: decoder(context, needle),
      recover: (path, error) => ({ path, failure: asVfsError(error) }),
      take,
    },
    call,
  );
  // Files come and go, but a project that was moved or unplugged must not pass for one without matches.
  if (isWhole && seen.isAnyGone) await project.reader.stat('', call);
  return { ...collector.finish(!isWhole), ...(noFileSelected && { noFileSelected }) };
}

export async function searchText(context: QueryContext, params: Params<'searchText'>): Promise<TextMatches> {
  const { query, context: contextLines = 0 } = params;
  checkLength('query', query);
  if (query === '') throw invalidArgument('searchText: the query is empty');
  if (contextLines > MAX_CONTEXT_LINES) {
    const message = `searchText: context is ${contextLines} lines, and the limit is ${MAX_CONTEXT_LINES}`;
    throw new VfsError('LIMIT_EXCEEDED', message);
  }
  const searchWith = (matcher: Matcher): Promise<TextMatches> =>
    asBulkCall(context.call, (call) => gather({ ...context, call }, params, matcher));
  return params.regex
    ? withRegexMatcher(context.call.signal, params, searchWith)
    : searchWith(literalMatcher(params));
}
