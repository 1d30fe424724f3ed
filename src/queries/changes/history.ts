// One party's cursors, and the table of files that they share.
import { randomUUID } from 'node:crypto';
import { Semaphore } from '../../api/semaphore.ts';
import { FileTable } from './file-table.ts';

const MAX_CURSORS = 8;

export interface Cursor {
  readonly id: string;
  /** Names the patterns and options that it is good for. */
  readonly question: string;
  /** Its one bit in the table's masks. */
  readonly bit: number;
}

export class History {
  /** Calls take turns, so a burst of them takes no more memory than one. */
  readonly turns = new Semaphore(1);
  table = new FileTable();
  /** Oldest first. */
  readonly #cursors: Cursor[] = [];

  get bitsInUse(): number {
    return this.#cursors.reduce((bits, { bit }) => bits | bit, 0);
  }

  /** There is one more bit than cursors, so a call that fails half way costs no cursor. */
  get freeBit(): number {
    return ~this.bitsInUse & (this.bitsInUse + 1);
  }

  find(id: string | undefined, question: string): Cursor | undefined {
    return this.#cursors.find((cursor) => cursor.id === id && cursor.question === question);
  }

  /** Gives the free bit to a new cursor, which takes the place of the oldest. */
  issue(question: string): Cursor {
    const cursor = { id: randomUUID(), question, bit: this.freeBit };
    if (this.#cursors.push(cursor) > MAX_CURSORS) this.#cursors.shift();
    return cursor;
  }
}

export const histories = new WeakMap<object, History>();
