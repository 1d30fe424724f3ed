import type { VNode } from 'preact';
import { visible } from '../model/paths.ts';

const SHORTEST_SPLIT = 12;
const LONGEST_TAIL = 14;

/** A name that gives way in its middle, because names that begin alike differ at the end. */
export function ClippedName({ name, class: more = '' }: { name: string; class?: string }): VNode {
  const text = visible(name);
  if (text.length < SHORTEST_SPLIT) return <span class={`name clipped ${more}`}>{text}</span>;
  // An accent stays with its letter.
  const letters = text.match(/.\p{M}*/gsu) ?? [];
  const cut = Math.max(Math.ceil(letters.length / 2), letters.length - LONGEST_TAIL);
  return (
    // Without the label, a screen reader would take the two parts for two words.
    <span class={`name clipped-middle ${more}`} dir="auto" aria-label={text}>
      <span class="clipped">{letters.slice(0, cut).join('')}</span>
      <span>{letters.slice(cut).join('')}</span>
    </span>
  );
}
