// One party's documents at one moment. It is immutable, because a query sees them as they were when it was asked.
import type { Copy } from './messages.ts';
import { SHOWN_TO_INSPECTORS, find, put, valuesOf, type Treap } from './treap.ts';

interface Entry {
  readonly path: string;
  /** Absent while the document is loading. */
  readonly copy?: Copy;
  /** Higher for one that was opened later. */
  readonly serial: number;
}

let lastSerial = 0;

export class Copies {
  /** How many documents have no copy yet. */
  readonly loading: number;
  readonly #fold: (path: string) => string;
  readonly #byFoldedPath: Treap<readonly Entry[]>;

  /** `fold` gives one key for all spellings that a disk may take for the same path. */
  constructor(fold: (path: string) => string, byFoldedPath?: Treap<readonly Entry[]>, loading = 0) {
    this.#fold = fold;
    this.#byFoldedPath = byFoldedPath;
    this.loading = loading;
  }

  alike(path: string): readonly Entry[] {
    return (this.#byFoldedPath && find(this.#byFoldedPath, this.#fold(path))) ?? [];
  }

  get(path: string): Entry | undefined {
    return this.alike(path).find((entry) => entry.path === path);
  }

  has(path: string): boolean {
    return !!this.get(path);
  }

  /** In the order they were opened. */
  values(): Entry[] {
    return [...valuesOf(this.#byFoldedPath)].flat().sort((a, b) => a.serial - b.serial);
  }

  with(path: string, copy?: Copy): Copies {
    return this.#replace(path, [{ path, copy, serial: this.get(path)?.serial ?? ++lastSerial }]);
  }

  without(path: string): Copies {
    return this.#replace(path, []);
  }

  toJSON(): Entry[] {
    return [...valuesOf(this.#byFoldedPath, SHOWN_TO_INSPECTORS)].flat();
  }

  #replace(path: string, entries: Entry[]): Copies {
    const before = this.alike(path);
    const after = before.filter((entry) => entry.path !== path).concat(entries);
    const loadingIn = (some: readonly Entry[]): number => some.filter(({ copy }) => !copy).length;
    const next = put(this.#byFoldedPath, this.#fold(path), after.length > 0 ? after : undefined);
    return new Copies(this.#fold, next, this.loading + loadingIn(after) - loadingIn(before));
  }
}
