// Brings AsyncDisposable to users who have neither that library nor @types/node.
/// <reference lib="esnext.disposable" preserve="true" />
import type {
  Classification,
  DocumentBatch,
  DocumentCheck,
  DocumentInfo,
  EntryChanges,
  EntryStat,
  FileChanges,
  FoundFiles,
  Listing,
  Measurement,
  OpenResult,
  PathMatches,
  ProjectInfo,
  RefreshResult,
  ReloadResult,
  SessionStatus,
  TextMatches,
  Tree,
} from './data.ts';

/** Project-relative (`a/b`, `./a`), or an absolute path or `file:` URL inside the project. */
export type PathLike = string | URL;

export interface CallOptions {
  /** Aborting rejects this call with `CANCELLED` and leaves every other call alone. */
  signal?: AbortSignal;
}

export interface TreeOptions extends CallOptions {
  /** Levels below `path` to include. Default: all. */
  depth?: number;
}

export interface TreeChangeOptions extends CallOptions {
  /** A `revision` of this session. */
  since?: number;
}

export interface ListOptions extends CallOptions {
  offset?: number;
  limit?: number;
  /** Give `ignored: true` to the entries that search would skip. */
  markIgnored?: boolean;
}

export interface RefreshOptions extends CallOptions {
  /** Read every folder again, whatever its timestamps say. */
  force?: boolean;
}

export interface DocumentOptions extends CallOptions {
  /** Decode with this encoding, even if the file looks binary. It sticks across reloads. */
  encoding?: string;
}

export interface FindOptions extends CallOptions {
  /** Default: `'file'`. */
  kind?: 'file' | 'directory' | 'any';
  /** Default: no limit. */
  limit?: number;
  /** Default: `true`. With `false`, `.git` and what the ignore rules exclude are left out. */
  includeIgnored?: boolean;
}

export interface ChangeOptions extends CallOptions {
  /** The `cursor` of an earlier reply to the same patterns. Without it, every file is `added`. */
  since?: string;
  /** Also look in `.git` and in what `.gitignore` files exclude. */
  includeIgnored?: boolean;
  /** Examine the contents of these files and folders only. The next call without `paths` reports the rest. */
  paths?: readonly PathLike[];
}

export interface MatchOptions extends CallOptions {
  /** Default: 50. */
  limit?: number;
  /** Paths as replies give them, the latest first. Among files that fit equally well, these come first. */
  recent?: string | readonly string[];
  /** Also look at ignored files when no other fits the query as written. They are marked, and lose ties. */
  fallBackToIgnored?: boolean;
  /** Also look in `.git` and in what `.gitignore` files exclude. */
  includeIgnored?: boolean;
}

export interface SearchOptions extends CallOptions {
  /** The folder or file to search. Default: the whole project. */
  path?: PathLike;
  /** Globs over project paths, as for `findFiles`. A folder's name, such as `src`, stands for its files. */
  include?: string | readonly string[];
  /** In place of `include`, what a person typed, such as `*.pbs, !build/`. A name without a slash may be anywhere. */
  filter?: string | readonly string[];
  caseSensitive?: boolean;
  wholeWord?: boolean;
  /** The query is a JavaScript regular expression, with `^` and `$` at each line's ends. */
  regex?: boolean;
  /** In a regular expression, `\w`, `\b` and their negations know every script, and not only ASCII. */
  unicodeWords?: boolean;
  /** A regular expression runs on the whole text, so `\s` and `[\s\S]` cross lines. A dot does not. */
  multiline?: boolean;
  /** How many lines above and below each match to include. */
  context?: number;
  /** To go on after a truncated reply: the `path` and `line` of its last match, and that match's `column` plus 1. */
  fromPath?: PathLike;
  fromLine?: number;
  fromColumn?: number;
  /** Default: 1,000. */
  limit?: number;
  /** Also look in `.git` and in what `.gitignore` files exclude. */
  includeIgnored?: boolean;
}

export interface ByteRangeOptions extends CallOptions {
  offset?: number;
  /** Default: to the end of the file. */
  length?: number;
}

/**
 * The commands and queries of one project session. Every call settles, and rejects with a `VfsError`.
 *
 * @example
 * await using vfs = await openProject('games/star-hopper');
 * const { entries } = await vfs.list('src');
 * const result = await vfs.openDocument('src/main.pbs');
 * if (result.status === 'opened') console.log(result.document.text);
 */
export interface ProjectVfs extends AsyncDisposable {
  /** The project's name, root, manifest and frontend. */
  getProject(options?: CallOptions): Promise<ProjectInfo>;
  /** How far the first scan is. Poll it to draw progress. */
  getStatus(options?: CallOptions): Promise<SessionStatus>;
  /** The snapshot at `path`. Waits for the first scan, never for a refresh. */
  getTree(path?: PathLike, options?: TreeOptions): Promise<Tree>;
  /** What the tree gained, lost and changed since a revision, whoever refreshed. It reads nothing from the disk. */
  getTreeChanges(options?: TreeChangeOptions): Promise<EntryChanges>;
  /** One page of a folder, in tree order. Never waits for a scan. */
  list(path?: PathLike, options?: ListOptions): Promise<Listing>;
  /** One entry with its size and time, as it is now. */
  stat(path: PathLike, options?: CallOptions): Promise<EntryStat>;
  /** Brings the tree at a path, or at up to 10,000, up to date and reports what changed. Open documents stay as they are. */
  refresh(path?: PathLike | readonly PathLike[], options?: RefreshOptions): Promise<RefreshResult>;
  /** Reads a file and keeps it in the session. Opening it again returns that copy. */
  openDocument(path: PathLike, options?: DocumentOptions): Promise<OpenResult>;
  /** Reads an open document again. If that gives no text, the last good copy stays open. */
  reloadDocument(path: PathLike, options?: DocumentOptions): Promise<ReloadResult>;
  /** The session's copy if the document is open; otherwise reads it and keeps nothing. */
  readDocument(path: PathLike, options?: DocumentOptions): Promise<OpenResult>;
  /** Up to 10,000 files as they are now, open or not, and keeps none. A reply ends once it holds 16 MiB of text. */
  readDocuments(paths: readonly PathLike[], options?: CallOptions): Promise<DocumentBatch>;
  /** What `openDocument` would decide, without the text. */
  classify(path: PathLike, options?: CallOptions): Promise<Classification>;
  /** Drops the session's copy. Harmless when there is none. */
  closeDocument(path: PathLike, options?: CallOptions): Promise<void>;
  /** The open documents, in the order they were opened. */
  listDocuments(options?: CallOptions): Promise<DocumentInfo[]>;
  /** Compares each open document with its file, by content and now. Changes nothing. */
  checkDocuments(options?: CallOptions): Promise<DocumentCheck[]>;
  /** Paths in the snapshot that match fast-glob patterns, hidden ones included, in tree order. */
  findFiles(patterns: string | readonly string[], options?: FindOptions): Promise<FoundFiles>;
  /** The snapshot's files that match `patterns` and were added, changed or removed since a cursor. It never misses. */
  getChanges(patterns: string | readonly string[], options?: ChangeOptions): Promise<FileChanges>;
  /** Quick open: files whose path matches `query` fuzzily, best first. */
  matchPaths(query: string, options?: MatchOptions): Promise<PathMatches>;
  /** Literal text or a regular expression in what `readDocument` would show, in tree order. */
  searchText(query: string, options?: SearchOptions): Promise<TextMatches>;
  /** The files, folders and bytes below `path`. */
  measure(path?: PathLike, options?: CallOptions): Promise<Measurement>;
  /** A range of any regular file. Short at the end of the file. */
  readBytes(path: PathLike, options?: ByteRangeOptions): Promise<Uint8Array>;
  /** SHA-256 of a file of any size, in hex. */
  checksum(path: PathLike, options?: CallOptions): Promise<string>;
  /** Ends the session. Repeatable; pending and later calls reject with `SESSION_CLOSED`. */
  close(options?: CallOptions): Promise<void>;
}
