// What `getChanges` has told one party about files. The table has a row for each file, in tree order, and is stored as
// columns to save memory. A cursor stands for one earlier answer. Each cursor has one bit in the masks `held` and
// `stale`, so a row takes 28 bytes however many cursors there are.
import type { Entry } from '../../api/data.ts';
import type { Pace } from '../../async/pace.ts';
import { comparePaths } from '../../tree/path-order.ts';

const ROWS_BETWEEN_CLOCK_READS = 2048;

export class FileTable {
  /** The strings are shared with the snapshot, so they take no more memory. */
  readonly paths: readonly string[];
  /** The file's last `FileStamp`, or NaN where nothing is known of it. */
  readonly stamps: Float64Array;
  /** The `digestOf` the file's content when the stamp was taken, negated if it was too large for a document. */
  readonly digests: Float64Array;
  /** A bit for each cursor at which the caller knew of the file. */
  readonly held: Uint16Array;
  /** A bit for each cursor since which the file has changed. */
  readonly stale: Uint16Array;
  /** A selection stays the same object until the tree changes. */
  readonly #rowsOf = new WeakMap<readonly Entry[], Uint32Array>();

  constructor(paths: readonly string[] = []) {
    this.paths = paths;
    this.stamps = new Float64Array(paths.length);
    this.digests = new Float64Array(paths.length);
    this.held = new Uint16Array(paths.length);
    this.stale = new Uint16Array(paths.length);
  }

  rowOf(path: string): number | undefined {
    const row = this.#firstRow((known) => comparePaths(known, path) >= 0);
    return this.paths[row] === path ? row : undefined;
  }

  /** The rows of the files at or below `entry`, from the first to after the last. */
  rangeOf({ path, kind }: Entry): [number, number] {
    const isInside = (known: string): boolean =>
      path === '' || known === path || known.startsWith(`${path}/`);
    const isAfter = (known: string): boolean =>
      !isInside(known) && comparePaths(known, path, false, kind === 'directory') > 0;
    return [this.#firstRow((known) => isInside(known) || isAfter(known)), this.#firstRow(isAfter)];
  }

  #firstRow(isReached: (path: string) => boolean): number {
    let low = 0;
    for (let high = this.paths.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (isReached(this.paths[middle] as string)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /**
   * A table with a row for each of `files`, which are in tree order. Of the other rows it keeps those held by a cursor
   * in the mask `cursors`. If no row comes or goes, this table is reused. `rows` gives the row of each of `files`.
   */
  async including(
    files: readonly Entry[],
    cursors: number,
    pace: Pace,
  ): Promise<{ table: FileTable; rows: Uint32Array }> {
    const earlier = this.#rowsOf.get(files);
    if (earlier) return { table: this, rows: earlier };
    const rows = new Uint32Array(files.length);
    const paths: string[] = [];
    /** For each new row its old one, or -1. */
    const origins = new Int32Array(this.paths.length + files.length);
    let [row, next, kept] = [0, 0, 0];
    while (row < this.paths.length || next < files.length) {
      for (let steps = 0; steps < ROWS_BETWEEN_CLOCK_READS; steps++) {
        const known = this.paths[row];
        const file = files[next]?.path;
        const path = file ?? known;
        if (path === undefined) break;
        const order = known === undefined ? 1 : file === undefined ? -1 : comparePaths(known, file);
        if (order >= 0) rows[next++] = paths.length;
        if (order >= 0 || (this.held[row] as number) & cursors) {
          origins[paths.length] = order > 0 ? -1 : row;
          paths.push(order < 0 ? (known as string) : path);
          if (order <= 0) kept++;
        }
        if (order <= 0) row++;
      }
      if (pace.due) await pace.rest();
    }
    const isSame = kept === this.paths.length && kept === paths.length;
    const table = isSame ? this : await this.#rearranged(paths, origins, pace);
    table.#rowsOf.set(files, rows);
    return { table, rows };
  }

  async #rearranged(paths: readonly string[], origins: Int32Array, pace: Pace): Promise<FileTable> {
    // An array that has grown keeps spare capacity, and a copy does not.
    const table = new FileTable(paths.slice());
    await forEachRow(paths.length, pace, (row) => {
      const origin = origins[row] as number;
      if (origin === -1) table.stamps[row] = NaN;
      else {
        table.stamps[row] = this.stamps[origin] as number;
        table.digests[row] = this.digests[origin] as number;
        table.held[row] = this.held[origin] as number;
        table.stale[row] = this.stale[origin] as number;
      }
    });
    return table;
  }
}

export async function forEachRow(count: number, pace: Pace, visit: (row: number) => void): Promise<void> {
  for (let start = 0; start < count; start += ROWS_BETWEEN_CLOCK_READS) {
    const end = Math.min(start + ROWS_BETWEEN_CLOCK_READS, count);
    for (let row = start; row < end; row++) visit(row);
    if (pace.due) await pace.rest();
  }
}
