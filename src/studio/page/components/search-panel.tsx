import { ArrowDown, ArrowUp, ChevronsDownUp, ChevronsUpDown, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { COMMANDS } from '../commands.ts';
import type { TextQuestion } from '../model/results.ts';
import { CommandButton, IconButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { QueryField } from './query-field.tsx';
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

  const onEdit = (change: Partial<TextQuestion>): void => search.send({ type: 'edit', change });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Enter') search.send({ type: 'ask' });
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    results.send({ type: 'enter' });
  };
  const shared = { query: question, onEdit, onKeyDown };
  return (
    <div class="panel">
      <Head />
      <div class="search-form" role="search" aria-label="Search the project">
        <QueryField
          {...shared}
          aria-label="Text to find"
          placeholder="Search the project"
          entering={focus?.on === 'search' ? focus : undefined}
        />
        <QueryField
          {...shared}
          name="filter"
          flags={['includeIgnored']}
          aria-label="Files to include"
          placeholder="Files, such as src, *.pbs, !build"
        />
        <SearchSummary />
      </div>
      {files.size > 0 && <SearchResults />}
    </div>
  );
}
