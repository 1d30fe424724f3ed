import type { VNode } from 'preact';
import { visible } from '../model/paths.ts';

/** A long name's last characters, and what comes before them. An accent stays with its letter. */
const HEAD_AND_TAIL = /^(.{4,})(\P{M}.{13,})$/su;

/** A name that gives way in its middle, because names that begin alike differ at the end. */
export function ClippedName({ name, class: more = '' }: { name: string; class?: string }): VNode {
  const text = visible(name);
  const [, head, tail] = HEAD_AND_TAIL.exec(text) ?? [];
  if (!head) return <span class={`name clipped ${more}`}>{text}</span>;
  return (
    // Without the label, a screen reader would take the two parts for two words.
    <span class={`name clipped-middle ${more}`} dir="auto" aria-label={text}>
      <span class="clipped">{head}</span>
      <span>{tail}</span>
    </span>
  );
}
