// The navigator's ARIA tree. The focus stays on the tree itself, because rows come and go as it scrolls.
import { ChevronRight } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Entry } from '../../../api/data.ts';
import { isFolderLike } from '../../../api/entries.ts';
import { visible } from '../model/paths.ts';
import { nearestRow, visibleRows, type Folder, type Row } from '../model/rows.ts';
import { createTypeAhead, moveFor } from '../model/tree-keys.ts';
import { EntryIcon, lookOf } from './entry-look.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { ROW_HEIGHT, useVirtualRows } from './use-virtual-rows.ts';

interface RowProps {
  row: Row;
  index: number;
  isSelected: boolean;
  isActive: boolean;
  isOpen: boolean;
  listing: Folder | undefined;
  onClick: () => void;
}

function TreeRow({ row, index, isSelected, isActive, isOpen, listing, onClick }: RowProps): VNode {
  const { entry } = row;
  const failure = isOpen ? listing?.failure : undefined;
  const look = lookOf({ ...entry, error: entry.error ?? failure?.code }, isOpen);
  const contents = isOpen && !failure && (listing ? listing.entries.length === 0 && 'empty' : 'loading…');
  const note = [look.note, contents].filter(Boolean).join(', ');
  return (
    <div
      role="treeitem"
      id={`row-${index}`}
      class={isActive ? 'row active' : 'row'}
      style={{ top: `${index * ROW_HEIGHT}px`, '--level': row.level - 1 }}
      title={visible(failure?.message ?? entry.path)}
      aria-level={row.level}
      aria-posinset={row.position}
      aria-setsize={row.siblings}
      aria-selected={isSelected}
      aria-expanded={isFolderLike(entry) ? isOpen : undefined}
      onClick={onClick}
    >
      <span class="twisty">{isFolderLike(entry) && <ChevronRight />}</span>
      <EntryIcon look={look} />
      <span class="name clipped">{visible(entry.name)}</span>{' '}
      {note && <span class="note clipped">{note}</span>}
    </div>
  );
}

export function Tree(): VNode {
  const { studio, navigator, editor } = useActors();
  const { folders, expanded, selected, revealing } = useSnapshot(navigator).context;
  const { activePath } = useSnapshot(editor).context;
  const rows = useMemo(() => visibleRows(folders, expanded), [folders, expanded]);
  const current = useMemo(() => nearestRow(rows, selected), [rows, selected]);
  const typeAhead = useMemo(createTypeAhead, []);
  const list = useVirtualRows(rows);

  // The folders above a revealed file may take several listings to arrive.
  const revealed = useRef(revealing);
  useLayoutEffect(() => {
    if (revealing === revealed.current || rows[current]?.entry.path !== revealing?.path) return;
    revealed.current = revealing;
    list.scrollTo(current, 'centre');
    list.ref.current?.focus();
  });

  const activate = (entry: Entry): void => {
    const { path } = entry;
    navigator.send({ type: 'select', path });
    if (!isFolderLike(entry)) studio.send({ type: 'file.open', request: { path } });
    else navigator.send(expanded.has(path) ? { type: 'collapse', path } : { type: 'expand', paths: [path] });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const move =
      moveFor(event.key, { rows, current, expanded, pageSize: list.pageSize }) ??
      typeAhead(event, rows, current);
    if (!move) return;
    event.preventDefault();
    if (move.type === 'activate') activate(move.entry);
    else if (move.type === 'select') {
      navigator.send({ type: 'select', path: move.path });
      list.scrollTo(move.index, 'nearest');
    } else if (move.type !== 'stay') navigator.send(move);
  };

  // The selected row is always drawn, or aria-activedescendant would point at nothing.
  const drawn = [...new Set([...list.indexes, current])].sort((a, b) => a - b);
  return (
    <div
      ref={list.ref}
      class="tree"
      role="tree"
      aria-label="Project files"
      aria-activedescendant={current < 0 ? undefined : `row-${current}`}
      tabIndex={0}
      onScroll={list.onScroll}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
        {drawn.map((index) => {
          const row = rows[index];
          if (!row) return null;
          const { path } = row.entry;
          return (
            <TreeRow
              key={path}
              row={row}
              index={index}
              isSelected={index === current}
              isActive={path === activePath}
              isOpen={isFolderLike(row.entry) && expanded.has(path)}
              listing={folders.get(path)}
              onClick={() => activate(row.entry)}
            />
          );
        })}
      </div>
    </div>
  );
}
