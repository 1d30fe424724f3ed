// Find in the shown document. The browser's own would see only the lines that are drawn.
import { ArrowDown, ArrowUp, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { DocumentView } from '../editor/document-view.ts';
import { compile, type Direction, type FindQuery, type Found } from '../model/find.ts';
import { formatCount } from '../model/words.ts';
import { keysOf } from '../shortcuts.ts';
import { IconButton } from './buttons.tsx';
import { FlagButtons } from './flag-buttons.tsx';

const STEP_KEYS: Partial<Record<string, Direction>> = {
  F3: 'forward',
  'Mod+G': 'forward',
  'Shift+F3': 'backward',
  'Mod+Shift+G': 'backward',
};

const describe = (found: Found | undefined): string =>
  found
    ? `${formatCount(found.number)} of ${formatCount(found.total)}${found.hasMore ? '+' : ''}`
    : 'No matches';

interface Props {
  view: DocumentView;
  /** Stands for the text on screen, and is absent while there is none. */
  showing: object | undefined;
}

export function FindBar({ view, showing }: Props): VNode {
  // A new object for each request, so that the field takes the focus once for each.
  const [opening, setOpening] = useState<object>();
  const isOpen = opening !== undefined;
  const [query, setQuery] = useState<FindQuery>({
    text: '',
    caseSensitive: false,
    wholeWord: false,
    regex: false,
  });
  const [result, setResult] = useState<{ of: object | undefined; text: string }>();
  const field = useRef<HTMLInputElement>(null);
  const compiled = useMemo(() => compile(query), [query]);
  const pattern = isOpen && compiled instanceof RegExp ? compiled : undefined;

  const find = (direction: Direction | 'here'): void =>
    setResult(pattern && { of: showing, text: describe(view.find(pattern, direction)) });
  useLayoutEffect(() => {
    view.mark(pattern);
    find('here');
  }, [pattern]);

  const open = (): void => {
    const text = !query.regex && view.selectedPhrase();
    if (text) setQuery({ ...query, text });
    setOpening({});
  };
  useLayoutEffect(() => {
    if (!opening) return;
    field.current?.focus();
    field.current?.select();
  }, [opening]);
  const close = (): void => {
    setOpening(undefined);
    view.focus();
  };

  useLayoutEffect(() => {
    if (!showing) return;
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || document.querySelector('dialog[open]')) return;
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

  const isInvalid = compiled instanceof SyntaxError;
  return (
    <div class="find-bar" role="search" aria-label="Find in the document" hidden={!isOpen || !showing}>
      <div class="field">
        <input
          ref={field}
          aria-label="Find"
          aria-invalid={isInvalid}
          placeholder="Find"
          autocomplete="off"
          spellcheck={false}
          value={query.text}
          onInput={(event) => setQuery({ ...query, text: event.currentTarget.value })}
          onKeyDown={(event) =>
            event.key === 'Enter' && !event.isComposing && find(event.shiftKey ? 'backward' : 'forward')
          }
        />
        <FlagButtons
          flags={['caseSensitive', 'wholeWord', 'regex']}
          values={query}
          onToggle={(flag) => setQuery({ ...query, [flag]: !query[flag] })}
        />
      </div>
      <IconButton icon={ArrowUp} label="Previous match" onClick={() => find('backward')} />
      <IconButton icon={ArrowDown} label="Next match" onClick={() => find('forward')} />
      <p role="status" class={isInvalid ? 'clipped warning' : 'clipped faint'}>
        {isInvalid ? compiled.message.replace(/: \/.*\/\w*:/s, ':') : result?.of === showing && result?.text}
      </p>
      <IconButton icon={X} label="Close find" onClick={close} />
    </div>
  );
}
