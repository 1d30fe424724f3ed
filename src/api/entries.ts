// Reads paths and entries as replies give them. The library and the page both use it.
import type { Entry, Link } from './data.ts';

type Linkable = Pick<Entry, 'kind' | 'link'>;

export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** What an entry turns out to be once its link, if it stays inside, is followed. */
export const effectiveKind = ({ kind, link }: Linkable): Entry['kind'] =>
  kind === 'symlink' && link?.status === 'inside' ? link.targetKind : kind;

export const isFolderLike = (entry: Linkable): boolean => effectiveKind(entry) === 'directory';

export function sameLink(a: Link | undefined, b: Link | undefined): boolean {
  if (a?.status !== 'inside' || b?.status !== 'inside') return a?.status === b?.status;
  return a.target === b.target && a.targetKind === b.targetKind;
}

export const sameEntry = (a: Entry, b: Entry): boolean =>
  a.kind === b.kind && a.role === b.role && a.error === b.error && sameLink(a.link, b.link);
