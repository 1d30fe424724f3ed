// The table in which a term is laid over one name, by dynamic programming. It has a row for each state and a column
// for each letter of the name. A cell is the least cost of reaching that state with its last letter in that column.
//
// A state is how many letters of the term are placed, and whether its one typing error is used up.
import { COST, costOfWrongKey, costToJumpFrom, costToJumpTo, costToStartAt, costToStopAt } from './costs.ts';
import { CODE, LOOK, SEPARATOR, STARTS_WORD, type Name } from './letters.ts';
import type { Term } from './term.ts';

/** The cost of each state. Those with the typing error follow those without. */
export type Costs = Float64Array;

export interface Liberties {
  readonly allowsTypo: boolean;
  /** Added for each gap between two matched letters of a name, unless the gap is a single separator. */
  readonly gapCost: number;
  /** Where the letters of one typed word must be. Default: anywhere, in order. */
  readonly wordsStay?: 'in one name' | 'in a row';
}

const USUAL_WIDTH = 64;

export class Grid {
  readonly #term: Term;
  readonly #liberties: Liberties;
  /** The number of states without the typing error. */
  readonly #layer: number;
  #cells = new Float64Array(0);
  /** For each cell, the one before it, or `~state` for a state that the name was entered in. */
  #origins = new Int32Array(0);
  /** Whether a row has been written for this name. Most never are. */
  readonly #isLive: Uint8Array;
  #name: Name = { letters: new Int32Array(0), start: 0, end: 0 };
  #width = 0;
  #ceiling = 0;
  /** Where `leave` found its minimum. */
  #lastCell = 0;

  constructor(term: Term, liberties: Liberties) {
    this.#term = term;
    this.#liberties = liberties;
    this.#layer = term.letters.length + 1;
    // A third layer holds the first of two swapped letters, for the way back.
    this.#isLive = new Uint8Array(this.#layer * (liberties.allowsTypo ? 3 : 1));
  }

  /** `before` are the costs on entering the name. What would cost more than `ceiling` is left out. */
  fill(name: Name, before: Costs, ceiling: number): void {
    const isLive = this.#isLive;
    this.#name = name;
    this.#width = name.end - name.start;
    this.#ceiling = ceiling;
    if (this.#cells.length < isLive.length * this.#width) {
      this.#cells = new Float64Array(isLive.length * Math.max(this.#width, USUAL_WIDTH));
      this.#origins = new Int32Array(this.#cells.length);
    }
    for (let row = 0; row < isLive.length; row++) isLive[row] = 0;
    for (let placed = 0; placed < this.#layer - 1; placed++) {
      const entry = before[placed] as number;
      const isReached = isLive[placed] === 1 || entry <= ceiling;
      if (isReached) this.#placeLetter(placed, placed, entry);
      if (!this.#liberties.allowsTypo) continue;
      const mistyped = this.#layer + placed;
      const lateEntry = before[mistyped] as number;
      if (isLive[mistyped] === 1 || lateEntry <= ceiling) this.#placeLetter(placed, mistyped, lateEntry);
      if (isReached) this.#placeTypo(placed, entry);
    }
  }

  /** The least cost of leaving the name in `state`, with what stays unmatched at its end. */
  leave(state: number): number {
    if (this.#isLive[state] === 0) return Infinity;
    let best = Infinity;
    for (let column = 0, cell = state * this.#width; column < this.#width; column++, cell++) {
      if ((this.#cells[cell] as number) >= best) continue;
      const cost = (this.#cells[cell] as number) + costToStopAt(this.#name, this.#name.start + column);
      if (cost >= best) continue;
      best = cost;
      this.#lastCell = cell;
    }
    return best;
  }

  /** The matched columns behind the latest `leave`, and the state in which that way entered the name. */
  wayBack(): { columns: number[]; state: number } {
    const columns: number[] = [];
    let cell = this.#lastCell;
    for (; cell >= 0; cell = this.#origins[cell] as number) columns.unshift(cell % this.#width);
    return { columns, state: ~cell };
  }

  /** Puts the next letter wherever the name has it: after a cell of the row `from`, or as the first in the name. */
  #placeLetter(placed: number, from: number, entry: number): void {
    const { letters, start, end } = this.#name;
    const { allowsTypo, gapCost, wordsStay } = this.#liberties;
    const cells = this.#cells;
    const letter = this.#term.letters[placed] as number;
    const joint = this.#term.joints[placed];
    const follows = this.#isLive[from] === 1 && joint !== 'slash';
    const base = from * this.#width - start;
    // A query with a typing error takes no liberties inside words, or anything would match.
    const looseness = allowsTypo ? Infinity : 0;
    // The best cell so far to jump from.
    let far = Infinity;
    let farCell = 0;
    for (let at = start; at < end; at++) {
      const here = letters[at] as number;
      const twoBack = follows && at > start + 1 ? (cells[base + at - 2] as number) : Infinity;
      const takeOff = twoBack < Infinity ? twoBack + costToJumpFrom(letters, at - 2) : Infinity;
      if (takeOff < far) {
        far = takeOff;
        farCell = base + at - 2;
      }
      if ((here ^ letter) & CODE) continue;
      const own = (here ^ letter) & LOOK ? COST.otherLook : 0;
      const column = at - start;
      this.#offer(from + 1, column, own + entry + costToStartAt(here, column, looseness), ~from);
      if (!follows || column === 0) continue;
      const straight = joint === 'space' && !(here & STARTS_WORD) ? COST.spaceInsideWord : 0;
      this.#offer(from + 1, column, own + (cells[base + at - 1] as number) + straight, base + at - 1);
      if (wordsStay === 'in a row' && joint === 'none') continue;
      const isAfterSeparator = (letters[at - 1] as number) & SEPARATOR;
      const overOne = isAfterSeparator ? COST.jumpToWord : COST.droppedLetter + gapCost + looseness;
      this.#offer(from + 1, column, own + twoBack + overOne, base + at - 2);
      this.#offer(from + 1, column, own + far + costToJumpTo(here, looseness) + gapCost, farCell);
    }
  }

  /** An extra letter, a wrong key or a swap at the next letter. It comes right after a match, or starts a word. */
  #placeTypo(placed: number, entry: number): void {
    const { letters, start, end } = this.#name;
    const { joints } = this.#term;
    const cells = this.#cells;
    const typed = this.#term.letters[placed] as number;
    const typedNext = joints[placed + 1] === 'none' ? this.#term.letters[placed + 1] : undefined;
    const follows = this.#isLive[placed] === 1 && joints[placed] !== 'slash';
    const base = placed * this.#width - start;
    const to = this.#layer + placed + 1;
    for (let at = start; at < end; at++) {
      const here = letters[at] as number;
      const column = at - start;
      if (follows) this.#offer(to, column, (cells[base + at] as number) + COST.extraLetter, base + at);
      const first = column === 0 || here & STARTS_WORD ? entry + costToStartAt(here, column, 0) : Infinity;
      const next = follows && column > 0 ? (cells[base + at - 1] as number) : Infinity;
      const cost = Math.min(first, next);
      if (cost > this.#ceiling) continue;
      const origin = cost === next ? base + at - 1 : ~placed;
      this.#offer(to, column, cost + costOfWrongKey(typed, here), origin);
      if (typedNext === undefined || at + 1 === end) continue;
      if (((here ^ typedNext) | ((letters[at + 1] as number) ^ typed)) & CODE) continue;
      const halfway = to + this.#layer;
      this.#offer(halfway, column, cost, origin);
      this.#offer(to + 1, column + 1, cost + COST.swappedLetters, halfway * this.#width + column);
    }
  }

  #offer(row: number, column: number, cost: number, origin: number): void {
    if (cost > this.#ceiling) return;
    const cells = this.#cells;
    const first = row * this.#width;
    if (this.#isLive[row] === 0) {
      for (let cell = first; cell < first + this.#width; cell++) cells[cell] = Infinity;
      this.#isLive[row] = 1;
    }
    if (cost >= (cells[first + column] as number)) return;
    cells[first + column] = cost;
    this.#origins[first + column] = origin;
  }
}
