// The usual case of detect.ts, for the disk's workers: valid UTF-8 that needs no hint, no library and no pause.
import { isAscii, isUtf8 } from 'node:buffer';
import { mayBeFullOfControls } from './binary.ts';

const ESCAPE = 0x1b;

export interface PlainText {
  readonly text: string;
  readonly bom: boolean;
}

/** What `detect` gives for `bytes`, whatever its hints are. `undefined` means that only `detect` can tell. */
export function decodePlain(bytes: Buffer): PlainText | undefined {
  const isAllAscii = isAscii(bytes);
  // ISO-2022-JP is all ASCII, and has escapes.
  if (bytes.includes(0) || (isAllAscii ? bytes.includes(ESCAPE) : !isUtf8(bytes))) return undefined;
  const bom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = bytes.toString(isAllAscii ? 'latin1' : 'utf8', bom ? 3 : 0);
  return mayBeFullOfControls(text) ? undefined : { text, bom };
}

/** The bytes that `decodePlain` was given: all of them, or at least the first `length`. */
export const encodePlain = ({ text, bom }: PlainText, length = text.length): Buffer =>
  // One more unit, for a surrogate pair that lies across the cut.
  Buffer.from((bom ? '\ufeff' : '') + text.slice(0, length + 1));
