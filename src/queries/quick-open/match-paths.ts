// Quick open: works out what the query names, and puts a file that it names exactly before the fuzzy matches.
import type { PathMatch, PathMatches, TreeNode } from '../../api/data.ts';
import { effectiveKind } from '../../api/entries.ts';
import type { Params } from '../../api/methods.ts';
import { Semaphore } from '../../api/semaphore.ts';
import { Pace, throwIfCancelled } from '../../async/pace.ts';
import { checkLength, type QueryContext } from '../context.ts';
import { visibleTree } from '../ignore/visible-tree.ts';
import { visibleLeaves } from '../ignore/visible.ts';
import { MAX_COST_OF_GOOD_FIT } from './costs.ts';
import { exactFile } from './exact-file.ts';
import { readPasted } from './pasted.ts';
import { indexOf } from './path-index.ts';
import { indexesOf, rank, type Ranked } from './rank.ts';

const DEFAULT_LIMIT = 50;
const LEAVES_BETWEEN_CLOCK_READS = 1024;

/** Each call under way takes its slice of every turn of the event loop, so a burst has to queue. */
const turns = new Semaphore(2);

function inTurn<Result>(signal: AbortSignal, work: (pace: Pace) => Promise<Result>): Promise<Result> {
  // The clock runs while it waits, or many short calls would add up to one long stall.
  const pace = new Pace(signal);
  return turns.run(signal, async () => {
    throwIfCancelled(signal);
    if (pace.due) await pace.rest();
    return work(pace);
  });
}

async function firstFiles(leaves: readonly TreeNode[], limit: number, pace: Pace): Promise<PathMatch[]> {
  const matches: PathMatch[] = [];
  for (let at = 0; at < leaves.length && matches.length < limit; at++) {
    const leaf = leaves[at] as TreeNode;
    if (effectiveKind(leaf) === 'file') matches.push({ path: leaf.path, indexes: [] });
    if (at % LEAVES_BETWEEN_CLOCK_READS === 0 && pace.due) await pace.rest();
  }
  return matches;
}

async function toMatches(
  exact: string | undefined,
  ranked: readonly Ranked[],
  pace: Pace,
): Promise<PathMatch[]> {
  const matches = exact
    ? [{ path: exact, indexes: Array.from({ length: exact.length }, (_, at) => at) }]
    : [];
  for (const found of ranked) {
    if (found.file.path !== exact) matches.push({ path: found.file.path, indexes: indexesOf(found) });
    if (pace.due) await pace.rest();
  }
  return matches;
}

export async function matchPaths(
  context: QueryContext,
  { query, limit = DEFAULT_LIMIT, includeIgnored = false }: Params<'matchPaths'>,
): Promise<PathMatches> {
  checkLength('query', query);
  const { project, signal } = context;
  const tree = await visibleTree(context, includeIgnored);

  async function matchesFor(text: string, exact?: string): Promise<PathMatch[]> {
    if (limit === 0) return [];
    const index = await indexOf(tree, signal);
    return inTurn(signal, async (pace) =>
      (await toMatches(exact, await rank(index, text, limit, pace), pace)).slice(0, limit),
    );
  }

  async function fitsWell(text: string): Promise<boolean> {
    const index = await indexOf(tree, signal);
    const [best] = await inTurn(signal, (pace) => rank(index, text, 1, pace, MAX_COST_OF_GOOD_FIT));
    return best !== undefined;
  }

  const named = await exactFile(context, query);
  if (named) return { matches: await matchesFor(named, named) };

  const { place, guesses } = readPasted(query, project.locations);
  if (guesses[0] === '') {
    const leaves = await visibleLeaves(context, includeIgnored);
    return { matches: await inTurn(signal, (pace) => firstFiles(leaves, limit, pace)), ...place };
  }
  // What looks like a place may be part of a name, as in "take(2)" or "log 12:30".
  if (place.line !== undefined && (await fitsWell(query))) return { matches: await matchesFor(query) };

  const exacts = await Promise.all(guesses.map((guess) => exactFile(context, guess)));
  // A whole path among the guesses says more than letters that happen to fit a longer one.
  const whole = exacts.find((path) => path?.includes('/'));
  if (whole) return { matches: await matchesFor(whole, whole), ...place };
  for (const [at, guess] of guesses.entries()) {
    const matches = await matchesFor(guess, exacts[at]);
    if (matches.length > 0) return { matches, ...place };
  }
  return { matches: [], ...place };
}
