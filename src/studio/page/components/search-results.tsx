import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { TextMatch } from '../../../api/data.ts';
import { nameOf, parentOf } from '../../../api/entries.ts';
import { visible } from '../model/paths.ts';
import { EntryIcon, lookOfFile } from './entry-look.tsx';
import { stepFor, useActors } from './hooks.ts';

/** Enough to place a match, and little enough to keep it in sight. */
const LEAD_CHARACTERS = 48;

const readable = (text: string): string => visible(text.replaceAll('\t', ' '));

function Preview({
  match: { preview, previewOffset = 0, column },
  length,
}: {
  match: TextMatch;
  length: number;
}): VNode {
  const start = column - 1 - previewOffset;
  const lead = preview.slice(0, start).trimStart();
  const isCut = previewOffset > 0 || lead.length > LEAD_CHARACTERS;
  return (
    <code class="clipped">
      {isCut && '…'}
      {readable(lead.slice(-LEAD_CHARACTERS).toWellFormed())}
      <mark>{readable(preview.slice(start, start + length))}</mark>
      {readable(preview.slice(start + length))}
    </code>
  );
}

/** Matches come in tree order, so those of one file are neighbours. */
function byFile(matches: TextMatch[]): { path: string; first: number; found: TextMatch[] }[] {
  const files: ReturnType<typeof byFile> = [];
  matches.forEach((match, index) => {
    const last = files.at(-1);
    if (last?.path === match.path) last.found.push(match);
    else files.push({ path: match.path, first: index, found: [match] });
  });
  return files;
}

interface Props {
  listRef: RefObject<HTMLDivElement | null>;
  matches: TextMatch[];
  /** Of the text that was looked for. */
  length: number;
}

export function SearchResults({ listRef, matches, length }: Props): VNode {
  const { studio } = useActors();
  const files = useMemo(() => byFile(matches), [matches]);
  const [current, setCurrent] = useState(0);
  useLayoutEffect(() => {
    setCurrent(0);
    listRef.current?.scrollTo({ top: 0 });
  }, [matches]);

  const open = (index: number): void => {
    const match = matches[index];
    if (!match) return;
    setCurrent(index);
    studio.send({
      type: 'file.open',
      request: { path: match.path, place: { line: match.line, column: match.column, length } },
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') open(current);
    const next = stepFor(event.key, current, matches.length, 'column');
    if (next === undefined) return;
    event.preventDefault();
    setCurrent(next);
    document.getElementById(`match-${next}`)?.scrollIntoView({ block: 'nearest' });
  };

  return (
    <div
      ref={listRef}
      class="search-results"
      role="listbox"
      aria-label="Matches"
      aria-activedescendant={`match-${current}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {files.map(({ path, first, found }) => (
        <div key={path} role="group" aria-label={visible(path)}>
          <div class="result-file" aria-hidden>
            <EntryIcon look={lookOfFile(path)} />
            <span class="name clipped">{visible(nameOf(path))}</span>
            <span class="note clipped">{visible(parentOf(path))}</span>
            <span class="count">{found.length}</span>
          </div>
          {found.map((match, offset) => (
            <div
              key={offset}
              id={`match-${first + offset}`}
              role="option"
              aria-selected={first + offset === current}
              onClick={() => open(first + offset)}
            >
              <span class="line">{match.line}</span> <Preview match={match} length={length} />
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}
