// Find in the shown document. The browser's own would see only the lines that are drawn.
import { ArrowDown, ArrowUp, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isModalOpen, keysOf } from '../keys.ts';
import {
  countOf,
  escapeRegex,
  matchFrom,
  numberOf,
  type Direction,
  type FindQuery,
  type Matches,
  type Span,
} from '../model/find.ts';
import { visible } from '../model/paths.ts';
import { formatCount } from '../model/words.ts';
import { IconButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { QueryField } from './query-field.tsx';

const STEP_KEYS: Partial<Record<string, Direction>> = {
  F3: 'forward',
  'Mod+G': 'forward',
  'Shift+F3': 'backward',
  'Mod+Shift+G': 'backward',
};

function describe(matches: Matches, selection: Span): string {
  const [count, number] = [countOf(matches), numberOf(matches, selection)];
  if (count === 0) return 'No matches';
  const total = `${formatCount(count)}${matches.truncated ? '+' : ''}`;
  return number > 0 ? `${formatCount(number)} of ${total}` : `${total} ${count === 1 ? 'match' : 'matches'}`;
}

export function FindBar({ shown }: { shown: boolean }): VNode {
  const { view, find: lookup } = useActors();
  const cursor = useSnapshot(view);
  const state = useSnapshot(lookup);
  const { question: query, answer, failure } = state.context;
  const [opening, setOpening] = useState<object>();
  const isOpen = opening !== undefined;
  /** The last match that was selected, which must not replace the query that found it. */
  const landing = useRef<string>(undefined);
  const keyOf = (span?: Span): string => `${cursor?.document.path}:${span?.from}:${span?.to}`;
  /** Where the first find after opening starts, if not at the selection. */
  const origin = useRef<number>(undefined);
  /** They wait for the matches. Only typing and stepping move the view: opening the bar or a file just counts. */
  const [moves, setMoves] = useState<(Direction | 'here')[]>([]);

  const within = isOpen ? cursor?.text : undefined;
  useLayoutEffect(() => {
    setMoves([]);
    lookup.send({ type: 'edit', change: { within } });
  }, [within]);
  useLayoutEffect(() => (origin.current = undefined), [cursor?.document]);

  const isBusy = state.hasTag('busy') || query.within !== within;
  const matches = answer?.question.within === within ? answer?.result : undefined;
  useLayoutEffect(() => {
    view.mark(matches);
    const [way, ...later] = moves;
    if (isBusy || !way || !cursor) return;
    setMoves(later);
    const start =
      origin.current === undefined ? cursor.selection : { from: origin.current, to: origin.current };
    const match = matches && matchFrom(matches, start, way);
    landing.current = keyOf(match);
    if (!match) return;
    origin.current = undefined;
    view.select(match);
  });

  const find = (direction: Direction): void => setMoves((earlier) => [...earlier, direction]);
  const edit = (change: Partial<FindQuery>): void => {
    lookup.send({ type: 'edit', change });
    setMoves(['here']);
  };

  const open = (): void => {
    const phrase = keyOf(cursor?.selection) === landing.current ? '' : view.selectedPhrase();
    if (phrase) lookup.send({ type: 'edit', change: { text: query.regex ? escapeRegex(phrase) : phrase } });
    origin.current = view.placeInSight();
    setOpening({});
  };
  const close = (): void => {
    setOpening(undefined);
    view.focus();
  };

  useLayoutEffect(() => {
    if (!shown) return;
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || isModalOpen()) return;
      const keys = keysOf(event);
      const direction = STEP_KEYS[keys];
      if (keys === 'Mod+F' || (direction && !isOpen)) open();
      else if (direction) find(direction);
      else if (keys === 'Escape' && isOpen) close();
      else return;
      event.preventDefault();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  });

  const isInvalid = failure !== undefined && !isBusy;
  const result = matches && cursor ? describe(matches, cursor.selection) : '';
  return (
    <div class="find-bar" role="search" aria-label="Find in the document" hidden={!isOpen || !shown}>
      <QueryField
        aria-label="Find"
        aria-invalid={isInvalid}
        placeholder="Find"
        query={query}
        entering={opening}
        onEdit={edit}
        onKeyDown={(event) =>
          event.key === 'Enter' && !event.isComposing && find(event.shiftKey ? 'backward' : 'forward')
        }
      />
      <IconButton icon={ArrowUp} label="Previous match" onClick={() => find('backward')} />
      <IconButton icon={ArrowDown} label="Next match" onClick={() => find('forward')} />
      <p role="status" class={isInvalid ? 'warning' : 'clipped faint'}>
        {isInvalid ? visible(failure) : isBusy && query.text ? 'Searching…' : result}
      </p>
      <IconButton icon={X} label="Close find" onClick={close} />
    </div>
  );
}
