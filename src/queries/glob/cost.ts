// An upper bound for the work of matching globs against paths, from the shape of the one and the sizes of the other.
// A glob becomes a regular expression that backtracks, so its work is the number of ways in which its wildcards can
// share a path among them, times what is compared after each. The unit is about one comparison of characters.
import { parentOf } from '../../api/entries.ts';
import type { GlobNode } from './snapshot-fs.ts';

/** Groups and alternatives, and a `+` that may repeat a class. Their repetitions can nest, so nothing bounds them. */
const UNBOUNDED = /[()|]|\][^]*\+/;
const TOKEN = /\/\*\*$|(?<![^/])\*\*\/|\*{2,}|\*|\+{2,}|\\[^]|[[\]/]|[^*+\\[\]/]{1,8}|[^]/g;
/** Before each character that a globstar takes, it looks ahead for `.` and `..`. */
const GLOBSTAR_COST = 3;
/** A folder is tried as it is, with a slash, and for whether to enter it. */
const TRIES_PER_FOLDER = 3;

type Part =
  /** `*`, which stays within a name. fast-glob can also leave `++` as a repetition. */
  | 'star'
  /** A globstar before a slash, which ends at the start of a name. */
  | 'folders'
  /** A globstar at the end, which takes all that is left at the first try. */
  | 'rest'
  /** Any other globstar, which may end anywhere. */
  | 'anything'
  /** A slash, or a class or escape that may match one. */
  | 'boundary'
  | 'text';

/** `undefined` for a glob whose shape does not bound its cost. */
export type Shape = readonly Part[] | undefined;

export interface PathSize {
  readonly length: number;
  readonly depth: number;
  readonly longestName: number;
  readonly tries: number;
}

function partOf(token: string): Part {
  if (token === '/**') return 'rest';
  if (token === '**/') return 'folders';
  if (token.startsWith('**')) return 'anything';
  if (token === '*' || token.startsWith('++')) return 'star';
  return /^[\\[\]/]/.test(token) ? 'boundary' : 'text';
}

export function shapeOf(glob: string): Shape {
  // fast-glob merges a row of backslashes, so it is not plain what they escape.
  if (glob.includes('\\\\') || UNBOUNDED.test(glob.replace(/\\[()|]/g, ''))) return undefined;
  // An escaped plus can be the first of a pair.
  return (glob.replace(/^!/, '').replaceAll('\\+', '+').match(TOKEN) ?? []).map(partOf);
}

export const countWildcards = (shape: Shape): number =>
  shape?.filter((part) => part === 'star' || part === 'folders' || part === 'anything').length ?? Infinity;

/** Of `nodes`, and of the folders above them, which fast-glob matches too. */
export function sizesAround(nodes: readonly GlobNode[]): PathSize[] {
  const folders = new Map<string, PathSize>([['', { length: 0, depth: 0, longestName: 0, tries: 0 }]]);
  function sizeOf(path: string, tries: number): PathSize {
    const above = folderAt(parentOf(path));
    const longestName = Math.max(above.longestName, path.length - above.length);
    return { length: path.length, depth: above.depth + 1, longestName, tries };
  }
  function folderAt(path: string): PathSize {
    let size = folders.get(path);
    if (!size) folders.set(path, (size = sizeOf(path, TRIES_PER_FOLDER)));
    return size;
  }
  const files: PathSize[] = [];
  for (const { path, kind } of nodes) {
    if (kind === 'directory') folderAt(path);
    else files.push(sizeOf(path, 1));
  }
  return [...files, ...folders.values()];
}

function costOfOne(parts: readonly Part[], { length, depth, longestName }: PathSize): number {
  let [cost, ways] = [length, 1];
  /** The stars so far in the current name, and if a globstar chose that name, the ways before it did. */
  let [stars, waysToGlobstar] = [0, 0];
  for (const part of parts) {
    if (part === 'star') {
      stars++;
      // From the starts of all names together, a star reaches each place once. Further stars come in their order.
      if (stars === 1 && waysToGlobstar > 0) ways = waysToGlobstar * (length + 2);
      else ways *= (longestName + stars) / stars;
    } else if (part === 'rest') cost += GLOBSTAR_COST * length;
    else if (part !== 'text') {
      stars = 0;
      waysToGlobstar = part === 'folders' ? ways : 0;
      if (part !== 'boundary') {
        cost += ways * GLOBSTAR_COST * length;
        ways *= part === 'folders' ? depth + 1 : length + 1;
      }
    }
    cost += ways;
  }
  return cost;
}

export function costOf(shapes: readonly Shape[], sizes: readonly PathSize[]): number {
  let cost = 0;
  for (const shape of shapes) {
    if (!shape) return Infinity;
    for (const size of sizes) if (size.tries > 0) cost += size.tries * costOfOne(shape, size);
  }
  return cost;
}
