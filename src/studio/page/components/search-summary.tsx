// What a search found and what it left out.
import type { VNode } from 'preact';
import type { TextMatches } from '../../../api/data.ts';
import { visible } from '../model/paths.ts';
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

/** Its buttons go away once they have done their work, so each calls `returnFocus` first. */
export function SearchSummary({ returnFocus }: { returnFocus: () => void }): VNode {
  const { search } = useActors();
  const state = useSnapshot(search);
  const { answer, failure } = state.context;
  const busy = state.hasTag('busy');
  const isAllIgnored = answer?.result.skipped?.some(({ path }) => path === '');
  const link = (label: string, event: Parameters<typeof search.send>[0]): VNode => (
    <button
      type="button"
      class="link"
      onClick={() => {
        returnFocus();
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
      {answer && !answer.question.includeIgnored && (
        <p class={isAllIgnored ? 'warning' : 'faint'}>
          {isAllIgnored
            ? `Every file ${answer.question.filter.trim() && 'that the filter selects '}is ignored.`
            : 'Ignored files were left out.'}{' '}
          {link('Include them', { type: 'edit', change: { includeIgnored: true } })}
        </p>
      )}
      {answer && <LeftOut {...answer.result} />}
    </div>
  );
}
