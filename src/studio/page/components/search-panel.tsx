import { ArrowDown, ArrowUp, ChevronsDownUp, ChevronsUpDown, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { COMMANDS } from '../commands.ts';
import type { TextQuestion } from '../model/results.ts';
import { CommandButton, IconButton } from './buttons.tsx';
import { FlagButtons } from './flag-buttons.tsx';
import { useActors, useRequest, useSnapshot } from './hooks.ts';
import { SearchResults } from './search-results.tsx';
import { SearchSummary } from './search-summary.tsx';

function Head(): VNode {
  const { results } = useActors();
  const { files, folded } = useSnapshot(results).context;
  const paths = [...files.keys()];
  const disabled = paths.length === 0;
  const isFolded = !disabled && paths.every((path) => folded.has(path));
  return (
    <div class="panel-head">
      <h2>Search</h2>
      <CommandButton command={COMMANDS.previousResult} icon={ArrowUp} disabled={disabled} />
      <CommandButton command={COMMANDS.nextResult} icon={ArrowDown} disabled={disabled} />
      <CommandButton command={COMMANDS.refresh} icon={RefreshCw} />
      <IconButton
        label={isFolded ? 'Unfold all' : 'Fold all'}
        icon={isFolded ? ChevronsUpDown : ChevronsDownUp}
        disabled={disabled}
        onClick={() => results.send({ type: isFolded ? 'unfold' : 'fold', paths })}
      />
    </div>
  );
}

export function SearchPanel(): VNode {
  const { studio, search, results } = useActors();
  const { focus } = useSnapshot(studio).context;
  const { question } = useSnapshot(search).context;
  const { files } = useSnapshot(results).context;
  const field = useRef<HTMLInputElement>(null);
  useRequest(focus, focus?.on === 'search', () => {
    field.current?.focus();
    field.current?.select();
  });

  const edit = (change: Partial<TextQuestion>): void => search.send({ type: 'edit', change });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Enter') search.send({ type: 'ask' });
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    results.send({ type: 'enter' });
  };
  const textField = { type: 'text', autocomplete: 'off', spellcheck: false, onKeyDown } as const;
  return (
    <div class="panel">
      <Head />
      <div class="search-form" role="search" aria-label="Search the project">
        <div class="field">
          <input
            {...textField}
            ref={field}
            aria-label="Text to find"
            placeholder="Search the project"
            value={question.text}
            onInput={(event) => edit({ text: event.currentTarget.value })}
          />
          <FlagButtons
            flags={['caseSensitive', 'wholeWord', 'regex']}
            values={question}
            onToggle={(flag) => edit({ [flag]: !question[flag] })}
          />
        </div>
        <div class="field">
          <input
            {...textField}
            aria-label="Files to include"
            placeholder="Files, such as src, *.pbs, !build"
            value={question.filter}
            onInput={(event) => edit({ filter: event.currentTarget.value })}
          />
          <FlagButtons
            flags={['includeIgnored']}
            values={question}
            onToggle={(flag) => edit({ [flag]: !question[flag] })}
          />
        </div>
        <SearchSummary returnFocus={() => field.current?.focus()} />
      </div>
      {files.size > 0 && <SearchResults />}
    </div>
  );
}
