// The plain data that replies are made of. No behaviour, and no view state.
import type { ErrorCode } from './errors.ts';

export type EntryKind = 'directory' | 'file' | 'symlink' | 'special';

export type Role = 'manifest' | 'source-root' | 'build';

/** Where a symbolic link ends up. `target` is a project path with every link resolved. */
export type Link =
  | { readonly status: 'inside'; readonly target: string; readonly targetKind: Exclude<EntryKind, 'symlink'> }
  | { readonly status: 'outside' | 'broken' };

/** One name in the project. Paths are relative to the root, use `/`, and the root is `''`. */
export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly kind: EntryKind;
  readonly role?: Role;
  readonly link?: Link;
  /** Why this folder could not be read: it is not merely empty. On a link, why it has no `link`. */
  readonly error?: ErrorCode;
}

/**
 * An entry with what lies below it. In the session's process nodes are frozen, and `getTree` gives the same object while
 * nothing in it changes, unless `depth` cuts it or a link leads to it.
 */
export interface TreeNode extends Entry {
  readonly children?: readonly TreeNode[];
}

export interface Tree {
  revision: number;
  root: TreeNode;
}

export interface ListedEntry extends Entry {
  /** Search and quick open skip it. Only with the option `markIgnored`. */
  readonly ignored?: true;
}

export interface Listing {
  entries: ListedEntry[];
  /** The number of entries in the folder, whatever the page. */
  total: number;
  /** The revision of the snapshot that the page is from. Absent until there is one. */
  revision?: number;
  /** With `markIgnored`, the files of rules that could not be applied. Absent when there are none. */
  unreadable?: Unreadable[];
}

export interface EntryStat extends Entry {
  readonly size: number;
  /** Epoch milliseconds, with a fraction: not an integer. */
  readonly modifiedAt: number;
  /** Where `path` leads. Only when a link is on the way, or the entry is a link that stays inside. */
  readonly realPath?: string;
}

export interface TreeChanges {
  added: string[];
  removed: string[];
  /** Entries whose `kind`, `role`, `link` or `error` differs. */
  changed: string[];
}

/** Everything that differs between two revisions of the tree. */
export interface RefreshResult extends TreeChanges {
  previousRevision: number;
  revision: number;
}

/** The net difference between an earlier revision of the tree and the current one. */
export interface EntryChanges {
  revision: number;
  /** `since` was absent or is not known: the lists are empty, so read the tree again. */
  fresh: boolean;
  /** Each list is in tree order, and includes descendants. */
  added: Entry[];
  changed: Entry[];
  removed: string[];
}

/** What a language needs from the project: where its sources live and what they are called. */
export interface Frontend {
  readonly id: string;
  readonly sourceRoots: readonly string[];
  readonly extensions: readonly string[];
}

export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export interface ManifestFields {
  name?: string;
  version?: string;
  /** As written, or `'pbs'` when the manifest names none. */
  language: string;
  stdlib?: number | string;
  dependencies?: JsonValue;
}

export type Manifest =
  ({ status: 'ok' } & ManifestFields) | { status: 'missing' } | { status: 'invalid'; message: string };

export interface ProjectInfo {
  name: string;
  root: string;
  /** Other absolute paths of the root, such as its real path. Absent when there are none. */
  rootAliases?: string[];
  manifest: Manifest;
  frontend: Frontend | null;
  /** What is doubtful about a manifest that could be read. Absent when nothing is. */
  warnings?: string[];
  /** Present when the root's disk is seen to ignore letter case. */
  ignoresCase?: true;
}

export interface SessionStatus {
  /** `'scanning'` until the first scan ends. A refresh does not bring it back. */
  state: 'scanning' | 'ready';
  scannedEntries: number;
  openDocuments: number;
  /** The revision of the snapshot. Absent until there is one. */
  revision?: number;
  /** Present while there is no tree because the scan failed. */
  error?: { code: ErrorCode; message: string };
}

export type LineEnding = 'lf' | 'crlf' | 'cr' | 'mixed' | 'none';

export type EncodingSource = 'bom' | 'content' | 'guessed' | 'requested';

export interface DocumentInfo {
  path: string;
  name: string;
  typeId: string;
  handlerId: string;
  /** Lower case, such as `'utf-8'`, `'utf-16le'` or `'shift_jis'`. */
  encoding: string;
  encodingSource: EncodingSource;
  /** The path of the file that declared a `'guessed'` encoding: this one, a `.gitattributes` or an `.editorconfig`. */
  encodingDeclaredIn?: string;
  /** Present if a file that may declare the encoding was passed over, being forbidden or too large. It names that file. */
  encodingWarning?: string;
  bom: boolean;
  /** Some bytes could not be decoded. */
  lossy: boolean;
  lineEnding: LineEnding;
  lineCount: number;
  size: number;
  /** Epoch milliseconds, with a fraction: not an integer. */
  modifiedAt: number;
  /** SHA-256 of the bytes, in hex. */
  checksum: string;
}

export interface ProjectDocument extends DocumentInfo {
  /** As saved, less one byte-order mark. Line ends are untouched. */
  text: string;
}

/** An answer, not an error: the file exists and cannot be shown as text. */
export interface Unsupported {
  status: 'unsupported';
  path: string;
  reason: 'binary' | 'too-large' | 'special-file' | 'unknown-encoding';
  message: string;
}

export type OpenResult = { status: 'opened'; document: ProjectDocument } | Unsupported;

/** In place of the error with which `readDocument` would reject. */
export interface FailedRead {
  status: 'failed';
  path: string;
  code: ErrorCode;
  message: string;
}

export interface DocumentBatch {
  /** In the order of the paths. There are fewer once the reply is large: go on from `results.length`. */
  results: (OpenResult | FailedRead)[];
}

export type ReloadResult = OpenResult & { changed: boolean };

export type Classification = { status: 'supported'; typeId: string; handlerId: string } | Unsupported;

/** How an open document compares with its file, by content. */
export interface DocumentCheck {
  path: string;
  state: 'current' | 'changed' | 'gone' | 'unreadable';
}

export interface FoundFiles {
  paths: string[];
  truncated: boolean;
  /** Folders that could have held a match, and files of ignore rules. Absent when there are none. */
  unreadable?: Unreadable[];
}

export interface FileChanges {
  /** Pass it as `since` next time. */
  cursor: string;
  /** `since` was absent or is not known: `added` holds every file, so drop all others. */
  fresh: boolean;
  revision: number;
  /** Each list holds regular files only, in tree order. */
  added: string[];
  changed: string[];
  removed: string[];
  /** What cannot be read now. Its files are in none of the lists. Absent when there is nothing. */
  unreadable?: Unreadable[];
}

export interface PathMatch {
  path: string;
  /** The matched UTF-16 positions in `path`, ascending. */
  indexes: number[];
  /** Only with the option `fallBackToIgnored`. */
  ignored?: true;
}

export interface PathMatches {
  matches: PathMatch[];
  /** From a query such as `main.pbs:12:5`. */
  line?: number;
  column?: number;
  /** A large `limit` was not reached, because the reply would have been too large. */
  truncated?: true;
  /** Folders that could have held a match, and files of ignore rules. Absent when there are none. */
  unreadable?: Unreadable[];
}

export interface TextMatch {
  path: string;
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
  /** Of the match in the text as saved, in UTF-16 units. */
  length: number;
  /** The line, or the part around the match when the line is long. */
  preview: string;
  /** Where `preview` starts in the line. Absent when it is the whole line. */
  previewOffset?: number;
  /** The lines above the match. Only with the option `context`. */
  before?: string[];
  /** The lines below the last line of the match. Only with the option `context`. */
  after?: string[];
  /** A very long line in `before` or `after` is given only in part. */
  contextClipped?: true;
}

/** Text that a search did not look at. `'ignored'` means that the rules leave nothing of the searched path. */
export interface Skipped {
  path: string;
  reason: 'too-large' | 'unknown-encoding' | 'ignored';
}

/** Something that a query had to leave out. */
export interface Unreadable {
  path: string;
  code: ErrorCode;
  message: string;
}

export interface TextMatches {
  matches: TextMatch[];
  truncated: boolean;
  /** Files and folders that could not be searched. Absent when there are none. */
  unreadable?: Unreadable[];
  /** Absent when nothing was skipped. */
  skipped?: Skipped[];
  /** `include` or `filter` selects no file, so nothing was searched. */
  noFileSelected?: true;
}

export interface Measurement {
  files: number;
  directories: number;
  bytes: number;
  /** Folders and files that are missing from the totals. Absent when there are none. */
  unreadable?: Unreadable[];
}
