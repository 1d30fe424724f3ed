// Chooses the files to search, rules most out on their bytes, and reads the rest as readDocument would.
import type { TextMatch, TextMatches, TreeNode } from '../api/data.ts';
import { asVfsError, hasCode, invalidArgument, pathError, type VfsError } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { Pace } from '../async/pace.ts';
import { readContent } from '../documents/bytes.ts';
import { isGuessable } from '../documents/guess.ts';
import { interpret } from '../documents/read.ts';
import { relativeTo } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { needleTest } from '../source/needle.ts';
import type { Needle } from '../source/port.ts';
import { isInterruption } from '../tree/links.ts';
import { follow } from '../tree/snapshot.ts';
import { checkLength, snapshotOf, type QueryContext } from './context.ts';
import { findInText } from './text-matches.ts';
import { visibleLeaves } from './visible.ts';

const DEFAULT_LIMIT = 1000;
const FILES_IN_FLIGHT = 8;
/** The rounds of the sieve grow, because a common word fills the limit within the first files. */
const FIRST_ROUND = 128;
const ROUND_GROWTH = 32;
const LARGEST_ROUND = 131_072;

/** `undefined` when the bytes say nothing sure about the text. */
function needleFor(
  { handlers, fallbackEncoding }: Project,
  query: string,
  ignoreCase: boolean,
): Needle | undefined {
  if (handlers.some((handler) => handler.decode !== undefined)) return undefined;
  if (fallbackEncoding !== undefined && !isGuessable(fallbackEncoding)) return undefined;
  const runs = query.split(/[\x80-\uffff]/);
  const fragment = runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
  return { fragment, ignoreCase, needsNonAscii: runs.length > 1 };
}

async function chooseNodes(
  context: QueryContext,
  { path = '', include = [], includeIgnored = false }: Params<'searchText'>,
): Promise<TreeNode[]> {
  const start = follow(snapshotOf(context).root, path);
  if (start.error) throw pathError(start.error, path);
  const included =
    include.length === 0
      ? undefined
      : await (await import('./find-files.ts')).matchIncluded(context, include);
  return (await visibleLeaves(context, includeIgnored)).filter(
    (node) =>
      (node.error ?? (node.kind === 'file' && (included?.has(node) ?? true))) &&
      relativeTo(start.path, node.path) !== undefined,
  );
}

async function* candidates(
  { project, documents, signal }: QueryContext,
  paths: readonly string[],
  needle: Needle | undefined,
): AsyncGenerator<string> {
  const open = documents.all().map(({ path }) => path);
  let size = FIRST_ROUND;
  for (
    let start = 0;
    start < paths.length;
    start += size, size = Math.min(size * ROUND_GROWTH, LARGEST_ROUND)
  ) {
    const round = paths.slice(start, start + size);
    const kept = needle ? await project.reader.sieve(round, needle, signal) : round;
    const wanted = kept.length === round.length ? undefined : new Set([...kept, ...open]);
    yield* wanted ? round.filter((path) => wanted.has(path)) : round;
  }
}

export async function searchText(context: QueryContext, params: Params<'searchText'>): Promise<TextMatches> {
  const { project, documents, signal } = context;
  const { query, caseSensitive = false, wholeWord = false, limit = DEFAULT_LIMIT } = params;
  checkLength('query', query);
  if (query === '') throw invalidArgument('searchText: the query is empty');

  const nodes = await chooseNodes(context, params);
  const failures = nodes.flatMap(({ path, error }) => (error ? pathError(error, path) : []));
  const paths = (failures.length === 0 ? nodes : nodes.filter(({ error }) => !error)).map(({ path }) => path);
  const needle = needleFor(project, query, !caseSensitive);
  const mayMatch = needle && needleTest(needle);
  const pace = new Pace(signal);

  async function textOf(path: string): Promise<string | undefined> {
    const open = documents.get(path);
    if (open) return open.text;
    const file = await readContent(project.reader, path, project.limits.maxDocumentBytes, signal);
    while (pace.due) await pace.rest();
    if ('status' in file || mayMatch?.(file.bytes) === false) return undefined;
    const { content } = await interpret(project, path, file.bytes);
    return 'status' in content ? undefined : content.text;
  }

  async function search(path: string): Promise<TextMatch[] | VfsError> {
    try {
      const text = await textOf(path);
      // One more than the limit shows that the list was cut.
      return text === undefined
        ? []
        : await findInText({ path, text }, { query, caseSensitive, wholeWord }, limit + 1, pace);
    } catch (error) {
      if (isInterruption(error)) throw error;
      const isGone = hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'IS_A_DIRECTORY', 'OUTSIDE_PROJECT');
      return isGone ? [] : asVfsError(error);
    }
  }

  const matches: TextMatch[] = [];
  for await (const found of mapAhead(candidates(context, paths, needle), FILES_IN_FLIGHT, search)) {
    if (Array.isArray(found)) for (const match of found) matches.push(match);
    else failures.push(found);
    if (matches.length > limit) break;
  }
  const unreadable = failures.map(({ path = '', code, message }) => ({ path, code, message }));
  return {
    matches: matches.slice(0, limit),
    truncated: matches.length > limit,
    ...(unreadable.length > 0 && { unreadable }),
  };
}
