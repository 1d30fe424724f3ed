// What `getChanges` remembers for one party: its latest cursors, and the table of files that they share. A cursor
// stands for one earlier answer. A file is doubted if the party has read content that differs from the table's record.
import { randomUUID } from 'node:crypto';
import type { OpenResult } from '../../api/data.ts';
import type { ErrorCode } from '../../api/errors.ts';
import type { Pace } from '../../async/pace.ts';
import { contentBehind } from '../../documents/read.ts';
import { digestOf } from './examine.ts';
import { FileTable } from './file-table.ts';

const RECENT_CURSORS = 8;
/** The masks have 16 bits, and one stays free. */
const MAX_CURSORS = 15;

/**
 * Failures after which the file may become readable again. Any other says nothing about the file, or would recur at
 * every read.
 */
const TRANSIENT_ERRORS: readonly ErrorCode[] = [
  'NOT_FOUND',
  'NOT_A_DIRECTORY',
  'IS_A_DIRECTORY',
  'OUTSIDE_PROJECT',
  'PERMISSION_DENIED',
  'IO_ERROR',
];

type ReadResult = OpenResult | { readonly code: ErrorCode };

export interface Cursor {
  readonly id: string;
  /** A hash of the patterns and options that it was issued for. It is not valid for any others. */
  readonly question: string;
  /** Its one bit in the table's masks. */
  readonly bit: number;
}

export class History {
  /** The paths of the doubted files. */
  readonly #doubted = new Set<string>();
  table = new FileTable();
  /** Oldest first. */
  #cursors: Cursor[] = [];

  get bitsInUse(): number {
    return this.#cursors.reduce((bits, { bit }) => bits | bit, 0);
  }

  /** The lowest unused bit. A call writes to this one, so if it fails half way, the existing cursors are intact. */
  get freeBit(): number {
    return ~this.bitsInUse & (this.bitsInUse + 1);
  }

  find(id: string | undefined, question: string): Cursor | undefined {
    return this.#cursors.find((cursor) => cursor.id === id && cursor.question === question);
  }

  /** Gives the free bit to a new cursor. Beside the recent ones, the last two for each question stay while there are bits. */
  issue(question: string): Cursor {
    const cursor = { id: randomUUID(), question, bit: this.freeBit };
    const all = [...this.#cursors, cursor];
    const successorsOf = (at: number): number =>
      all.slice(at + 1).filter((later) => later.question === all[at]?.question).length;
    this.#cursors = all
      .filter((_, at) => at >= all.length - RECENT_CURSORS || successorsOf(at) < 2)
      .slice(-MAX_CURSORS);
    return cursor;
  }

  /**
   * Records what the party got when it read `path` from the source. A file can change and change back between two calls
   * of `getChanges`. If the party read it in between, it has the wrong content, so the next answer must list the file.
   */
  noteRead(path: string, outcome: ReadResult): void {
    const row = this.table.rowOf(path);
    if (row !== undefined && this.#contradicts(row, outcome))
      this.#doubted.add(this.table.paths[row] as string);
  }

  #contradicts(row: number, outcome: ReadResult): boolean {
    if ('code' in outcome) return TRANSIENT_ERRORS.includes(outcome.code);
    const digest = this.table.digests[row] as number;
    if (outcome.status === 'unsupported' && outcome.reason === 'too-large') return digest >= 0;
    // A special file has no content, and the table records only regular ones.
    const content = contentBehind(outcome);
    return !content || digestOf(this.table.stamps[row] as number, content) !== Math.abs(digest);
  }

  /** Erases the stamps of the doubted files, so that they count as changed. */
  async forgetDoubted(pace: Pace): Promise<void> {
    for (const path of this.#doubted) {
      const row = this.table.rowOf(path);
      if (row !== undefined) this.table.stamps[row] = NaN;
      this.#doubted.delete(path);
      if (pace.due) await pace.rest();
    }
  }
}
