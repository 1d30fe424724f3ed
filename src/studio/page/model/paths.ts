// Project paths as the page needs them: taken apart, and made safe to read.
import { nameOf, parentOf } from '../../../api/entries.ts';

/** Outermost first, without the root. */
export const ancestorsOf = (path: string): string[] =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));

export const isWithin = (path: string, folder: string): boolean =>
  folder === '' || path === folder || path.startsWith(`${folder}/`);

const INVISIBLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}\u200b\ufeff]/gu;
const STRAY_BYTES = { first: 0xdc80, last: 0xdcff };

/** Escapes what would be invisible or would reorder the text, so that different names look different. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = character.charCodeAt(0);
    const isByte = code < 0x80 || (code >= STRAY_BYTES.first && code <= STRAY_BYTES.last);
    const digits = code.toString(16).toUpperCase().padStart(4, '0');
    return isByte ? `\\x${digits.slice(2)}` : `\\u${digits}`;
  });
}

/** For each path that shares its name with another, the shortest end of its folder that tells them apart. */
export function distinguishers(paths: readonly string[]): Map<string, string> {
  /** The name, then the name with one more folder each time. */
  const endingsOf = (path: string): string[] =>
    path.split('/').map((_, index, parts) => parts.slice(-index - 1).join('/'));
  const uses = new Map<string, number>();
  for (const ending of paths.flatMap(endingsOf)) uses.set(ending, (uses.get(ending) ?? 0) + 1);

  const hints = new Map<string, string>();
  for (const path of paths) {
    if (uses.get(nameOf(path)) === 1) continue;
    const own = endingsOf(path).find((ending) => uses.get(ending) === 1) ?? path;
    hints.set(path, parentOf(own) || './');
  }
  return hints;
}
