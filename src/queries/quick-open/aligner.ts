// Lays a term over a whole path. Its names are taken one after another, and each turns the cost of every state before
// it into the costs after it. So a folder is aligned once for all that is in it.
import { COST, NO_CEILING } from './costs.ts';
import { Grid, type Costs, type Liberties } from './grid.ts';
import type { Name } from './letters.ts';
import type { Term } from './term.ts';

export interface Marks {
  readonly indexes: readonly number[];
  /** The slash after the name was typed. */
  readonly slash: boolean;
}

const UNMARKED: Marks = { indexes: [], slash: false };

export class Aligner {
  readonly term: Term;
  readonly allowsTypo: boolean;
  readonly #splitsWords: boolean;
  readonly #grid: Grid;
  /** The number of states without the typing error. */
  readonly #layer: number;

  constructor(term: Term, liberties: Liberties) {
    this.term = term;
    this.allowsTypo = liberties.allowsTypo;
    this.#splitsWords = liberties.wordsStay === undefined;
    this.#grid = new Grid(term, liberties);
    this.#layer = term.letters.length + 1;
  }

  /** The costs at the root. */
  newCosts(): Costs {
    return new Float64Array(this.#layer * (this.allowsTypo ? 2 : 1)).fill(Infinity, 1);
  }

  /** The most letters placed by a state that costs at most `ceiling`, among those with or without the error. */
  reach(costs: Costs, ceiling: number, withTypo: boolean): number {
    const first = withTypo ? this.#layer : 0;
    let placed = this.#layer - 1;
    while (placed > 0 && (costs[first + placed] as number) > ceiling) placed--;
    return placed;
  }

  /** Fills `after` with the costs once the folder `name` is passed, with some letters placed in it or none. */
  passFolder(name: Name, before: Costs, after: Costs, ceiling: number): void {
    this.#grid.fill(name, before, ceiling);
    for (let state = 1; state < after.length; state++) {
      const isDone = state === this.#layer - 1 || state === after.length - 1;
      const skipping = (before[state] as number) + (isDone ? COST.folderAfter : COST.folderBetween);
      after[state] = Math.min(skipping, this.#leaveFolder(state));
    }
  }

  /** The cost of the whole path that ends in the file `name`. Above `ceiling` it may be too high. */
  endInFile(name: Name, before: Costs, ceiling: number): number {
    this.#grid.fill(name, before, ceiling);
    const clean = this.#finish(this.#layer - 1, before);
    return this.allowsTypo ? Math.min(clean, this.#finish(before.length - 1, before)) : clean;
  }

  /** What is matched in each name of a path that matches. */
  trace(names: readonly Name[]): Marks[] {
    const levels = [this.newCosts()];
    for (const name of names.slice(0, -1)) {
      const after = this.newCosts();
      this.passFolder(name, levels.at(-1) as Costs, after, NO_CEILING);
      levels.push(after);
    }
    const marks = names.map(() => UNMARKED);
    let state = this.#layer - 1;
    const mark = (depth: number): void => {
      const way = this.#grid.wayBack();
      marks[depth] = { indexes: way.columns, slash: this.term.joints[state % this.#layer] === 'slash' };
      state = way.state;
    };

    const inFolder = levels.at(-1) as Costs;
    const cost = this.endInFile(names.at(-1) as Name, inFolder, NO_CEILING);
    if (this.#finish(state, inFolder) > cost) state += this.#layer;
    if (this.#leaveFile(state) === cost) mark(names.length - 1);
    for (let depth = names.length - 2; depth >= 0 && state > 0; depth--) {
      this.#grid.fill(names[depth] as Name, levels[depth] as Costs, NO_CEILING);
      if (this.#leaveFolder(state) === levels[depth + 1]?.[state]) mark(depth);
    }
    return marks;
  }

  #leaveFolder(state: number): number {
    const cost = this.#grid.leave(state);
    if (cost === Infinity) return cost;
    const placed = state % this.#layer;
    const joint = this.term.joints[placed];
    if (joint === 'none')
      return this.#splitsWords || placed === this.#layer - 1 ? cost + COST.folderThenLetters : Infinity;
    return cost + (joint === 'slash' ? COST.folderThenSlash : COST.folderThenSpace);
  }

  /** A term that ends in a slash has to end in a folder. */
  #leaveFile(state: number): number {
    return this.term.joints[this.#layer - 1] === 'slash' ? Infinity : this.#grid.leave(state);
  }

  #finish(state: number, before: Costs): number {
    return Math.min((before[state] as number) + COST.noName, this.#leaveFile(state));
  }
}
