// Quick open: matches in the file name first, then those that need the folders too.
import type { PathMatches, TreeNode } from '../api/data.ts';
import type { Params } from '../api/methods.ts';
import { Pace } from '../async/pace.ts';
import type { Project } from '../project/project.ts';
import { compareNames, effectiveKind } from '../tree/order.ts';
import { checkLength, type QueryContext } from './context.ts';
import { fold } from './fold.ts';
import { buildShards, type Field, type ScoredMatch, type Shard } from './path-index.ts';
import { visibleLeaves } from './visible.ts';

const DEFAULT_LIMIT = 50;

interface Index {
  readonly leaves: readonly TreeNode[];
  readonly shards: readonly Shard[];
}

const indexes = { all: new WeakMap<Project, Index>(), unignored: new WeakMap<Project, Index>() };

async function currentIndex(context: QueryContext, includeIgnored: boolean, pace: Pace): Promise<Index> {
  const leaves = await visibleLeaves(context, includeIgnored);
  const known = includeIgnored ? indexes.all : indexes.unignored;
  const previous = known.get(context.project);
  if (previous?.leaves === leaves) return previous;
  const index = { leaves, shards: await buildShards(leaves, previous?.shards ?? [], pace) };
  known.set(context.project, index);
  return index;
}

const byRank = (a: ScoredMatch, b: ScoredMatch): number =>
  b.score - a.score || a.path.length - b.path.length || compareNames(a.path, b.path);

async function best(
  { shards }: Index,
  field: Field,
  query: string,
  limit: number,
  pace: Pace,
): Promise<ScoredMatch[]> {
  let matches: ScoredMatch[] = [];
  for (const shard of shards) {
    const found = shard.match(field, query, limit, matches[limit - 1]?.score ?? 0);
    if (found.length > 0) matches = matches.concat(found).sort(byRank).slice(0, limit);
    if (pace.due) await pace.rest();
  }
  return matches;
}

export async function matchPaths(
  context: QueryContext,
  { query, limit = DEFAULT_LIMIT, includeIgnored = false }: Params<'matchPaths'>,
): Promise<PathMatches> {
  checkLength('query', query);
  const pace = new Pace(context.signal);
  const index = await currentIndex(context, includeIgnored, pace);
  const wanted = fold(query).trim();
  if (wanted === '' || limit === 0) {
    const files = index.leaves.filter((leaf) => effectiveKind(leaf) === 'file');
    return { matches: files.slice(0, limit).map(({ path }) => ({ path, indexes: [] })) };
  }

  const inName = wanted.includes('/') ? [] : await best(index, 'name', wanted, limit, pace);
  const named = new Set(inName.map(({ path }) => path));
  const inPath = inName.length < limit ? await best(index, 'path', wanted, limit, pace) : [];
  const ranked = inName.concat(inPath.filter(({ path }) => !named.has(path)));
  return { matches: ranked.slice(0, limit).map(({ path, indexes }) => ({ path, indexes })) };
}
