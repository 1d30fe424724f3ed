// What a search found and what it left out.
import type { VNode } from 'preact';
import type { TextMatches } from '../../../api/data.ts';
import { visible } from '../model/paths.ts';
import type { Findings } from '../model/results.ts';
import { counted } from '../model/words.ts';
import { useActors, useSnapshot } from './hooks.ts';
import { LeftOut } from './left-out.tsx';

function summarise({ matches, truncated, noFileSelected }: TextMatches): string {
  if (noFileSelected) return 'The filter selects no file.';
  if (matches.length === 0) return 'No matches.';
  const files = new Set(matches.map(({ path }) => path)).size;
  const found = `${counted(matches.length, 'match', 'matches')} in ${counted(files, 'file')}`;
  return truncated ? `The first ${found}.` : found;
}

/** A deleted file is searched only until a refresh, though its tab stays. */
function OldTabs({ checks, matches }: Findings): VNode | null {
  const [first, ...others] = checks.filter(({ path, state }) =>
    state === 'gone' ? matches.some((match) => match.path === path) : state !== 'current',
  );
  if (!first) return null;
  const names = `${visible(first.path)}${others.length > 0 ? ` and ${others.length} more` : ''}`;
  return (
    <p class="warning">Open tabs are searched as shown. The disk differs for {names}: refresh to read it.</p>
  );
}

export function SearchSummary(): VNode {
  const { studio, search } = useActors();
  const state = useSnapshot(search);
  const { answer, failure } = state.context;
  const busy = state.hasTag('busy');
  const isAllIgnored = answer?.result.skipped?.some(({ path }) => path === '');
  const link = (label: string, event: Parameters<typeof search.send>[0]): VNode => (
    <button
      type="button"
      class="link"
      onClick={() => {
        // The button goes away once it has done its work, so the field takes the focus.
        studio.send({ type: 'show.search' });
        search.send(event);
      }}
    >
      {label}
    </button>
  );
  return (
    <div class="search-summary">
      {(busy || state.matches('extending')) && (
        <div class="progress" role="progressbar" aria-label="Searching" />
      )}
      <p>
        <span
          role="status"
          class={(failure ?? answer?.result.noFileSelected) && !busy ? 'warning' : undefined}
        >
          {busy ? 'Searching…' : visible(failure ?? (answer ? summarise(answer.result) : ''))}
        </span>{' '}
        {!busy && answer?.result.truncated && link('Show more', { type: 'extend' })}
      </p>
      {answer?.result.noFileSelected && (
        <p>Write * before an extension and commas between patterns: *.pbs, *.md</p>
      )}
      {answer && !answer.question.includeIgnored && !answer.result.noFileSelected && (
        <p class={isAllIgnored ? 'warning' : 'faint'}>
          {isAllIgnored
            ? `Every file ${answer.question.filter.trim() && 'that the filter selects '}is ignored.`
            : 'Ignored files were left out.'}{' '}
          {link('Include them', { type: 'edit', change: { includeIgnored: true } })}
        </p>
      )}
      {answer && <OldTabs {...answer.result} />}
      {answer && <LeftOut {...answer.result} />}
    </div>
  );
}
