// A long list that draws only the rows in sight. The focus stays on the list itself, because rows come and go.
import { cloneElement, type HTMLAttributes, type RefObject, type VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { rowFor } from '../model/tree-keys.ts';
import { useSize } from './hooks.ts';

/** As in navigator.css. */
const ROW_HEIGHT = 24;

const SPARE_ROWS = 12;

interface VirtualRows<Row> {
  ref: RefObject<HTMLDivElement | null>;
  rows: readonly Row[];
  /** The selected row, or -1. */
  current: number;
  onScroll: () => void;
  pageSize: number;
  scrollTop: number;
  /** The last row is less than a page away. */
  isNearEnd: boolean;
  /** A row that is partly in sight is never centred: it may be under the pointer. */
  scrollTo: (index: number, where: 'nearest' | 'centre') => void;
  /** For a list whose only keys are those that move the selection. */
  moveBy: (event: KeyboardEvent, select: (row: Row) => void) => void;
}

export function useVirtualRows<Row extends { key: string }>(
  rows: readonly Row[],
  current: number,
  firstTop = 0,
): VirtualRows<Row> {
  const ref = useRef<HTMLDivElement>(null);
  const { height } = useSize(ref);
  const [top, setTop] = useState(0);
  const onScroll = (): void => setTop(ref.current?.scrollTop ?? 0);
  const setScroll = (scrollTop: number): void => {
    ref.current?.scrollTo({ top: scrollTop });
    onScroll();
  };

  const scrollTo = (index: number, where: 'nearest' | 'centre'): void => {
    const { scrollTop = 0, clientHeight = 0 } = ref.current ?? {};
    const rowTop = index * ROW_HEIGHT;
    const nearest = Math.min(rowTop, Math.max(scrollTop, rowTop + ROW_HEIGHT - clientHeight));
    const isPartlyInSight = Math.abs(nearest - scrollTop) < ROW_HEIGHT;
    setScroll(where === 'nearest' || isPartlyInSight ? nearest : rowTop - clientHeight / 2);
  };

  // When rows come or go above the view, the row at its top stays there.
  const previous = useRef<readonly Row[]>(null);
  useLayoutEffect(() => {
    const before = previous.current;
    previous.current = rows;
    if (!before) setScroll(firstTop);
    else if (top > 0) {
      const anchor = before[Math.floor(top / ROW_HEIGHT)]?.key;
      const index = rows.findIndex(({ key }) => key === anchor);
      if (index >= 0) setScroll(index * ROW_HEIGHT + (top % ROW_HEIGHT));
    }
  }, [rows]);

  const pageSize = Math.max(1, Math.floor(height / ROW_HEIGHT));
  return {
    ref,
    rows,
    current,
    onScroll,
    pageSize,
    scrollTop: top,
    isNearEnd: top + 2 * height >= rows.length * ROW_HEIGHT,
    scrollTo,
    moveBy(event, select) {
      const index = rowFor(event.key, current, rows.length, pageSize) ?? -1;
      if (!rows[index] || event.altKey) return;
      event.preventDefault();
      select(rows[index]);
      scrollTo(index, 'nearest');
    },
  };
}

interface Props<Row> extends Pick<HTMLAttributes<HTMLDivElement>, 'onKeyDown' | 'onContextMenu'> {
  list: VirtualRows<Row>;
  role: 'tree' | 'listbox';
  label: string;
  /** Indentation makes rows wider than the list. */
  deepest?: number;
  onRowClick: (row: Row) => void;
  /** Given the row of the first click, which may have moved another row under the pointer. */
  onRowDoubleClick?: (row: Row) => void;
  /** Draws a row's element, less its id, its place and whether it is selected. */
  children: (row: Row, index: number) => VNode;
}

export function VirtualList<Row extends { key: string }>({
  list,
  role,
  label,
  deepest = 0,
  onRowClick,
  onRowDoubleClick,
  children: draw,
  ...handlers
}: Props<Row>): VNode {
  const { ref, rows, current, pageSize, scrollTop, onScroll } = list;
  const name = useId();
  const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const inSight = Array.from({ length: pageSize + 2 * SPARE_ROWS }, (_, offset) => first + offset);
  // The selected row is always drawn, or aria-activedescendant would point at nothing.
  const drawn = [...new Set([...inSight, current])].sort((a, b) => a - b);
  const clicked = useRef<Row>(undefined);
  const onClick = (row: Row, { detail: clicks }: MouseEvent): void => {
    if (clicks <= 1) onRowClick((clicked.current = row));
    else if (clicked.current) onRowDoubleClick?.(clicked.current);
  };
  return (
    <div
      {...handlers}
      ref={ref}
      class="tree"
      role={rows.length > 0 ? role : 'group'}
      aria-label={label}
      aria-activedescendant={current < 0 ? undefined : `${name}-${current}`}
      tabIndex={0}
      onScroll={onScroll}
      onBlur={() => (clicked.current = undefined)}
    >
      <div role="presentation" style={{ height: `${rows.length * ROW_HEIGHT}px`, '--deepest': deepest }}>
        {drawn.flatMap((index) => {
          const row = rows[index];
          if (!row) return [];
          const element = draw(row, index) as VNode<{ style?: object }>;
          return cloneElement(element, {
            key: row.key,
            id: `${name}-${index}`,
            style: { ...element.props.style, top: `${index * ROW_HEIGHT}px` },
            'aria-selected': index === current,
            onClick: (event: MouseEvent) => onClick(row, event),
          });
        })}
      </div>
    </div>
  );
}
