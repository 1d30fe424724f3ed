// Reads folders into nodes, reusing the previous ones where it can. It stats no file and descends no link.
import type { EntryKind, TreeNode } from '../api/data.ts';
import { VfsError, asVfsError, hasCode } from '../api/errors.ts';
import { Limiter } from '../async/limiter.ts';
import { Pace } from '../async/pace.ts';
import { joinPath, nameOf, parentOf } from '../project/paths.ts';
import type { SourceEntry, SourceStat } from '../source/port.ts';
import type { Reader } from '../source/reader.ts';
import { isInterruption, readLink } from './links.ts';
import { folderNode, leafNode, linkNode, unreadableFolderNode } from './nodes.ts';
import type { Scope } from './scope.ts';
import { childNamed } from './snapshot.ts';
import { Stamper, matchesStamp } from './stamps.ts';

/** Enough to keep Node's thread pool busy, and few enough that other calls never queue for long behind a scan. */
const READS_IN_FLIGHT = 32;

export interface ScanOptions {
  readonly reader: Reader;
  readonly signal: AbortSignal;
  /** Trust no stamp. */
  readonly force: boolean;
  /** Hears how many entries have been seen. It may throw to end the scan. */
  readonly onProgress: (entries: number) => void;
}

/** `undefined` for an entry that is gone. */
type Found = TreeNode | undefined;

const isPresent = (node: Found): node is TreeNode => node !== undefined;

export class Scan {
  readonly #options: ScanOptions;
  readonly #pace: Pace;
  readonly #limiter = new Limiter(READS_IN_FLIGHT);
  readonly #stamper = new Stamper();
  #entries = 0;

  constructor(options: ScanOptions) {
    this.#options = options;
    this.#pace = new Pace(options.signal);
  }

  async root(previous: Found, scope: Scope): Promise<TreeNode> {
    const root = await this.#folder('', previous, scope);
    if (!root?.children)
      throw new VfsError('NOT_A_DIRECTORY', 'The project root is no longer a folder', { path: '' });
    this.#stamper.apply();
    return root;
  }

  #entry(path: string, kind: EntryKind, previous: Found, scope: Scope): Found | Promise<Found> {
    if (kind === 'directory') return this.#folder(path, previous, scope);
    if (kind !== 'symlink') return leafNode(nameOf(path), path, kind, previous);
    return this.#io(readLink, path).then((link) => linkNode(path, link, previous));
  }

  async #folder(path: string, previous: Found, scope: Scope, isRetry = false): Promise<Found> {
    try {
      if (scope !== 'all' && !previous?.error) return await this.#part(path, previous, scope);

      const before = previous?.children && (await this.#io(stat, path));
      if (previous && before && !this.#options.force && matchesStamp(previous, before)) {
        const folder = await this.#revisit(previous);
        return folder === previous ? folder : await this.#verify(folder, previous, 'all', before);
      }

      const children = await this.#children(path, await this.#io(readDirectory, path), previous);
      return await this.#verify(folderNode(path, children, previous), previous, 'all', before);
    } catch (error) {
      const failure = asVfsError(error);
      // The root has no parent to carry its mark, and the other failures are not this folder's own.
      if (path === '' || failure.path !== path || isInterruption(failure)) throw failure;
      return this.#afterFailure(path, previous, scope, failure, isRetry);
    }
  }

  #children(
    folder: string,
    entries: readonly SourceEntry[],
    previous: Found,
  ): TreeNode[] | Promise<TreeNode[]> {
    this.#count(entries.length);
    const known = previous?.children && new Map(previous.children.map((child) => [child.name, child]));
    const prefix = folder === '' ? '' : `${folder}/`;
    const leaves: TreeNode[] = [];
    const others: (Found | Promise<Found>)[] = [];
    for (const { name, kind } of entries) {
      if (kind === 'file') leaves.push(leafNode(name, prefix + name, kind, known?.get(name)));
      else others.push(this.#entry(prefix + name, kind, known?.get(name), 'all'));
    }
    // Both ways give an array without spare room, which the tree would keep for good.
    if (others.length === 0) return leaves.slice();
    return all(others).then((found) => found.filter(isPresent).concat(leaves));
  }

  /** The names are the same, so only folders and links can hold news. */
  async #revisit(folder: TreeNode): Promise<TreeNode> {
    const children = folder.children ?? [];
    this.#count(children.length);
    const isOpenEnded = ({ kind }: TreeNode): boolean => kind === 'directory' || kind === 'symlink';
    const before = children.filter(isOpenEnded);
    if (before.length === 0) return folder;
    const after = await all(before.map((child) => this.#entry(child.path, child.kind, child, 'all')));
    if (after.every((child, index) => child === before[index])) return folder;
    return folderNode(folder.path, [
      ...after.filter(isPresent),
      ...children.filter((child) => !isOpenEnded(child)),
    ]);
  }

  /** Looks at the entries in `scope` alone. It lists the folder, because only that gives a name's exact case. */
  async #part(path: string, previous: Found, scope: Exclude<Scope, 'all'>): Promise<Found> {
    const listed = (await this.#io(readDirectory, path)).filter(({ name }) => scope.has(name));
    const found = await all(
      listed.map(({ name, kind }) =>
        this.#entry(joinPath(path, name), kind, childNamed(previous, name), scope.get(name) ?? 'all'),
      ),
    );
    const others = previous?.children?.filter(({ name }) => !scope.has(name)) ?? [];
    const children = others.concat(found.filter(isPresent));
    // A new folder is only the way to what was asked for.
    if (!previous?.children && children.length === 0) return previous;
    const folder = folderNode(path, children, previous);
    return folder === previous ? folder : this.#verify(folder, previous, scope);
  }

  /** Runs after all below `folder` was read: had it been swapped for a link, those names could be from outside. */
  async #verify(folder: TreeNode, previous: Found, scope: Scope, before?: SourceStat): Promise<Found> {
    const now = await this.#io(stat, folder.path);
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
    const now = await this.#io(stat, path).catch((statError: unknown) => {
      if (isInterruption(statError)) throw statError;
      return undefined;
    });
    if (now && now.kind !== 'directory') return this.#replaced(path, now.kind, previous);
    if (!hasCode(failure, 'NOT_FOUND', 'NOT_A_DIRECTORY'))
      return unreadableFolderNode(path, failure.code, previous);
    // Where a file system does not list kinds, Node stats each entry, and one that vanishes fails the whole listing.
    return now && !isRetry
      ? this.#folder(path, previous, scope, true)
      : this.#replaced(path, undefined, previous);
  }

  #count(entries: number): void {
    this.#entries += entries;
    this.#options.onProgress(this.#entries);
  }

  async #io<Result>(
    operation: (reader: Reader, path: string, signal: AbortSignal) => Promise<Result>,
    path: string,
  ): Promise<Result> {
    const turn = this.#limiter.enter();
    try {
      if (turn) await turn;
      const result = await operation(this.#options.reader, path, this.#options.signal);
      while (this.#pace.due) await this.#pace.rest();
      return result;
    } finally {
      this.#limiter.leave();
    }
  }
}

const all = (nodes: (Found | Promise<Found>)[]): Promise<Found[]> => Promise.all(nodes as Promise<Found>[]);

const stat = (reader: Reader, path: string, signal: AbortSignal): Promise<SourceStat> =>
  reader.stat(path, signal);

const readDirectory = (reader: Reader, path: string, signal: AbortSignal): Promise<readonly SourceEntry[]> =>
  reader.readDirectory(path, signal);
