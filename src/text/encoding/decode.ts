// Bytes to text in a known encoding. UTF-8, UTF-16 and ISO-2022-JP are native; iconv-lite is loaded for the rest.
import { TextDecoder } from 'node:util';
import { isAscii, isUtf8 } from 'node:buffer';
import { invalidArgument } from '../../api/errors.ts';
import { loadIconv } from '../../packages/index.ts';
import { inSlices } from '../slices.ts';
import { decodeWhole, utf8Decoder, type StreamDecoder } from './pieces.ts';

export interface Decoded {
  readonly text: string;
  readonly bom: boolean;
  readonly lossy: boolean;
}

const REPLACEMENT = '\ufffd';
export const ISO_2022_JP = 'iso-2022-jp';
const NATIVE = ['utf-8', 'utf-16le', 'utf-16be'];
/** iconv-lite knows these, but they are not character encodings. It ignores punctuation in a name. */
const NOT_FOR_TEXT = /^(base64|hex|binary|constructor)$/;

/** iconv-lite lacks it. It is in every build of Node that has the whole of ICU, as the usual ones do. */
function iso2022Decoder(): StreamDecoder {
  const decoder = new TextDecoder(ISO_2022_JP);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export function isKnownEncoding(encoding: string): boolean {
  if (NATIVE.includes(encoding) || encoding === ISO_2022_JP) return true;
  const isForText = /^[\w .-]+$/.test(encoding) && !NOT_FOR_TEXT.test(encoding.replace(/[_ .-]/g, ''));
  return isForText && loadIconv().encodingExists(encoding);
}

export function checkEncoding(encoding: string): void {
  if (isKnownEncoding(encoding)) return;
  throw invalidArgument(
    `${JSON.stringify(encoding)} is not a known encoding. Try utf-8, windows-1252 or shift_jis`,
  );
}

export const hasUtf8Mark = (bytes: Buffer): boolean =>
  bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;

function withoutMark(text: string, lossy: boolean): Decoded {
  const bom = text.startsWith('\ufeff');
  return { text: bom ? text.slice(1) : text, bom, lossy };
}

async function decodeUtf8(bytes: Buffer, signal?: AbortSignal): Promise<Decoded> {
  // Latin-1 reads ASCII the same, several times faster.
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), bom: false, lossy: false };
  // Left in, the mark alone would double the memory that a Western text takes.
  const bom = hasUtf8Mark(bytes);
  const text = await decodeWhole(utf8Decoder(), bytes.subarray(bom ? 3 : 0), signal);
  return { text, bom, lossy: !isUtf8(bytes) };
}

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): Decoded {
  const whole = bytes.subarray(0, bytes.length & ~1);
  const units = (isBigEndian ? Buffer.from(whole).swap16() : whole).toString('utf16le');
  const rest = whole.length < bytes.length ? REPLACEMENT : '';
  const isWellFormed = units.isWellFormed();
  return withoutMark((isWellFormed ? units : units.toWellFormed()) + rest, rest !== '' || !isWellFormed);
}

/** Some encodings can represent U+FFFD itself. Then nothing was lost if the text gives the same bytes again. */
async function roundTrips(
  text: string,
  bytes: Buffer,
  encoding: string,
  signal?: AbortSignal,
): Promise<boolean> {
  if (!/^(utf|gb18030)/.test(encoding)) return false;
  const encoder = loadIconv().getEncoder(encoding, { addBOM: false });
  let same = 0;
  const compare = (part: Buffer = Buffer.alloc(0)): void => {
    same = part.equals(bytes.subarray(same, same + part.length)) ? same + part.length : Infinity;
  };
  await inSlices(text.length, (start, end) => compare(encoder.write(text.slice(start, end))), signal);
  compare(encoder.end());
  return same === bytes.length;
}

async function decodeOther(bytes: Buffer, encoding: string, signal?: AbortSignal): Promise<Decoded> {
  // iconv-lite drops the stump of a last UTF-32 unit.
  const stump = encoding.startsWith('utf-32') ? bytes.length % 4 : 0;
  const whole = bytes.subarray(0, bytes.length - stump);
  const decoder =
    encoding === ISO_2022_JP ? iso2022Decoder() : loadIconv().getDecoder(encoding, { stripBOM: false });
  const text = await decodeWhole(decoder, whole, signal);
  if (stump > 0 || !text.isWellFormed())
    return withoutMark(text.toWellFormed() + (stump > 0 ? REPLACEMENT : ''), true);
  return withoutMark(text, text.includes(REPLACEMENT) && !(await roundTrips(text, whole, encoding, signal)));
}

export function decodeAs(bytes: Buffer, encoding: string, signal?: AbortSignal): Promise<Decoded> {
  if (encoding === 'utf-8') return decodeUtf8(bytes, signal);
  if (NATIVE.includes(encoding)) return Promise.resolve(decodeUtf16(bytes, encoding === 'utf-16be'));
  return decodeOther(bytes, encoding, signal);
}
