// The active file's path. When it does not fit, its outermost folders give way, and the rest stay whole.
import { ChevronRight } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Entry } from '../../../api/data.ts';
import { visible } from '../model/paths.ts';
import { EntryIcon, lookOf } from './entry-look.tsx';
import { useSize } from './hooks.ts';

/** More than any window has space for. */
const MOST_CRUMBS = 40;

export function Breadcrumb({ trail }: { trail: Entry[] }): VNode {
  const list = useRef<HTMLOListElement>(null);
  const { width } = useSize(list);
  const [fitted, setFitted] = useState({ trail, width, count: MOST_CRUMBS });
  const count = Math.min(
    trail.length,
    fitted.trail === trail && fitted.width === width ? fitted.count : MOST_CRUMBS,
  );
  // One fewer at each pass, and all passes come before the next paint.
  useLayoutEffect(() => {
    const { scrollWidth = 0, clientWidth = 0 } = list.current ?? {};
    if (scrollWidth > clientWidth && count > 1) setFitted({ trail, width, count: count - 1 });
  });
  const leftOut = trail.at(-count - 1);
  return (
    <ol ref={list} class="breadcrumb" aria-label="Breadcrumb" title={visible(trail.at(-1)?.path ?? '')}>
      {leftOut && <li aria-label={visible(leftOut.path)}>…</li>}
      {trail.slice(-count).map((entry, index) => (
        <li key={entry.path} class={count === 1 ? 'alone' : undefined} title={lookOf(entry).note}>
          {(index > 0 || leftOut) && <ChevronRight class="faint" />}
          <EntryIcon look={lookOf(entry)} />
          <span class="clipped">{visible(entry.name)}</span>
        </li>
      ))}
    </ol>
  );
}
