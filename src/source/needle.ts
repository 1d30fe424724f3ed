// Rules files out of a search on their bytes alone. It never rules out one whose text could match.
// A needle lists strings that the decoded text of any match must contain. Whether they also appear in the bytes depends
// on the encoding, so each file is first put in an encoding class, which is much cheaper than detecting its encoding.
import { isAscii, isUtf8 } from 'node:buffer';
import { byteFinder } from './byte-finder.ts';
import type { Needle } from './port.ts';

/**
 * - `ascii`: the bytes are the text.
 * - `utf-8`: each ASCII character that a search can find is that byte.
 * - `legacy`: that is sure only of digits, `_` and most letters.
 * - `opaque`: the bytes say nothing, so the file has to be decoded.
 * - `binary`: there is no text.
 */
export type EncodingClass = 'ascii' | 'utf-8' | 'legacy' | 'opaque' | 'binary';

type Rows = NonNullable<Needle['required']>;

/** No UTF-16 or UTF-32 text has this many zero bytes in a row. */
const ZEROS = Buffer.alloc(8);
const ESCAPE = 0x1b;
/** ISO-2022-JP changes its character set with these. */
const SHIFTS = ['\x1b$', '\x1b('];
/** All that equal an ASCII character once composed or folded: long s, Kelvin, Greek question mark and varia. */
const LOOKALIKES = ['\u017f', '\u212a', '\u037e', '\u1fef'].map((character) => Buffer.from(character));
/**
 * ASCII characters that a legacy file may store as other bytes: those with lookalikes, and punctuation in ARMSCII-8.
 */
const UNSURE = { exact: /[\WK]/, ignoringCase: /[\Wks]/i };
/**
 * Detection judges by the end of a file whether its encoding is unknown. A search must report such a file, not rule it
 * out.
 */
const TAIL_BYTES = 8192;

function endsMostlyInAscii(bytes: Buffer): boolean {
  const tail = bytes.subarray(-TAIL_BYTES).toString();
  return tail.replace(/[\0-\x7f]+/g, '').length < tail.length / 2;
}

export function encodingClassOf(bytes: Buffer): EncodingClass {
  if (bytes.includes(0)) return bytes.includes(ZEROS) ? 'binary' : 'opaque';
  if (bytes.includes(ESCAPE) && SHIFTS.some((shift) => bytes.includes(shift))) return 'opaque';
  if (isAscii(bytes)) return 'ascii';
  if (!isUtf8(bytes)) return endsMostlyInAscii(bytes) ? 'legacy' : 'opaque';
  return LOOKALIKES.some((lookalike) => bytes.includes(lookalike)) ? 'legacy' : 'utf-8';
}

/** The longest part of `fragment` that every encoding without zero bytes writes as ASCII does. */
export const surestPart = (fragment: string, ignoreCase: boolean): string =>
  fragment
    .split(ignoreCase ? UNSURE.ignoringCase : UNSURE.exact)
    .reduce((longest, part) => (part.length > longest.length ? part : longest));

/**
 * The ASCII strings that the bytes of a matching file must contain, as rows of alternatives: at least one string of
 * every row. With no rows every file may match, and with an empty row none can.
 */
export function requiredBytes(needle: Needle, encodingClass: EncodingClass): Rows {
  const {
    fragment,
    ignoreCase,
    needsNonAscii,
    required = [[fragment]],
    beyondAscii = needsNonAscii,
  } = needle;
  if (encodingClass === 'opaque') return [];
  if (encodingClass === 'binary' || (encodingClass === 'ascii' && beyondAscii)) return [[]];
  const rows =
    encodingClass === 'legacy'
      ? required.map((row) => row.map((text) => surestPart(text, ignoreCase)))
      : required;
  return rows.filter((row) => !row.includes(''));
}

/** Says whether a file with these bytes may match. */
export function needleTest(needle: Needle): (bytes: Buffer) => boolean {
  const finders: Partial<Record<EncodingClass, ((bytes: Buffer) => boolean)[][]>> = {};
  return (bytes) => {
    if (bytes.length > (needle.maxBytes ?? Infinity)) return true;
    const encodingClass = encodingClassOf(bytes);
    const rows = (finders[encodingClass] ??= requiredBytes(needle, encodingClass).map((row) =>
      row.map((text) => byteFinder(text, needle.ignoreCase)),
    ));
    return rows.every((row) => row.some((isIn) => isIn(bytes)));
  };
}
