import type { VNode } from 'preact';
import type { Setback } from '../../actor-news.ts';

const describe = ({ kind, why }: Setback): string =>
  why === undefined ? kind : kind === 'failed' ? why : `${kind}: ${why}`;

/** A cancelled call was its caller's wish, so it is no warning. */
export function SetbackNote({ setback }: { setback: Setback | undefined }): VNode | null {
  if (!setback) return null;
  const tone = setback.kind === 'cancelled' ? 'faint' : 'warning';
  return <span class={`setback ${tone}`}>{describe(setback)} </span>;
}
