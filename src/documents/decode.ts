// Bytes to text in a known encoding. UTF-8 and UTF-16 are native; iconv-lite is loaded for the rest.
import { isAscii, isUtf8 } from 'node:buffer';
import { invalidArgument } from '../api/errors.ts';
import { lazy } from '../async/lazy.ts';

export interface Decoded {
  readonly text: string;
  readonly bom: boolean;
  readonly lossy: boolean;
}

const REPLACEMENT = '\ufffd';
const NATIVE = ['utf-8', 'utf-16le', 'utf-16be'];
/** iconv-lite knows these, but they are not character encodings. */
const NOT_FOR_TEXT = /base\W*64|hex|binary|^_|constructor|proto/;

const iconv = lazy(async () => (await import('iconv-lite')).default);

export async function checkEncoding(encoding: string): Promise<void> {
  if (NATIVE.includes(encoding)) return;
  if (!NOT_FOR_TEXT.test(encoding) && (await iconv()).encodingExists(encoding)) return;
  throw invalidArgument(
    `${JSON.stringify(encoding)} is not a known encoding. Try utf-8, windows-1252 or shift_jis`,
  );
}

function withoutMark(text: string, lossy: boolean): Decoded {
  const bom = text.startsWith('\ufeff');
  return { text: bom ? text.slice(1) : text, bom, lossy };
}

/** Latin-1 reads ASCII the same, several times faster. */
export const decodeUtf8 = (bytes: Buffer): Decoded =>
  isAscii(bytes)
    ? withoutMark(bytes.toString('latin1'), false)
    : withoutMark(bytes.toString(), !isUtf8(bytes));

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): Decoded {
  const whole = bytes.subarray(0, bytes.length & ~1);
  const units = (isBigEndian ? Buffer.from(whole).swap16() : whole).toString('utf16le');
  const rest = whole.length < bytes.length ? REPLACEMENT : '';
  return withoutMark(units.toWellFormed() + rest, rest !== '' || !units.isWellFormed());
}

export async function decodeAs(bytes: Buffer, encoding: string): Promise<Decoded> {
  if (encoding === 'utf-8') return decodeUtf8(bytes);
  if (NATIVE.includes(encoding)) return decodeUtf16(bytes, encoding === 'utf-16be');
  const library = await iconv();
  const text = library.decode(bytes, encoding, { stripBOM: false });
  // Some encodings can spell U+FFFD itself. And iconv-lite drops the stump of a last UTF-32 unit.
  const hasStump = encoding.startsWith('utf-32') && bytes.length % 4 !== 0;
  const isDamaged =
    text.includes(REPLACEMENT) && !library.encode(text, encoding, { addBOM: false }).equals(bytes);
  const canSpellIt = /^(utf|gb18030)/.test(encoding);
  const lossy = hasStump || !text.isWellFormed() || (canSpellIt ? isDamaged : text.includes(REPLACEMENT));
  return withoutMark(
    text.toWellFormed() + (hasStump && !text.endsWith(REPLACEMENT) ? REPLACEMENT : ''),
    lossy,
  );
}
