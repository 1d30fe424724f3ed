// What a mirror holds, by real path. An edit costs the same however much there is, and no operation asks the session.
import type { Entry, ProjectDocument } from '../api/data.ts';
import { nameOf, parentOf } from '../api/entries.ts';
import { sortEntries } from '../order.ts';
import { joinPath, segmentsOf } from '../paths.ts';
import type { Pace } from './pace.ts';

/** A document stands in for the entry of a plain file, which would take a fifth as much memory again. */
type Item = Entry | ProjectDocument;

/** Gives one key for all spellings that the disk takes for a name. */
export type Fold = (name: string) => string;

export type Edit =
  | { readonly path: string; readonly entry: Entry | undefined }
  | { readonly path: string; readonly document?: ProjectDocument; readonly refusal?: string };

interface Folder {
  readonly items: Map<string, Item>;
  /** Weak, as it has entries that are otherwise not kept. */
  listing?: WeakRef<readonly Entry[]>;
  /** The names that differ from their folded form, by that form. The first lookup that misses makes it. */
  spellings?: { readonly fold: Fold; readonly names: Map<string, string> };
}

const ROOT: Entry = Object.freeze({ name: '', path: '', kind: 'directory' });
const NO_ENTRIES: readonly Entry[] = Object.freeze([]);
/** As on Linux. A target is a real path, so a second link is met only where the tree is partly out of date. */
const MAX_LINKS = 40;

const entryOf = (item: Item): Entry =>
  'kind' in item ? item : Object.freeze({ name: item.name, path: item.path, kind: 'file' });

/**
 * A frozen copy that shares the entry's strings. Every field is named, because V8 gives each frozen copy that is made
 * by spreading a hidden class of its own, of 400 bytes.
 */
function compact(from: ProjectDocument, { path, name }: Pick<Entry, 'path' | 'name'>): ProjectDocument {
  const document: ProjectDocument = {
    path,
    name,
    text: from.text,
    typeId: from.typeId,
    handlerId: from.handlerId,
    encoding: from.encoding,
    encodingSource: from.encodingSource,
    bom: from.bom,
    lossy: from.lossy,
    lineEnding: from.lineEnding,
    lineCount: from.lineCount,
    size: from.size,
    modifiedAt: from.modifiedAt,
    checksum: from.checksum,
  };
  if (from.encodingDeclaredIn !== undefined) document.encodingDeclaredIn = from.encodingDeclaredIn;
  if (from.encodingWarning !== undefined) document.encodingWarning = from.encodingWarning;
  return Object.freeze(document);
}

function noteSpelling({ spellings }: Folder, name: string, isThere: boolean): void {
  const key = spellings?.fold(name) ?? name;
  if (!spellings || key === name) return;
  if (isThere) spellings.names.set(key, name);
  else if (spellings.names.get(key) === name) spellings.names.delete(key);
}

function itemLike(folder: Folder, name: string, fold: Fold): Item | undefined {
  if (folder.spellings?.fold !== fold) {
    folder.spellings = { fold, names: new Map() };
    for (const known of folder.items.keys()) noteSpelling(folder, known, true);
  }
  const key = fold(name);
  return folder.items.get(folder.spellings.names.get(key) ?? key);
}

export class Store {
  /** Only those that have entries. */
  readonly #folders = new Map<string, Folder>();
  /** The documents that cannot stand in for an entry: it has a role, or its folder cannot be listed now. */
  readonly apart = new Map<string, ProjectDocument>();
  /** Why each unsupported file is so. */
  readonly refusals = new Map<string, string>();
  /** The sizes of all documents' files. */
  bytes = 0;

  entry(path: string): Entry | undefined {
    const item = path === '' ? ROOT : this.#item(path);
    return item && entryOf(item);
  }

  document(path: string): ProjectDocument | undefined {
    const item = this.#item(path);
    return item && 'text' in item ? item : this.apart.get(path);
  }

  list(path: string): readonly Entry[] {
    const folder = this.#folders.get(path);
    if (!folder) return NO_ENTRIES;
    const kept = folder.listing?.deref();
    if (kept) return kept;
    const listing = Object.freeze(sortEntries(Array.from(folder.items.values(), entryOf)));
    folder.listing = new WeakRef(listing);
    return listing;
  }

  *entries(): Generator<Entry> {
    for (const { items } of this.#folders.values()) for (const item of items.values()) yield entryOf(item);
  }

  *documents(): Generator<ProjectDocument> {
    for (const { items } of this.#folders.values())
      for (const item of items.values()) if ('text' in item) yield item;
    yield* this.apart.values();
  }

  /** `path` after links and in the tree's spelling. Names that the tree lacks stay, and a dead end gives `undefined`. */
  realPath(path: string, fold: Fold | undefined): string | undefined {
    const direct = this.#item(path);
    if (direct && !('kind' in direct && direct.kind === 'symlink')) return path;
    const ahead = segmentsOf(path).reverse();
    let [real, links] = ['', 0];
    for (let name = ahead.pop(); name !== undefined; name = ahead.pop()) {
      const folder = this.#folders.get(real);
      const item = folder && (folder.items.get(name) ?? (fold && itemLike(folder, name, fold)));
      if (item && 'kind' in item && item.kind === 'symlink') {
        if (item.link?.status !== 'inside' || ++links > MAX_LINKS) return undefined;
        ahead.push(...segmentsOf(item.link.target).reverse());
        real = '';
      } else real = item?.path ?? joinPath(real, name);
    }
    return real;
  }

  apply(edit: Edit): void {
    const { path } = edit;
    const held = this.document(path);
    if ('entry' in edit) {
      const folder = this.#folders.get(parentOf(path));
      if (folder) folder.listing = undefined;
      this.#put(path, edit.entry, held);
      return;
    }
    if (edit.refusal === undefined) this.refusals.delete(path);
    else this.refusals.set(path, edit.refusal);
    this.bytes += (edit.document?.size ?? 0) - (held?.size ?? 0);
    const entry = this.entry(path);
    this.#put(path, entry, edit.document && compact(edit.document, entry ?? { path, name: nameOf(path) }));
  }

  async copy(pace: Pace): Promise<Store> {
    const copy = new Store();
    copy.bytes = this.bytes;
    for (const [path, { items, listing }] of this.#folders) {
      const folder: Folder = { items: new Map(), listing };
      await pace.each(items, ([name, item]) => folder.items.set(name, item));
      copy.#folders.set(path, folder);
    }
    await pace.each(this.apart, ([path, document]) => copy.apart.set(path, document));
    await pace.each(this.refusals, ([path, message]) => copy.refusals.set(path, message));
    return copy;
  }

  #item(path: string): Item | undefined {
    return this.#folders.get(parentOf(path))?.items.get(nameOf(path));
  }

  #put(path: string, entry: Entry | undefined, document: ProjectDocument | undefined): void {
    const standsIn = document && entry?.kind === 'file' && !entry.role && !entry.error;
    if (document && !standsIn) this.apart.set(path, document);
    else this.apart.delete(path);

    const [parent, name] = [parentOf(path), entry?.name ?? nameOf(path)];
    const folder: Folder = this.#folders.get(parent) ?? { items: new Map() };
    if (entry) folder.items.set(name, standsIn ? document : entry);
    else folder.items.delete(name);
    noteSpelling(folder, name, !!entry);
    if (folder.items.size > 0) this.#folders.set(parent, folder);
    else this.#folders.delete(parent);
  }
}
