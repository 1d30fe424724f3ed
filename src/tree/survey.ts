// Finds the subtrees that a refresh need not enter. Stats in batches cost half of what a visit to each folder does.
import type { TreeNode } from '../api/data.ts';
import { batches } from '../async/map-ahead.ts';
import type { Pace } from '../async/pace.ts';
import { STATS_PER_BATCH, type Reader } from '../source/reader.ts';
import { matchesStamp } from './stamps.ts';

interface Place {
  readonly folder: TreeNode;
  readonly parent?: Place;
  isQuiet: boolean;
}

function disturb(start: Place): void {
  for (let place: Place | undefined = start; place?.isQuiet; place = place.parent) place.isQuiet = false;
}

/** A link counts as news, because it has to be resolved again. */
function addSubfolders(place: Place, level: Place[]): void {
  const children = place.folder.children ?? [];
  // By index: V8's filter and for-of are several times slower on a frozen array.
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (child?.kind === 'directory') level.push({ folder: child, parent: place, isQuiet: true });
    else if (child?.kind === 'symlink') disturb(place);
  }
}

/** The topmost folders in and below which every stamp still holds. */
export async function quietFolders(
  root: TreeNode,
  reader: Reader,
  signal: AbortSignal,
  pace: Pace,
): Promise<Set<TreeNode>> {
  const levels: Place[][] = [[{ folder: root, isQuiet: true }]];
  for (const level of levels) {
    const below: Place[] = [];
    for (const places of batches(level, STATS_PER_BATCH)) {
      const stats = await reader.statAll(
        places.map(({ folder }) => folder.path),
        signal,
      );
      places.forEach((place, at) => {
        const now = stats[at];
        if (!now || !matchesStamp(place.folder, now)) disturb(place);
        // What is no longer a folder may be a link to the outside.
        if (now?.kind === 'directory') addSubfolders(place, below);
      });
      if (pace.due) await pace.rest();
    }
    if (below.length > 0) levels.push(below);
  }
  const topmost = levels.flatMap((level) =>
    level.filter(({ isQuiet, parent }) => isQuiet && !parent?.isQuiet),
  );
  return new Set(topmost.map(({ folder }) => folder));
}
