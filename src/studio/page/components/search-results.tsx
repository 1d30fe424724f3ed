// A search's matches as an ARIA tree of two levels: files, and the matches in each.
import { ChevronRight } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { TextMatch } from '../../../api/data.ts';
import { nameOf, parentOf } from '../../../api/entries.ts';
import { visible } from '../model/paths.ts';
import { resultRows, rowOf, type ResultRow } from '../model/results.ts';
import { rowFor } from '../model/tree-keys.ts';
import { EntryIcon, lookOfFile } from './entry-look.tsx';
import { useActors, useRequest, useSnapshot } from './hooks.ts';
import { useVirtualRows, VirtualList } from './virtual-list.tsx';

/** Enough to place a match, and little enough to keep it in sight in a narrow panel. */
const LEAD_CHARACTERS = 16;

const readable = (text: string): string => visible(text.replaceAll('\t', ' '));

function MatchLabel({ line, column, length, preview, previewOffset = 0 }: TextMatch): VNode {
  const start = column - 1 - previewOffset;
  const lead = preview.slice(0, start).trimStart();
  const isCut = previewOffset > 0 || lead.length > LEAD_CHARACTERS;
  return (
    <>
      <span class="line">{line}</span>{' '}
      <span class="clipped">
        {isCut && '…'}
        {readable(lead.slice(-LEAD_CHARACTERS).toWellFormed())}
        <mark>{readable(preview.slice(start, start + length))}</mark>
        {readable(preview.slice(start + length))}
      </span>
    </>
  );
}

function FileLabel({ path, count }: { path: string; count: number | undefined }): VNode {
  return (
    <>
      <span class="twisty">
        <ChevronRight />
      </span>
      <EntryIcon look={lookOfFile(path)} />
      <span class="name clipped">{visible(nameOf(path))}</span>{' '}
      <span class="note clipped">{visible(parentOf(path))}</span> <span class="count">{count}</span>
    </>
  );
}

export function SearchResults(): VNode {
  const { search, results } = useActors();
  const { answer, files, folded, selected, entering } = useSnapshot(results).context;
  const rows = useMemo(() => resultRows(files, folded), [files, folded]);
  const current = rowOf(rows, selected);
  const list = useVirtualRows(rows, current);
  useRequest(answer?.question, true, () => list.scrollTo(0, 'nearest'));
  useRequest(selected, current >= 0, () => list.scrollTo(current, 'nearest'));
  useRequest(entering, true, () => list.ref.current?.focus());

  // Matches that are added to a folded file add no rows, so the end would stay in sight and loading would never stop.
  const wantsMore = answer?.result.truncated && list.isNearEnd && rows.at(-1)?.match !== undefined;
  useEffect(() => {
    if (wantsMore) search.send({ type: 'extend' });
  }, [wantsMore, rows.length]);

  const select = (id: ResultRow | undefined): void => id && results.send({ type: 'select', id });
  const activate = (row: ResultRow, focus: boolean): void => {
    select(row);
    if (row.match) results.send({ type: 'open', focus });
    else results.send({ type: folded.has(row.path) ? 'unfold' : 'fold', paths: [row.path] });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const row = rows[current];
    const next = rowFor(key, current, rows.length, list.pageSize);
    if (next !== undefined) select(rows[next]);
    else if (!row) return;
    else if (key === 'Enter' || key === ' ') activate(row, key === 'Enter');
    else if (key === 'ArrowLeft' && row.match) select(rows[current - row.position]);
    else if (key === 'ArrowLeft') results.send({ type: 'fold', paths: [row.path] });
    else if (key === 'ArrowRight') results.send({ type: 'unfold', paths: [row.path] });
    else return;
    event.preventDefault();
  };

  return (
    <VirtualList
      list={list}
      role="tree"
      label="Matches"
      onKeyDown={onKeyDown}
      onRowClick={(row) => activate(row, false)}
      onRowDoubleClick={(row) => row.match && activate(row, true)}
    >
      {(row) => (
        <div
          class="row"
          role="treeitem"
          title={row.match ? readable(row.match.preview.trim()) : visible(row.path)}
          aria-level={row.match ? 2 : 1}
          aria-posinset={row.position}
          aria-setsize={row.siblings}
          aria-expanded={row.match ? undefined : !folded.has(row.path)}
        >
          {row.match ? (
            <MatchLabel {...row.match} />
          ) : (
            <FileLabel path={row.path} count={files.get(row.path)?.length} />
          )}
        </div>
      )}
    </VirtualList>
  );
}
