// The reply of one search as it grows. It is bounded in size, whatever `limit` says, because each match repeats its
// line and its context, and so a reply could be many times as large as the project.
import type { Skipped, TextMatch, TextMatches, Unreadable } from '../../api/data.ts';
import { unreadableField } from '../unreadable.ts';

const BYTES_PER_UNIT = 2;
/** What a match, or a line of its context, costs in memory besides its text. */
const UNITS_PER_MATCH = 64;
const UNITS_PER_LINE = 16;

const unitsOf = ({ path, preview, before = [], after = [] }: TextMatch): number =>
  [...before, ...after].reduce(
    (sum, line) => sum + line.length + UNITS_PER_LINE,
    path.length + preview.length + UNITS_PER_MATCH,
  );

export class Collector {
  readonly #matches: TextMatch[] = [];
  readonly #skipped: Skipped[] = [];
  readonly #unreadable = new Map<string, Unreadable>();
  readonly #limit: number;
  #bytesLeft: number;

  constructor(limit: number, maxBytes: number) {
    this.#limit = limit;
    this.#bytesLeft = maxBytes;
  }

  /** Says whether the match was taken. The first is never too large, so a caller who goes on makes progress. */
  addMatch(match: TextMatch): boolean {
    if (this.#matches.length === this.#limit || this.#bytesLeft <= 0) return false;
    this.#bytesLeft -= unitsOf(match) * BYTES_PER_UNIT;
    this.#matches.push(match);
    return true;
  }

  addSkipped(entry: Skipped): void {
    this.#skipped.push(entry);
  }

  /** Every file of a folder that has stopped answering fails with that folder's path, which is named once. */
  addUnreadable(entry: Unreadable): void {
    if (!this.#unreadable.has(entry.path)) this.#unreadable.set(entry.path, entry);
  }

  finish(truncated: boolean): TextMatches {
    return {
      matches: this.#matches,
      truncated,
      ...unreadableField([...this.#unreadable.values()]),
      ...(this.#skipped.length > 0 && { skipped: this.#skipped }),
    };
  }
}
