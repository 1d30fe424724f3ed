// The navigator's ARIA tree.
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Entry } from '../../../api/data.ts';
import { isFolderLike } from '../../../api/entries.ts';
import { recallVisit, rememberVisit } from '../model/memory.ts';
import { nearestRow, visibleRows } from '../model/rows.ts';
import { createTypeAhead, moveFor } from '../model/tree-keys.ts';
import { useActors, useRequest, useSnapshot } from './hooks.ts';
import { usePathMenu } from './path-menu.tsx';
import { TreeRow } from './tree-row.tsx';
import { useVirtualRows, VirtualList } from './virtual-list.tsx';

export function Tree(): VNode {
  const { studio, navigator, editor } = useActors();
  const { folders, expanded, selected, revealing } = useSnapshot(navigator).context;
  const { activePath } = useSnapshot(editor).context;
  const rows = useMemo(() => visibleRows(folders, expanded), [folders, expanded]);
  const deepest = useMemo(() => rows.reduce((most, { level }) => Math.max(most, level - 1), 0), [rows]);
  const current = useMemo(() => nearestRow(rows, selected), [rows, selected]);
  const typeAhead = useMemo(createTypeAhead, []);
  const [menu, openMenu] = usePathMenu();
  const [firstTop] = useState(() => recallVisit().treeScroll);
  const list = useVirtualRows(rows, current, firstTop);
  useLayoutEffect(() => {
    const remember = (): void => rememberVisit({ treeScroll: list.scrollTop });
    addEventListener('pagehide', remember);
    return () => removeEventListener('pagehide', remember);
  }, [list.scrollTop]);

  // The folders above a revealed file may take several listings to arrive.
  useRequest(revealing, rows[current]?.entry.path === revealing?.path, ({ takesFocus }) => {
    list.scrollTo(current, 'centre');
    if (takesFocus) list.ref.current?.focus();
  });
  const { focus } = useSnapshot(studio).context;
  useRequest(focus, focus?.on === 'tree', () => list.ref.current?.focus());
  // A deep tree scrolls sideways too.
  useLayoutEffect(() => {
    const tree = list.ref.current;
    const name = tree?.querySelector<HTMLElement>('[aria-selected=true] .name');
    if (!tree || !name) return;
    const [start, end] = [name.offsetLeft - 48, name.offsetLeft + name.offsetWidth + 12];
    tree.scrollLeft = Math.min(start, Math.max(tree.scrollLeft, end - tree.clientWidth));
  }, [rows[current]?.key]);

  const activate = (entry: Entry, focus = false): void => {
    const { path } = entry;
    navigator.send({ type: 'select', path });
    if (!isFolderLike(entry)) studio.send({ type: 'file.open', request: { path, focus } });
    else navigator.send(expanded.has(path) ? { type: 'collapse', path } : { type: 'expand', paths: [path] });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const move =
      typeAhead(event, rows, current) ??
      moveFor(event.key, { rows, current, expanded, pageSize: list.pageSize });
    if (!move) return;
    event.preventDefault();
    if (move.type === 'activate') activate(move.entry);
    else if (move.type === 'select') {
      navigator.send({ type: 'select', path: move.path });
      list.scrollTo(move.index, 'nearest');
    } else if (move.type !== 'stay') navigator.send(move);
  };

  return (
    <>
      <VirtualList
        list={list}
        role="tree"
        label="Project files"
        deepest={deepest}
        onKeyDown={onKeyDown}
        onRowClick={({ entry }) => activate(entry)}
        onRowDoubleClick={({ entry }) => isFolderLike(entry) || activate(entry, true)}
        onContextMenu={(event) => rows[current] && openMenu(event, rows[current].entry.path)}
      >
        {(row) => (
          <TreeRow
            row={row}
            style={{ '--level': row.level - 1 }}
            isActive={row.entry.path === activePath}
            isOpen={isFolderLike(row.entry) && expanded.has(row.entry.path)}
            listing={folders.get(row.entry.path)}
            onContextMenu={(event) => {
              navigator.send({ type: 'select', path: row.entry.path });
              openMenu(event, row.entry.path);
            }}
          />
        )}
      </VirtualList>
      {menu}
    </>
  );
}
