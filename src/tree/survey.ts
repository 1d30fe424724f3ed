// Finds the subtrees that a refresh need not enter. Stats in batches cost half of what a visit to each folder does.
import type { TreeNode } from '../api/data.ts';
import { sameLink } from '../api/entries.ts';
import { batches, mapAhead } from '../async/map-ahead.ts';
import type { Pace } from '../async/pace.ts';
import type { Call } from '../source/call.ts';
import type { SourceStat } from '../source/port.ts';
import type { Reader } from '../source/reader.ts';
import type { Scope } from './scope.ts';
import { childNamed } from './snapshot.ts';
import { matchesStamp } from './stamps.ts';

const STATS_PER_BATCH = 256;
const BATCHES_IN_FLIGHT = 4;

interface Place {
  readonly folder: TreeNode;
  readonly scope: Scope;
  readonly parent?: Place;
  isQuiet: boolean;
}

function disturb(start: Place): void {
  for (let place: Place | undefined = start; place?.isQuiet; place = place.parent) place.isQuiet = false;
}

interface LinkIn {
  readonly place: Place;
  readonly node: TreeNode;
}

function addChildren(place: Place, level: Place[], links: LinkIn[]): void {
  const { folder, scope } = place;
  function add(child: TreeNode | undefined, inner: Scope): void {
    // The scan looks into a name that the tree lacks, since it may be another spelling of one that it has.
    if (!child) disturb(place);
    else if (child.kind === 'directory')
      level.push({ folder: child, scope: inner, parent: place, isQuiet: true });
    else if (child.kind === 'symlink') links.push({ place, node: child });
  }
  const children = folder.children ?? [];
  if (scope !== 'all') for (const [name, inner] of scope) add(childNamed(folder, name), inner);
  // By index: V8's filter and for-of are several times slower on a frozen array.
  else for (let index = 0; index < children.length; index++) add(children[index], scope);
}

/** A link counts as news, unless a worker finds that it leads where it did. */
async function checkLinks(links: readonly LinkIn[], reader: Reader, call: Call): Promise<void> {
  for (const batch of batches(links, STATS_PER_BATCH)) {
    const paths = batch.map(({ node }) => node.path);
    const found = reader.hasWorkers(false)
      ? await reader.shortcut(call, (disk, own) => disk.linkAll(paths, own))
      : [];
    for (const [at, { place, node }] of batch.entries())
      if (!node.link || !sameLink(found?.[at], node.link)) disturb(place);
  }
}

/** The topmost folders in and below which every stamp within `scope` still holds. */
export async function quietFolders(
  root: TreeNode,
  scope: Scope,
  reader: Reader,
  call: Call,
  pace: Pace,
): Promise<Set<TreeNode>> {
  const withStats = async (places: Place[]): Promise<[Place[], readonly (SourceStat | undefined)[]]> => {
    const paths = places.map(({ folder }) => folder.path);
    return [places, await reader.statAll(paths, call)];
  };
  const links: LinkIn[] = [];
  const levels: Place[][] = [[{ folder: root, scope, isQuiet: true }]];
  for (const level of levels) {
    const below: Place[] = [];
    for await (const [places, stats] of mapAhead(
      batches(level, STATS_PER_BATCH),
      BATCHES_IN_FLIGHT,
      withStats,
    )) {
      places.forEach((place, at) => {
        const now = stats[at];
        if (!now || !matchesStamp(place.folder, now)) disturb(place);
        // What is no longer a folder may be a link to the outside.
        if (now?.kind === 'directory') addChildren(place, below, links);
      });
      if (pace.due) await pace.rest();
    }
    if (below.length > 0) levels.push(below);
  }
  await checkLinks(links, reader, call);
  const topmost = levels.flatMap((level) =>
    level.filter(({ isQuiet, parent }) => isQuiet && !parent?.isQuiet),
  );
  return new Set(topmost.map(({ folder }) => folder));
}
