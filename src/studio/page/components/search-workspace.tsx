import { TextSearch } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { TextMatches } from '../../../api/data.ts';
import type { TextQuestion } from '../machines/lookups.ts';
import { visible } from '../model/paths.ts';
import { counted } from '../model/words.ts';
import { FlagButtons } from './flag-buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { SearchResults } from './search-results.tsx';

const NAMED_PATHS = 5;

function summarise({ matches, truncated }: TextMatches, { includeIgnored }: TextQuestion): string {
  if (matches.length === 0)
    return includeIgnored ? 'No matches.' : 'No matches. Ignored files were left out.';
  const files = new Set(matches.map(({ path }) => path)).size;
  const found = `${counted(matches.length, 'match', 'matches')} in ${counted(files, 'file')}`;
  return truncated ? `The first ${found}. Narrow the search to see the rest.` : found;
}

/** Without this, a file that could not be read would pass for one without a match. */
function Unreadable({ paths }: { paths: string[] }): VNode {
  const named = paths.slice(0, NAMED_PATHS).map(visible).join(', ');
  return (
    <p class="warning">
      {counted(paths.length, 'path')} could not be searched: {named}
      {paths.length > NAMED_PATHS && ', …'}
    </p>
  );
}

export function SearchWorkspace({ shown }: { shown: boolean }): VNode {
  const { search } = useActors();
  const state = useSnapshot(search);
  const { question, answer, failure } = state.context;
  const busy = state.hasTag('busy');
  const unreadable = answer?.result.unreadable;
  const field = useRef<HTMLInputElement>(null);
  const results = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!shown) return;
    field.current?.focus();
    field.current?.select();
  }, [shown]);

  const edit = (change: Partial<TextQuestion>): void => search.send({ type: 'edit', change });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') search.send({ type: 'ask' });
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    results.current?.focus();
  };
  const textField = { type: 'text', autocomplete: 'off', spellcheck: false, onKeyDown } as const;
  return (
    <div class="search-workspace">
      <div class="search-form" role="search">
        <div class="field query">
          <input
            {...textField}
            ref={field}
            aria-label="Text to find"
            placeholder="Search the project"
            value={question.text}
            onInput={(event) => edit({ text: event.currentTarget.value })}
          />
          <FlagButtons
            flags={['caseSensitive', 'wholeWord', 'includeIgnored']}
            values={question}
            onToggle={(flag) => edit({ [flag]: !question[flag] })}
          />
        </div>
        <div class="field">
          <input
            {...textField}
            aria-label="Files to include"
            placeholder="Files, such as src, *.pbs, !build"
            value={question.include}
            onInput={(event) => edit({ include: event.currentTarget.value })}
          />
        </div>
        <p role="status" class={failure && !busy ? 'warning' : 'faint'}>
          {busy
            ? 'Searching…'
            : visible(failure ?? (answer ? summarise(answer.result, answer.question) : ''))}
        </p>
        {unreadable && <Unreadable paths={unreadable.map(({ path }) => path)} />}
        {busy && <div class="progress" role="progressbar" aria-label="Searching" />}
      </div>
      {answer?.result.matches.length ? (
        <SearchResults
          listRef={results}
          matches={answer.result.matches}
          length={answer.question.text.length}
        />
      ) : (
        <div class="placeholder">
          <TextSearch />
          <p>
            Finds literal text in the project’s text files. What .gitignore excludes is left out, unless you
            include it.
          </p>
        </div>
      )}
    </div>
  );
}
