// Quick open: works out what the query names, and puts a file that it names exactly before the fuzzy matches.
import type { PathMatch, PathMatches, TreeNode } from '../../api/data.ts';
import { effectiveKind } from '../../api/entries.ts';
import { VfsError } from '../../api/errors.ts';
import type { Params } from '../../api/methods.ts';
import { Pace } from '../../async/pace.ts';
import { checkPathLength } from '../../paths.ts';
import { checkLength, type QueryContext } from '../context.ts';
import { selectAll } from '../glob/select.ts';
import { leavesOut, visibleTree, type VisibleTree } from '../ignore/visible-tree.ts';
import { unreadableField } from '../unreadable.ts';
import { MAX_COST_OF_GOOD_FIT } from './costs.ts';
import { exactFile } from './exact-file.ts';
import { readPasted } from './pasted.ts';
import { indexOf } from './path-index.ts';
import { hasTypo, indexesOf, rank, type Ranked } from './rank.ts';

const DEFAULT_LIMIT = 50;
const MAX_RECENT = 1000;
/** Of one reply. Its paths are the tree's own strings, but the indexes can take eight times their size. */
const MAX_INDEXES = 2 ** 20;
const NODES_BETWEEN_CLOCK_READS = 1024;

interface Found extends PathMatches {
  /** Nothing fits, or the best match needs a typing error forgiven or a folder dropped. */
  isLoose?: boolean;
}

async function firstFiles(nodes: readonly TreeNode[], limit: number, pace: Pace): Promise<PathMatches> {
  const matches: PathMatch[] = [];
  for (let at = 0; at < nodes.length && matches.length < limit; at++) {
    const node = nodes[at] as TreeNode;
    if (effectiveKind(node) === 'file') matches.push({ path: node.path, indexes: [] });
    if (at % NODES_BETWEEN_CLOCK_READS === 0 && pace.due) await pace.rest();
  }
  return { matches };
}

async function toMatches(
  exact: string | undefined,
  ranked: readonly Ranked[],
  limit: number,
  pace: Pace,
): Promise<PathMatches> {
  const matches = exact
    ? [{ path: exact, indexes: Array.from({ length: exact.length }, (_, at) => at) }]
    : [];
  let indexCount = 0;
  for (const found of ranked) {
    if (found.file.path === exact || matches.length === limit) continue;
    const indexes = indexesOf(found);
    if ((indexCount += indexes.length) > MAX_INDEXES) return { matches, truncated: true };
    matches.push({ path: found.file.path, indexes });
    if (pace.due) await pace.rest();
  }
  return { matches };
}

async function matchIn(
  tree: VisibleTree,
  context: QueryContext,
  { query, limit = DEFAULT_LIMIT, recent = [] }: Params<'matchPaths'>,
  isIgnored?: (path: string) => boolean,
): Promise<Found> {
  const { signal } = context.call;
  const pace = new Pace(signal);

  async function matchesFor(text: string, exact?: string): Promise<Found> {
    if (limit === 0) return { matches: [] };
    const index = await indexOf(tree, signal);
    const ranked = await rank(index, text, { limit, recent, isIgnored }, pace);
    const [best] = ranked;
    return { ...(await toMatches(exact, ranked, limit, pace)), isLoose: !exact && (!best || hasTypo(best)) };
  }

  async function fitsWell(text: string): Promise<boolean> {
    const index = await indexOf(tree, signal);
    const wanted = { limit: 1, recent: [], maxCost: MAX_COST_OF_GOOD_FIT };
    const [best] = await rank(index, text, wanted, pace);
    return best !== undefined;
  }

  const named = await exactFile(context, query);
  if (named) return matchesFor(named, named);

  const { place, guesses, fromDiff } = readPasted(query, context.project.locations);
  const [first = ''] = guesses;
  if (first === '') {
    const { nodes } = await selectAll(tree, signal);
    return { ...(await firstFiles(nodes, limit, pace)), ...place };
  }
  // What looks like a place may be part of a name, as in "take(2)" or "log 12:30".
  if (place.line !== undefined && (await fitsWell(query))) return matchesFor(query);

  const exacts = await Promise.all([...guesses, ...fromDiff].map((guess) => exactFile(context, guess)));
  // A whole path among the guesses says more than letters that happen to fit a longer one.
  const whole = exacts.find((path) => path?.includes('/'));
  if (whole) return { ...(await matchesFor(whole, whole)), ...place };
  // "b/main.pbs" is a file of the root in a diff, but it may also have been typed for "boss/main.pbs".
  const inRoot = exacts[guesses.length];
  if (inRoot) return { ...(await matchesFor(first, inRoot)), ...place };
  for (const [at, guess] of guesses.entries()) {
    const found = await matchesFor(guess, exacts[at]);
    if (found.matches.length === 0) continue;
    const dropsFolder = !exacts[at] && guesses[at - 1]?.endsWith(`/${guess}`);
    return { ...found, ...place, ...(dropsFolder && { isLoose: true }) };
  }
  return { matches: [], ...place, isLoose: true };
}

async function replyOf(found: Found, tree: VisibleTree, { call }: QueryContext): Promise<PathMatches> {
  // Any folder could hold a file with the letters of the query.
  const { unreadable, unresolvedLinks } = await selectAll(tree, call.signal);
  const reply = { ...found, ...unreadableField(unreadable.concat(unresolvedLinks)) };
  delete reply.isLoose;
  return reply;
}

async function matchWithFallback(context: QueryContext, params: Params<'matchPaths'>): Promise<PathMatches> {
  const unignored = await visibleTree(context, false);
  const isIgnored = (path: string): boolean => leavesOut(unignored, path);
  const first = await matchIn(unignored, context, params);
  const tree = first.isLoose ? await visibleTree(context, true) : unignored;
  const found = first.isLoose ? await matchIn(tree, context, params, isIgnored) : first;
  const pace = new Pace(context.call.signal);
  for (const match of found.matches) {
    if (isIgnored(match.path)) match.ignored = true;
    if (pace.due) await pace.rest();
  }
  return replyOf(found, tree, context);
}

export async function matchPaths(context: QueryContext, params: Params<'matchPaths'>): Promise<PathMatches> {
  checkLength('query', params.query);
  const { recent = [] } = params;
  if (recent.length > MAX_RECENT)
    throw new VfsError('LIMIT_EXCEEDED', `matchPaths: recent has more than ${MAX_RECENT} paths`);
  recent.forEach(checkPathLength);
  if (params.fallBackToIgnored && !params.includeIgnored) return matchWithFallback(context, params);
  const tree = await visibleTree(context, params.includeIgnored ?? false);
  return replyOf(await matchIn(tree, context, params), tree, context);
}
