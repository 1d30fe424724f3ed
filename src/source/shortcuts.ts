// Shortcuts are operations on many paths at once, which the disk source runs on its workers. They only add speed: a
// path that gets `undefined` is asked again through the port, which also finds out what went wrong. They are not part
// of the public port, so they are free to change.
import type { Link } from '../api/data.ts';
import type { RegexPattern } from '../matching/pattern.ts';
import type { Lines } from '../text/lines.ts';
import type { PlainText } from '../text/plain.ts';
import type { Call } from './call.ts';
import type { FileContent, FileStamp } from './file-stamp.ts';
import type { Needle, ProjectSource, SourceEntry, SourceStat } from './port.ts';

export interface ListedEntry extends SourceEntry {
  /** For a folder that the worker went on into. */
  readonly listing?: Listing;
  /** For a link that stays inside. */
  readonly link?: Link;
}

/** One folder. Its files and its other entries are each in the order of their names. */
export interface Listing {
  /** The names of the regular files, joined by `/`: one long string crosses threads much faster than many short ones. */
  readonly files: string;
  readonly others: readonly ListedEntry[];
  /** The folder's stat before it was listed, if that was asked for. */
  readonly before?: SourceStat;
  /** Its stat after everything below it was listed. Missing while something below is left to read. */
  readonly after?: SourceStat;
}

/** A UTF-8 file that a worker has already decoded, so that its bytes need not cross threads. */
export interface PlainContent extends PlainText, Lines {
  readonly size: number;
  readonly modifiedAt: number;
  readonly checksum: string;
}

export type BulkContent = PlainContent | { readonly bytes: Uint8Array; readonly modifiedAt: number };

export interface ReadLimits {
  /** A larger file is left unanswered. */
  readonly maxFileBytes: number;
  /** A job ends once it has read more than this. */
  readonly maxJobBytes: number;
}

export interface SearchTerms {
  readonly needle: Needle;
  /** The workers also rule out plain text in which this finds nothing. */
  readonly pattern?: RegexPattern;
}

export interface Shortcuts {
  /** Whether the workers can take work now. A large job starts them if need be. */
  areReady(isJobLarge: boolean): boolean;
  /** Answers for the first of `folders`, and as many more as fit in a worker's time slice. */
  listSome(folders: readonly string[], statFirst: boolean, call: Call): Promise<(Listing | undefined)[]>;
  /** The size of each regular file, unless a link has replaced a folder above it. */
  sizeAll(paths: readonly string[], call: Call): Promise<(number | undefined)[]>;
  /** Like `sizeAll`, but gives stamps. `moment` is any time before the call. */
  stampAll(paths: readonly string[], moment: number, call: Call): Promise<(FileStamp | undefined)[]>;
  /** What `stampAll` holds of the volume of one file. It needs no worker. */
  keepsTimes(path: string, stat: SourceStat): Promise<boolean>;
  /** Like `sizeAll`, but opens each file. */
  contentAll(
    paths: readonly string[],
    withChecksum: boolean,
    call: Call,
  ): Promise<(FileContent | undefined)[]>;
  /** Where each link leads, if it stays inside. */
  linkAll(paths: readonly string[], call: Call): Promise<(Link | undefined)[]>;
  /**
   * Reads the first of `paths`, and as many more as fit in a worker's time slice. It answers only for regular files
   * with no link in their path.
   */
  readSome(paths: readonly string[], limits: ReadLimits, call: Call): Promise<(BulkContent | undefined)[]>;
  /** As the port's `sieve`. */
  sieve(paths: readonly string[], terms: SearchTerms, call: Call): Promise<readonly string[]>;
  close(): void;
}

export interface ShortcutOptions {
  /** The resolved folder of the source that is the session's root. */
  readonly folder: () => Promise<string>;
  readonly maxSignatureBytes: number;
  /** Whether the session has I/O under way, which work in the background gives way to. */
  readonly isBusy: () => boolean;
}

type Start = (options: ShortcutOptions) => Shortcuts;

const OPERATIONS = ['resolve', 'stat', 'readDirectory', 'open', 'statAll', 'sieve'] as const;

const offers = new WeakMap<object, { operations: unknown[]; start: Start }>();

const operationsOf = (source: ProjectSource): object[] =>
  OPERATIONS.map((name) => Reflect.get(source, name) as object);

export function withShortcuts(source: ProjectSource, start: Start | undefined): ProjectSource {
  const operations = operationsOf(source);
  if (start) offers.set(operations[0] as object, { operations, start });
  return source;
}

/**
 * A copy such as `{ ...source }` keeps the shortcuts. One that replaces an operation loses them, since they would
 * bypass it.
 */
export function shortcutsOf(source: ProjectSource): Start | undefined {
  const operations = operationsOf(source);
  const offer = offers.get(operations[0] as object);
  return offer?.operations.every((operation, at) => operation === operations[at]) ? offer.start : undefined;
}
