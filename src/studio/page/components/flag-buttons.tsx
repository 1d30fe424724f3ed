// The switches at the end of a search field.
import { CaseSensitive, EyeOff, Regex, WholeWord } from 'lucide-preact';
import type { VNode } from 'preact';
import { IconButton } from './buttons.tsx';

const FLAGS = {
  caseSensitive: { label: 'Match case', icon: CaseSensitive },
  wholeWord: { label: 'Whole word', icon: WholeWord },
  regex: { label: 'Regular expression', icon: Regex },
  includeIgnored: { label: 'Include ignored files', icon: EyeOff },
};

interface Props<Flag extends string> {
  flags: Flag[];
  values: Record<NoInfer<Flag>, boolean>;
  onToggle: (flag: Flag) => void;
}

export function FlagButtons<Flag extends keyof typeof FLAGS>({
  flags,
  values,
  onToggle,
}: Props<Flag>): VNode {
  return (
    <>
      {flags.map((flag) => (
        <IconButton
          key={flag}
          icon={FLAGS[flag].icon}
          label={FLAGS[flag].label}
          aria-pressed={values[flag]}
          onClick={() => onToggle(flag)}
        />
      ))}
    </>
  );
}
