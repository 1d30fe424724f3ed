// Ranks the files of an index by how cheaply each explains a query: as typed, with its words in another order, or,
// if nothing fits well, with one typing error.
import type { TreeNode } from '../../api/data.ts';
import { mergeSort } from '../../async/merge-sort.ts';
import type { Pace } from '../../async/pace.ts';
import { compareNames } from '../../order.ts';
import { segmentsOf } from '../../paths.ts';
import { Aligner } from './aligner.ts';
import { COST, MAX_COST_OF_GOOD_FIT, MAX_COST_WITH_TYPO, NO_CEILING } from './costs.ts';
import { Descent } from './descent.ts';
import type { Liberties } from './grid.ts';
import { CODE, lettersOf, positionsIn, type Name } from './letters.ts';
import type { Block, PathIndex } from './path-index.ts';
import { Term } from './term.ts';

/** In fewer letters, one error leaves too little to go by. */
const MIN_LETTERS_FOR_TYPO = 4;
/** Each word is a search of its own. */
const MAX_WORDS_IN_ANY_ORDER = 8;
/** More than any path costs. */
const HEAD_START = 2 ** 20;
/** With a long name and a long query, one alignment takes milliseconds. */
const NAMES_BETWEEN_CLOCK_READS = 8;

/** One way to read a query. A file has to match every aligner's term. */
interface Reading {
  readonly aligners: readonly Aligner[];
  readonly baseCost: number;
}

export interface Ranked {
  readonly file: TreeNode;
  readonly cost: number;
  readonly reading: Reading;
}

interface Wanted {
  readonly limit: number;
  /** The latest first. */
  readonly recent: readonly string[];
  readonly maxCost?: number;
  readonly isIgnored?: (path: string) => boolean;
}

type Order = (a: Ranked, b: Ranked) => number;

function orderWith(recent: readonly string[]): Order {
  const ages = new Map(recent.map((path, age) => [path, age] as const).reverse());
  const ageOf = ({ path }: TreeNode): number => (ages.size === 0 ? 0 : (ages.get(path) ?? recent.length));
  return (a, b) =>
    a.cost - b.cost ||
    ageOf(a.file) - ageOf(b.file) ||
    a.file.path.length - b.file.path.length ||
    compareNames(a.file.path, b.file.path);
}

/** The best `limit` files under one reading that cost at most `ceiling`, and maybe some more. */
async function search(
  index: PathIndex,
  reading: Reading,
  { limit, isIgnored }: Wanted,
  ceiling: number,
  byRank: Order,
  pace: Pace,
): Promise<Ranked[]> {
  const { aligners, baseCost } = reading;
  const descents = aligners.map((aligner) => new Descent(aligner));
  const allowsTypo = aligners.some((aligner) => aligner.allowsTypo);
  const name: Name = { letters: new Int32Array(0), start: 0, end: 0 };
  let found: Ranked[] = [];
  let worst: Ranked | undefined;

  /** Stops early when it is time to rest, and gives the place to go on from. */
  function searchBlock({ files, data }: Block, bits: number, from: number): number {
    for (let at = from, aligned = 0; at < files.length; at++) {
      const missing = bits & ~(data[at] as number);
      if (allowsTypo ? missing & (missing - 1) : missing) continue;
      if (++aligned % NAMES_BETWEEN_CLOCK_READS === 0 && pace.due) return at;
      name.letters = data;
      name.start = data[files.length + at] as number;
      name.end = data[files.length + at + 1] as number;
      let cost = baseCost;
      for (let term = 0; term < descents.length && cost <= ceiling; term++)
        cost += (descents[term] as Descent).costOf(name, ceiling - cost);
      if (cost > ceiling) continue;
      const file = files[at] as TreeNode;
      const ranked = { file, cost: isIgnored?.(file.path) ? cost + COST.ignored : cost, reading };
      if (!worst || byRank(ranked, worst) < 0) found.push(ranked);
    }
    return files.length;
  }

  for (let at = 0; at < index.length; at++) {
    const { depth, letters, blocks } = index[at] as PathIndex[number];
    name.letters = letters;
    name.start = 0;
    name.end = letters.length;
    let bits = 0;
    for (const descent of descents) {
      descent.enter(depth, name, ceiling - baseCost);
      bits |= descent.bits;
    }
    for (let block = 0, from = 0; block < blocks.length;) {
      const current = blocks[block] as Block;
      from = searchBlock(current, bits, from);
      if (found.length >= 2 * limit) {
        found = (await mergeSort(found, byRank, pace)).slice(0, limit);
        worst = found[limit - 1];
        ceiling = worst?.cost ?? ceiling;
      }
      if (from === current.files.length) [block, from] = [block + 1, 0];
      if (block < blocks.length && pace.due) await pace.rest();
    }
    if (at % NAMES_BETWEEN_CLOCK_READS === 0 && pace.due) await pace.rest();
  }
  return found;
}

async function withoutRepeats(sorted: readonly Ranked[], pace: Pace): Promise<Ranked[]> {
  const firsts = new Map<TreeNode, Ranked>();
  for (const ranked of sorted) {
    if (!firsts.has(ranked.file)) firsts.set(ranked.file, ranked);
    if (pace.due) await pace.rest();
  }
  return [...firsts.values()];
}

const namesFolder = ({ letters, joints }: Term, index: PathIndex): boolean =>
  joints.every((joint) => joint === 'none') &&
  index.some(
    (folder) =>
      folder.letters.length === letters.length &&
      folder.depth > 0 &&
      letters.every((letter, at) => ((letter ^ (folder.letters[at] as number)) & CODE) === 0),
  );

export async function rank(index: PathIndex, query: string, wanted: Wanted, pace: Pace): Promise<Ranked[]> {
  const { limit, recent, maxCost = NO_CEILING } = wanted;
  const byRank = orderWith(recent);
  let best: Ranked[] = [];
  async function read(terms: readonly Term[], baseCost: number, liberties: Liberties): Promise<void> {
    const ceiling = Math.min(
      best[limit - 1]?.cost ?? maxCost,
      liberties.allowsTypo ? MAX_COST_WITH_TYPO : maxCost,
    );
    const reading = { aligners: terms.map((term) => new Aligner(term, liberties)), baseCost };
    const found = await search(index, reading, wanted, ceiling, byRank, pace);
    const sorted = await mergeSort(best.concat(found), byRank, pace);
    best = (best.length === 0 ? sorted : await withoutRepeats(sorted, pace)).slice(0, limit);
  }

  const whole = new Term(query);
  if (whole.letters.length === 0) return [];
  const words = query
    .split(/\s+/)
    .map((word) => new Term(word))
    .filter(({ letters }) => letters.length > 0);
  const gapCost = namesFolder(whole, index) ? COST.gapDespiteFolder : 0;
  async function readAsTyped(baseCost: number, wordsStay?: Liberties['wordsStay']): Promise<void> {
    await read([whole], baseCost, { allowsTypo: false, gapCost, wordsStay });
    if (words.length > 1 && words.length <= MAX_WORDS_IN_ANY_ORDER)
      await read(words, baseCost + COST.wordsOutOfOrder, { allowsTypo: false, gapCost: 0, wordsStay });
  }

  await readAsTyped(0);
  const fitsWell = (best[0]?.cost ?? Infinity) <= MAX_COST_OF_GOOD_FIT;
  if (fitsWell || maxCost <= MAX_COST_OF_GOOD_FIT || whole.letters.length < MIN_LETTERS_FOR_TYPO) return best;
  // A path that has every typed word comes before any typing error. Letters that are only strewn over a path do not:
  // in a large project some path has those for a quarter of all mistyped names.
  if (best.length > 0) await readAsTyped(-HEAD_START, words.length > 1 ? 'in one name' : 'in a row');
  await read([whole], 0, { allowsTypo: true, gapCost: 0 });
  return best;
}

export const hasTypo = ({ reading }: Ranked): boolean =>
  reading.aligners.some(({ allowsTypo }) => allowsTypo);

/** The matched positions in the file's path, ascending. */
export function indexesOf({ file, reading }: Ranked): number[] {
  const segments = segmentsOf(file.path);
  const names = segments.map(lettersOf).map((letters) => ({ letters, start: 0, end: letters.length }));
  const indexes = new Set<number>();
  for (const aligner of reading.aligners) {
    let offset = 0;
    for (const [depth, mark] of aligner.trace(names).entries()) {
      const segment = segments[depth] ?? '';
      for (const position of positionsIn(segment, mark.indexes)) indexes.add(offset + position);
      offset += segment.length + 1;
      if (mark.slash) indexes.add(offset - 1);
    }
  }
  return [...indexes].sort((a, b) => a - b);
}
