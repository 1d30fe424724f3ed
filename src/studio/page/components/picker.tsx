// A text field over a list of choices, as an ARIA combobox.
import { Search } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { rowFor } from '../model/tree-keys.ts';
import { stepFor, useActors } from './hooks.ts';
import { Modal } from './modal.tsx';

/** As many as dialogs.css has space for. */
const PAGE_SIZE = 12;

export interface Choice {
  key: string;
  label: ComponentChildren;
  choose: () => void;
}

interface Props {
  label: string;
  placeholder: string;
  text: string;
  onInput: (text: string) => void;
  choices: Choice[];
  /** The choices are still those of an earlier text. */
  busy?: boolean;
  /** Shown when there are no choices. */
  message: string;
  /** Shown below the choices. */
  children?: ComponentChildren;
}

export function Picker({
  label,
  placeholder,
  text,
  onInput,
  choices,
  busy = false,
  message,
  children,
}: Props): VNode {
  const { studio } = useActors();
  const [wanted, setWanted] = useState(0);
  const [confirmed, setConfirmed] = useState(false);
  const current = Math.min(wanted, choices.length - 1);
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    list.current?.children[current]?.scrollIntoView({ block: 'nearest' });
  }, [current, choices[0]?.key]);

  // A fast typist's Enter is meant for the choices that are still on their way.
  useLayoutEffect(() => {
    if (!confirmed || busy) return;
    setConfirmed(false);
    choices[current]?.choose();
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    // Home and End belong to the text.
    const next = event.key.startsWith('Page')
      ? rowFor(event.key, current, choices.length, PAGE_SIZE)
      : event.key.startsWith('Arrow') && choices.length > 0
        ? stepFor(event.key, current, choices.length, 'column')
        : undefined;
    if (next !== undefined) setWanted(next);
    else if (event.key === 'Enter') setConfirmed(true);
    else return;
    event.preventDefault();
  };

  return (
    <Modal class="picker" aria-label={label} onClose={() => studio.send({ type: 'picker.close' })}>
      <div class="picker-field">
        <Search />
        <input
          role="combobox"
          aria-label={label}
          aria-controls="choices"
          aria-expanded={choices.length > 0}
          aria-activedescendant={current < 0 ? undefined : `choice-${current}`}
          placeholder={placeholder}
          autocomplete="off"
          spellcheck={false}
          value={text}
          onKeyDown={onKeyDown}
          onInput={(event) => {
            setWanted(0);
            setConfirmed(false);
            onInput(event.currentTarget.value);
          }}
        />
        {busy && <div class="progress" role="progressbar" aria-label="Looking" />}
      </div>
      <div ref={list} id="choices" role="listbox" aria-label="Choices" hidden={choices.length === 0}>
        {choices.map((choice, index) => (
          <div
            key={choice.key}
            id={`choice-${index}`}
            role="option"
            aria-selected={index === current}
            onClick={choice.choose}
          >
            {choice.label}
          </div>
        ))}
      </div>
      <p role="status">{choices.length === 0 && message}</p>
      {children}
    </Modal>
  );
}
