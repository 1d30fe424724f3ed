// A field of Find or Search, with its switches at the end.
import { CaseSensitive, EyeOff, Regex, WholeWord } from 'lucide-preact';
import type { InputHTMLAttributes, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { IconButton } from './buttons.tsx';
import { useRequest } from './hooks.ts';

const FLAGS = {
  caseSensitive: { label: 'Match case', icon: CaseSensitive },
  wholeWord: { label: 'Whole word', icon: WholeWord },
  regex: { label: 'Regular expression', icon: Regex },
  includeIgnored: { label: 'Include ignored files', icon: EyeOff },
};

type Flag = keyof typeof FLAGS;

type Props = Pick<InputHTMLAttributes, 'aria-label' | 'aria-invalid' | 'placeholder' | 'onKeyDown'> & {
  name?: 'text' | 'filter';
  flags?: Flag[];
  query: Partial<Record<Flag, boolean> & Record<'text' | 'filter', string>>;
  onEdit: (change: Props['query']) => void;
  /** A new object for each request to take the focus. */
  entering?: object;
};

const MATCHING: Flag[] = ['caseSensitive', 'wholeWord', 'regex'];

export function QueryField({
  name = 'text',
  flags = MATCHING,
  query,
  onEdit,
  entering,
  ...rest
}: Props): VNode {
  const field = useRef<HTMLInputElement>(null);
  useRequest(entering, true, () => {
    field.current?.focus();
    field.current?.select();
  });
  return (
    <div class="field">
      <input
        {...rest}
        ref={field}
        autocomplete="off"
        spellcheck={false}
        value={query[name]}
        onInput={(event) => onEdit({ [name]: event.currentTarget.value })}
      />
      {flags.map((flag) => (
        <IconButton
          key={flag}
          {...FLAGS[flag]}
          aria-pressed={query[flag]}
          onClick={({ detail: clicks }) => {
            // Whoever came to the switch with Tab stays on it.
            if (clicks > 0) field.current?.focus();
            onEdit({ [flag]: !query[flag] });
          }}
        />
      ))}
    </div>
  );
}
