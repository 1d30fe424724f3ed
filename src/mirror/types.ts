import type { Entry, ProjectDocument } from '../api/data.ts';
import type { CallOptions } from '../api/vfs.ts';

export interface MirrorOptions extends CallOptions {
  /** Also holds the documents of files that the ignore rules hide. */
  includeIgnored?: boolean;
  /** The most that the files of all documents may weigh together. 512 MiB by default. */
  maxBytes?: number;
}

/** Real paths, in tree order. */
export interface PathChanges {
  added: string[];
  changed: string[];
  removed: string[];
}

/** The documents that an update added, changed and removed. */
export interface MirrorChanges extends PathChanges {
  /** The same for entries of every kind. */
  tree: PathChanges;
}

export interface SkippedFile {
  readonly path: string;
  readonly message: string;
}

/**
 * A copy of a project's tree and of chosen documents, which answers at once. A lookup takes a path in any form that the
 * facade takes, and gives `undefined` for what is missing or outside the project. What it gives is frozen.
 */
export interface Mirror {
  /** What `path` leads to after links, under its real path. */
  entry(path: string | URL): Entry | undefined;
  /** A folder's entries in tree order. Links stay links. */
  list(path: string | URL): readonly Entry[] | undefined;
  /** The same object for as long as the text is the same. */
  document(path: string | URL): ProjectDocument | undefined;
  /** In no set order. A later update does not affect what it has given. */
  documents(): Iterable<ProjectDocument>;
  /** What the patterns select but is unsupported, or cannot be read now. */
  readonly skipped: readonly SkippedFile[];
  /** The revision of the tree that it holds. */
  readonly revision: number;
  /**
   * Refreshes the session, reads what changed, and commits all of it or nothing. Updates run one after another.
   *
   * @param paths Hints: the only files and folders that may have changed.
   */
  update(paths?: readonly (string | URL)[], options?: CallOptions): Promise<MirrorChanges>;
}
