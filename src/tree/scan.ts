// Reads folders into nodes, reusing the previous ones where it can. It stats no file and descends no link.
import type { EntryKind, TreeNode } from '../api/data.ts';
import { nameOf, parentOf } from '../api/entries.ts';
import { VfsError, asVfsError, hasCode } from '../api/errors.ts';
import { Branches } from '../async/branches.ts';
import { Pace } from '../async/pace.ts';
import { isTooLong, joinPath } from '../paths.ts';
import type { Call } from '../source/call.ts';
import { isInterruption } from '../source/errors.ts';
import type { SourceEntry, SourceStat } from '../source/port.ts';
import type { Reader } from '../source/reader.ts';
import { isSameEntry } from '../source/spelling.ts';
import type { Listing } from '../source/shortcuts.ts';
import { isOverdue } from '../source/watchdog.ts';
import { respellTargets } from './link-targets.ts';
import { readListedLink } from './links.ts';
import { folderNode, leafNode, linkNode, orderedFolderNode, unreadableFolderNode } from './nodes.ts';
import { ReadAhead } from './read-ahead.ts';
import { withOtherSpellings, type PartScope, type Scope } from './scope.ts';
import { childNamed } from './snapshot.ts';
import { ENTRIES_PER_STEP } from './sort.ts';
import { fileNodesNamed, makeFileNodes, makeFileNodesInSteps } from './file-nodes.ts';
import { Stamper, hasStamp, matchesStamp } from './stamps.ts';
import { quietFolders } from './survey.ts';

/** Enough to keep Node's thread pool busy, and few enough that other calls never queue for long behind a scan. */
const READS_IN_FLIGHT = 8;
/** Enough to fill the workers' batches. */
const FOLDERS_IN_FLIGHT = 256;

export interface ScanOptions {
  readonly reader: Reader;
  readonly call: Call;
  /** The root of the last snapshot. */
  readonly previous: TreeNode | undefined;
  /** Trust no stamp. */
  readonly force: boolean;
  /** Hears how many entries have been seen, and about how long their paths are in all. It may throw to end the scan. */
  readonly onProgress: (entries: number, characters: number) => void;
}

/** `undefined` for an entry that is gone. */
type Found = TreeNode | undefined;

const isPresent = (node: Found): node is TreeNode => node !== undefined;

const isGone = (error: unknown): boolean => hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY');

const isOpenEnded = ({ kind }: TreeNode): boolean => kind === 'directory' || kind === 'symlink';

export class Scan {
  readonly #options: ScanOptions;
  readonly #pace: Pace;
  readonly #branches = new Branches(READS_IN_FLIGHT);
  readonly #wideBranches = new Branches(FOLDERS_IN_FLIGHT);
  readonly #readAhead: ReadAhead;
  readonly #stamper = new Stamper();
  readonly #links: string[] = [];
  #quiet: ReadonlySet<Found> = new Set();
  #entries = 0;
  #characters = 0;

  constructor(options: ScanOptions) {
    this.#options = options;
    this.#pace = new Pace(options.call.signal);
    this.#readAhead = new ReadAhead(options.reader, options.call, options.previous !== undefined);
  }

  async root(scope: Scope): Promise<TreeNode> {
    const { reader, call, force, previous } = this.#options;
    if (previous && !force) this.#quiet = await quietFolders(previous, scope, reader, call, this.#pace);
    const root = await this.#entry('', 'directory', previous, scope);
    if (!root?.children)
      throw new VfsError('NOT_A_DIRECTORY', 'The project root is no longer a folder', { path: '' });
    this.#stamper.apply();
    return respellTargets(root, this.#links, reader, call, this.#pace);
  }

  #entry(path: string, kind: EntryKind, previous: Found, scope: Scope): Found | Promise<Found> {
    if (kind === 'directory')
      return this.#quiet.has(previous) ? previous : this.#folder(path, previous, scope);
    if (kind !== 'symlink') return leafNode(nameOf(path), path, kind, previous);
    this.#links.push(path);
    return readListedLink(this.#options.reader, path, this.#options.call, previous).then((found) =>
      typeof found === 'string' ? this.#entry(path, found, previous, scope) : found,
    );
  }

  #folder(path: string, previous: Found, scope: Scope, isRetry = false): Promise<Found> {
    return this.#guarded(path, previous, scope, this.#read(path, previous, scope), isRetry);
  }

  /** Turns the failure of `reading` into what it says about the folder at `path`. */
  #guarded(
    path: string,
    previous: Found,
    scope: Scope,
    reading: Promise<Found>,
    isRetry = false,
  ): Promise<Found> {
    return reading.catch((error: unknown) => {
      const failure = asVfsError(error);
      // The root has no parent to carry its mark, and the other failures are not this folder's own.
      if (path === '' || failure.path !== path || isInterruption(failure)) throw failure;
      return this.#afterFailure(path, previous, scope, failure, isRetry);
    });
  }

  async #read(path: string, previous: Found, scope: Scope): Promise<Found> {
    // No call could name what is in it, and this ends the scan of a folder that contains itself.
    if (isTooLong(path)) return unreadableFolderNode(path, 'INVALID_PATH', previous);
    while (this.#pace.due) await this.#pace.rest();
    if (scope !== 'all' && !previous?.error) return this.#part(path, previous, scope);

    const isNews = this.#options.force || !hasStamp(previous);
    const listing = isNews ? await this.#readAhead.list(path) : undefined;
    if (listing) return this.#adopt(path, listing, previous);

    const before = previous?.children && (await this.#stat(path));
    if (previous && before && !this.#options.force && matchesStamp(previous, before)) {
      const folder = await this.#revisit(previous);
      return folder === previous ? folder : this.#verify(folder, previous, 'all', before);
    }

    const entries = await this.#list(path);
    this.#count(path, entries.length);
    const { files, others } =
      entries.length > ENTRIES_PER_STEP
        ? await makeFileNodesInSteps(path, entries, previous, this.#pace)
        : makeFileNodes(path, entries, previous);
    this.#readAhead.expect(others);
    const found = others.length === 0 ? [] : await this.#visit(path, others, previous, 'all');
    // concat gives an array without spare capacity, which the tree would keep for good.
    const children = found.concat(files);
    return this.#verify(folderNode(path, children, previous), previous, 'all', before);
  }

  /** Makes the nodes of what a worker has listed, and reads what it left. */
  async #adopt(path: string, listing: Listing, previous: Found): Promise<Found> {
    const { others, before, after } = listing;
    while (this.#pace.due) await this.#pace.rest();
    const files = await fileNodesNamed(path, listing.files, previous, this.#pace);
    this.#count(path, files.length + others.length);
    const found = await this.#wideBranches.map(others, ({ name, kind, link, listing: below }) => {
      const [at, known] = [joinPath(path, name), childNamed(previous, name)];
      if (link) return linkNode(at, link, known);
      if (!below) return this.#entry(at, kind, known, 'all');
      return this.#guarded(at, known, 'all', this.#adopt(at, below, known));
    });
    const present = found.filter(isPresent);
    const isInOrder = present.every(({ kind }) => kind === 'directory');
    const folder = (isInOrder ? orderedFolderNode : folderNode)(path, present.concat(files), previous);
    if (!after) return this.#verify(folder, previous, 'all', before);
    this.#stamper.offer(folder, after, before);
    return folder;
  }

  async #visit(
    folder: string,
    entries: readonly SourceEntry[],
    previous: Found,
    scope: Scope,
  ): Promise<TreeNode[]> {
    const found = await this.#branches.map(entries, ({ name, kind }) => {
      const inner = scope === 'all' ? scope : (scope.get(name) ?? 'all');
      return this.#entry(joinPath(folder, name), kind, childNamed(previous, name), inner);
    });
    return found.filter(isPresent);
  }

  /** Where the names are the same, only folders and links can hold news. */
  async #revisit(folder: TreeNode): Promise<TreeNode> {
    const children = folder.children ?? [];
    this.#count(folder.path, children.length);
    const before = children.filter(isOpenEnded);
    const after = await this.#branches.map(before, (child) =>
      this.#entry(child.path, child.kind, child, 'all'),
    );
    if (after.every((child, index) => child === before[index])) return folder;
    const unchanged = children.filter((child) => !isOpenEnded(child));
    return folderNode(folder.path, after.filter(isPresent).concat(unchanged));
  }

  /** Looks at the entries in `asked` alone. It lists the folder, because only that gives a name's spelling. */
  async #part(path: string, previous: Found, asked: PartScope): Promise<Found> {
    const { reader, call } = this.#options;
    const entries = await this.#list(path);
    const scope = await withOtherSpellings(asked, entries, previous, (a, b) =>
      isSameEntry(reader, joinPath(path, a), joinPath(path, b), call),
    );
    const listed = entries.filter(({ name }) => scope.has(name));
    const found = await this.#visit(path, listed, previous, scope);
    const others = previous?.children?.filter(({ name }) => !scope.has(name)) ?? [];
    const children = others.concat(found);
    // A new folder is only the way to what was asked for.
    if (!previous?.children && children.length === 0) return previous;
    const folder = folderNode(path, children, previous);
    return folder === previous ? folder : this.#verify(folder, previous, scope);
  }

  /** Runs after all below `folder` was read: had it been swapped for a link, those names could be from outside. */
  async #verify(folder: TreeNode, previous: Found, scope: Scope, before?: SourceStat): Promise<Found> {
    const now = await this.#stat(folder.path);
    if (now.kind !== 'directory') return this.#replaced(folder.path, now.kind, previous);
    if (scope === 'all') this.#stamper.offer(folder, now, before);
    else this.#stamper.notice(folder.path, now);
    return folder;
  }

  /** The folder at `path` is not what its parent listed, but a `kind` or gone. */
  #replaced(path: string, kind: EntryKind | undefined, previous: Found): Found | Promise<Found> {
    this.#stamper.distrust(parentOf(path));
    return kind && this.#entry(path, kind, previous, 'all');
  }

  async #afterFailure(
    path: string,
    previous: Found,
    scope: Scope,
    failure: VfsError,
    isRetry: boolean,
  ): Promise<Found> {
    // Asking again would only mean waiting again.
    if (isOverdue(failure)) return unreadableFolderNode(path, failure.code, previous);
    const now = await this.#stat(path).catch((error: unknown) => {
      if (isInterruption(error)) throw error;
      return isGone(error) ? undefined : asVfsError(error);
    });
    if (now instanceof VfsError) return unreadableFolderNode(path, now.code, previous);
    if (now && now.kind !== 'directory') return this.#replaced(path, now.kind, previous);
    if (!isGone(failure)) return unreadableFolderNode(path, failure.code, previous);
    // Where a file system does not list kinds, Node stats each entry, and one that vanishes fails the whole listing.
    if (!now) return this.#replaced(path, undefined, previous);
    return isRetry
      ? unreadableFolderNode(path, 'IO_ERROR', previous)
      : this.#folder(path, previous, scope, true);
  }

  #count(folder: string, entries: number): void {
    this.#entries += entries;
    this.#characters += entries * folder.length;
    this.#options.onProgress(this.#entries, this.#characters);
  }

  #stat(path: string): Promise<SourceStat> {
    return this.#options.reader.stat(path, this.#options.call);
  }

  #list(path: string): Promise<readonly SourceEntry[]> {
    return this.#options.reader.readDirectory(path, this.#options.call);
  }
}
