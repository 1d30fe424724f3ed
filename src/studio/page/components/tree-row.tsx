import { ChevronRight } from 'lucide-preact';
import type { HTMLAttributes, VNode } from 'preact';
import { isFolderLike } from '../../../api/entries.ts';
import { visible } from '../model/paths.ts';
import type { Folder, Row } from '../model/rows.ts';
import { describeError, isOffline } from '../model/words.ts';
import { ClippedName } from './clipped-name.tsx';
import { EntryIcon, lookOf } from './entry-look.tsx';

/** What an open folder says of its contents. A failure of the folder itself is part of its look. */
function contentsNote(listing: Folder | undefined): string | false {
  if (!listing) return 'loading…';
  if (listing.failure) return isOffline(listing.failure) && 'not connected';
  return listing.entries.length === 0 && 'empty';
}

interface Props extends Pick<HTMLAttributes<HTMLDivElement>, 'style' | 'onContextMenu'> {
  row: Row;
  isActive: boolean;
  isOpen: boolean;
  listing: Folder | undefined;
}

export function TreeRow({ row, isActive, isOpen, listing, ...attributes }: Props): VNode {
  const { entry } = row;
  const failure = isOpen ? listing?.failure : undefined;
  const look = lookOf(
    { ...entry, error: entry.error ?? (isOffline(failure) ? undefined : failure?.code) },
    isOpen,
  );
  const note = [look.note, isOpen && contentsNote(listing)].filter(Boolean).join(', ');
  return (
    <div
      {...attributes}
      role="treeitem"
      class={['row', isActive && 'active', entry.ignored && 'ignored'].filter(Boolean).join(' ')}
      title={visible(failure ? describeError(failure) : entry.path) + (entry.ignored ? ' (ignored)' : '')}
      aria-level={row.level}
      aria-posinset={row.position}
      aria-setsize={row.siblings}
      aria-expanded={isFolderLike(entry) ? isOpen : undefined}
    >
      <span class="twisty">{isFolderLike(entry) && <ChevronRight />}</span>
      <EntryIcon look={look} />
      <ClippedName name={entry.name} /> {note && <span class="note clipped">{note}</span>}
    </div>
  );
}
