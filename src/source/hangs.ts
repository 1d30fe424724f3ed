// What has timed out for one call. Without it, a call that visits every file of a dead mount would wait `maxWaitMs` for
// each. Every call starts with a clean record, so a mount can come back.
import { parentOf } from '../api/entries.ts';

/** Entries that hang side by side cost one wait together, and subfolders cost one each. */
const MAX_HUNG_ENTRIES = 8;
const MAX_HUNG_SUBFOLDERS = 3;

export class Hangs {
  /** The host's handler of each decoding that timed out. */
  readonly handlers: object[] = [];
  #folders: Map<string, { entries: Set<string>; subfolders: Set<string> }> | undefined;

  noteTimeout(path: string): void {
    this.#folders ??= new Map();
    for (let child = path; child !== ''; child = parentOf(child)) {
      const suspects = this.#folders.get(parentOf(child)) ?? { entries: new Set(), subfolders: new Set() };
      this.#folders.set(parentOf(child), suspects);
      (child === path ? suspects.entries : suspects.subfolders).add(child);
    }
  }

  /** The highest folder above `path` that the call has given up on, if there is one. */
  folderAbove(path: string, includesRoot = true): string | undefined {
    let hung: string | undefined;
    for (let child = path; this.#folders && child !== ''; child = parentOf(child)) {
      const folder = parentOf(child);
      const { entries, subfolders } = this.#folders.get(folder) ?? {};
      const isHung =
        (subfolders?.size ?? 0) >= MAX_HUNG_SUBFOLDERS ||
        (child === path && (entries?.size ?? 0) >= MAX_HUNG_ENTRIES);
      if (isHung && (includesRoot || folder !== '')) hung = folder;
    }
    return hung;
  }
}
