import type { LucideIcon } from 'lucide-preact';
import type { ButtonHTMLAttributes, VNode } from 'preact';
import { keysLabel, type Command } from '../shortcuts.ts';
import { useActors } from './hooks.ts';

type ButtonProps = Omit<ButtonHTMLAttributes, 'command'> & { icon: LucideIcon };

export function IconButton({ icon: Icon, label, ...rest }: ButtonProps & { label: string }): VNode {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  );
}

export function CommandButton({ command, ...rest }: ButtonProps & { command: Command }): VNode {
  const actors = useActors();
  const title = `${command.label} (${keysLabel(command.keys)})`;
  return <IconButton label={command.label} title={title} onClick={() => command.run(actors)} {...rest} />;
}
