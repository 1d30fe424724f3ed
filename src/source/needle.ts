// Rules files out of a search on their bytes alone. It never rules out one whose text could match.
import { isAscii } from 'node:buffer';
import type { Needle } from './port.ts';

/** No UTF-16 or UTF-32 text has this many zero bytes in a row. */
const ZEROS = Buffer.alloc(8);
const WORK_TO_SPARE = 4096;
const LOWER = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte,
);

/** Horspool's search. A regular expression would need the bytes as a string, which costs several times more. */
function finderIgnoringCase(fragment: string): (bytes: Buffer) => boolean {
  const wanted = Buffer.from(fragment.toLowerCase().slice(0, 255), 'latin1');
  const last = wanted.length - 1;
  const skips = LOWER.map((lower) => (last === 0 ? 1 : last - wanted.lastIndexOf(lower, last - 1)));
  return (bytes) => {
    let budget = bytes.length;
    for (let end = last; end < bytes.length; end += skips[bytes[end] ?? 0] ?? 1) {
      let back = 0;
      while (back <= last && LOWER[bytes[end - back] ?? 0] === wanted[last - back]) back++;
      // Long runs of one byte would make this quadratic, and "may match" is always a safe answer.
      if (back > last || (budget -= back) < -WORK_TO_SPARE) return true;
    }
    return false;
  };
}

export function needleTest({ fragment, ignoreCase, needsNonAscii }: Needle): (bytes: Buffer) => boolean {
  const hasFragment =
    ignoreCase && /[a-z]/i.test(fragment)
      ? finderIgnoringCase(fragment)
      : (bytes: Buffer): boolean => bytes.includes(fragment, 0, 'latin1');
  return (bytes) => {
    // With a zero byte it is binary, or wide text, which spells the fragment differently.
    if (bytes.includes(0)) return !bytes.includes(ZEROS);
    return !(needsNonAscii && isAscii(bytes)) && hasFragment(bytes);
  };
}
