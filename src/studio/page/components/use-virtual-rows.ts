import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { recall, remember } from '../model/memory.ts';
import type { Row } from '../model/rows.ts';
import { useSize } from './hooks.ts';

/** As in navigator.css. */
export const ROW_HEIGHT = 24;

const SPARE_ROWS = 12;

interface VirtualRows {
  ref: RefObject<HTMLDivElement | null>;
  /** The rows to draw: those in view, and a few on either side. */
  indexes: number[];
  pageSize: number;
  onScroll: () => void;
  scrollTo: (index: number, where: 'nearest' | 'centre') => void;
}

export function useVirtualRows(rows: readonly Row[]): VirtualRows {
  const ref = useRef<HTMLDivElement>(null);
  const { height } = useSize(ref);
  const [top, setTop] = useState(0);
  const onScroll = (): void => setTop(ref.current?.scrollTop ?? 0);
  const setScroll = (scrollTop: number): void => {
    ref.current?.scrollTo({ top: scrollTop });
    onScroll();
  };

  // When rows come or go above the view, the row at its top stays there.
  const previous = useRef<readonly Row[]>(null);
  useLayoutEffect(() => {
    const before = previous.current;
    previous.current = rows;
    if (!before) setScroll(recall('treeScroll') ?? 0);
    else if (top > 0) {
      const anchor = before[Math.floor(top / ROW_HEIGHT)]?.entry.path;
      const index = rows.findIndex(({ entry }) => entry.path === anchor);
      if (index >= 0) setScroll(index * ROW_HEIGHT + (top % ROW_HEIGHT));
    }
  }, [rows]);
  useLayoutEffect(() => remember('treeScroll', top), [top]);

  const pageSize = Math.max(1, Math.floor(height / ROW_HEIGHT));
  const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - SPARE_ROWS);
  return {
    ref,
    indexes: Array.from({ length: pageSize + 2 * SPARE_ROWS }, (_, offset) => first + offset),
    pageSize,
    onScroll,
    scrollTo(index, where) {
      const { scrollTop = 0, clientHeight = 0 } = ref.current ?? {};
      const rowTop = index * ROW_HEIGHT;
      const nearest = Math.min(rowTop, Math.max(scrollTop, rowTop + ROW_HEIGHT - clientHeight));
      if (nearest !== scrollTop) setScroll(where === 'nearest' ? nearest : rowTop - clientHeight / 2);
    },
  };
}
