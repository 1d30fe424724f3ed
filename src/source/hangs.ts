// Records the timeouts of one call. After several below one folder, that folder counts as hung, and the call fails at
// once for paths in it. Otherwise a call that visits every file of a dead mount would wait `maxWaitMs` for each. Every
// call starts with an empty record, so a mount that recovers is used again.
import { parentOf } from '../api/entries.ts';

/**
 * Entries of one folder are tried together and share one wait. Each subfolder costs a wait of its own, so fewer are
 * allowed.
 */
const MAX_HUNG_ENTRIES = 8;
const MAX_HUNG_SUBFOLDERS = 3;

export class Hangs {
  /** The host's document handlers that timed out, once for each timeout. */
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
