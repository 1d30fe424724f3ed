// The port: the small, read-only interface through which a session reaches a project's files. A source is an
// implementation of it, such as a folder on disk. Caching, ordering and limits are the session's job.
import type { EntryKind } from '../api/data.ts';

export interface SourceEntry {
  readonly name: string;
  readonly kind: EntryKind;
}

export interface SourceStat {
  readonly kind: EntryKind;
  readonly size: number;
  /** Epoch milliseconds. */
  readonly modifiedAt: number;
  /**
   * When a folder's list of names or its permissions last changed, in epoch milliseconds. A refresh skips
   * folders where it has not moved, so give it only if every change moves it, by this machine's clock. Leave it
   * out, and every refresh reads every folder.
   */
  readonly changedAt?: number;
  /** Differs when another folder has taken this one's place: an inode number. */
  readonly id?: number | string;
  /** The volume on which `id` is unique. */
  readonly device?: number;
}

/** Something opened. `stat` describes the very thing that `read` reads. */
export interface SourceFile {
  /** Where it really is, with every link resolved. */
  readonly path: string;
  readonly stat: SourceStat;
  /** Fills `buffer` from `position`, or part of it. Gives the number of bytes, which is 0 only at the end. */
  read(buffer: Uint8Array, position: number, signal?: AbortSignal): Promise<number>;
  close(): void | Promise<void>;
}

/**
 * What a file must contain if its text is to match a search. A source's `sieve` uses it to rule files out. The first
 * three fields are enough for that, and are true of the bytes of any file without a zero byte. The others rule out
 * more, but are true only of the decoded text.
 */
export interface Needle {
  /** ASCII text, possibly empty. */
  readonly fragment: string;
  readonly ignoreCase: boolean;
  readonly needsNonAscii: boolean;
  /** Rows of ASCII strings. The text holds at least one string of every row. */
  readonly required?: readonly (readonly string[])[];
  /** The text holds a character that is not ASCII. Its bytes may all be, as in ISO-2022-JP. */
  readonly beyondAscii?: boolean;
  /** Keep larger files whatever they hold, so that the search can name them as skipped. */
  readonly maxBytes?: number;
}

/**
 * Where a project's files come from. Paths are relative, use `/`, and the root is `''`. Reject with a
 * `VfsError`, or with an error that has a `code` such as `ENOENT`. Check a new source with
 * `sourceConformance` from `prometeu-vfs/testing`.
 */
export interface ProjectSource {
  /** Names the project for people. Its last segment is the project's name when the manifest gives none. */
  readonly root: string;
  /**
   * The absolute paths of the root, if it is on this machine's disk. Callers may then write absolute paths. List two
   * that differ only in the letter case or Unicode form of one name to say that the disk ignores that difference there.
   */
  locations?(): Promise<readonly string[]>;
  /** Follows every link in `path`. Rejects with `OUTSIDE_PROJECT` if that leaves the root. */
  resolve(path: string, signal?: AbortSignal): Promise<string>;
  /** Describes the entry itself, also when it is a link. The folders above it are already resolved. */
  stat(path: string, signal?: AbortSignal): Promise<SourceStat>;
  /** The entries of an already resolved folder, in any order. */
  readDirectory(path: string, signal?: AbortSignal): Promise<readonly SourceEntry[]>;
  /** Resolves and opens in one safe step. Folders and special files open too, without blocking, and are never read. */
  open(path: string, signal?: AbortSignal): Promise<SourceFile>;
  /** Speeds up refresh: `stat` for many paths in one call. `undefined` stands for any failure. */
  statAll?(paths: readonly string[], signal?: AbortSignal): Promise<readonly (SourceStat | undefined)[]>;
  /** Speeds up search: drops files that cannot hold `needle`. Keeping too many is always right. */
  sieve?(paths: readonly string[], needle: Needle, signal?: AbortSignal): Promise<readonly string[]>;
}
