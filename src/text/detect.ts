// Decides whether bytes are text, and in which encoding. The order of the rules is the documented one.
import { isAscii, isUtf8 } from 'node:buffer';
import type { EncodingSource } from '../api/data.ts';
import { isFullOfControls, isNoise } from './binary.ts';
import { countOf } from './count.ts';
import { isDamagedUtf8 } from './encoding/damaged-utf8.ts';
import { decodeDeclared, type Declaration } from './encoding/declared.ts';
import { ISO_2022_JP, decodeAs, hasUtf8Mark, type Decoded } from './encoding/decode.ts';
import { guessEncoding } from './encoding/guess.ts';
import { canonicalEncoding } from './encoding/names.ts';
import {
  isGarbled,
  isWide,
  markedEncoding,
  mayBeDeclaredWide,
  readUnmarkedWide,
  withByteOrder,
} from './encoding/wide.ts';

export interface Text extends Decoded {
  readonly encoding: string;
  readonly encodingSource: EncodingSource;
  readonly encodingDeclaredIn?: string;
  readonly encodingWarning?: string;
}

type Detection = Text | 'binary' | 'unknown-encoding';

/** What is known about bytes that do not tell their encoding. */
interface Hints {
  readonly fallbackEncoding: string | undefined;
  /** The strongest first. It is called only when it matters. */
  readonly declarations?: () => AsyncIterable<Declaration>;
}

/** Shorter than this, legacy text reads as Chinese in UTF-16 too often. */
const MIN_WIDE_BYTES_WITHOUT_ZERO = 12;
const TAIL_BYTES = 8192;
const SHIFT_TO_KANJI = Buffer.from('\x1b$');

async function readMarked(bytes: Buffer, encoding: string, signal: AbortSignal): Promise<Detection> {
  const decoded = await decodeAs(bytes, encoding, signal);
  const { text } = decoded;
  if (text.includes('\0') || isGarbled(decoded) || (await isFullOfControls(text, signal))) return 'binary';
  return { ...decoded, encoding, encodingSource: 'bom' };
}

async function readUtf8(bytes: Buffer, signal: AbortSignal): Promise<Detection> {
  const { text, bom, lossy } = await decodeAs(bytes, 'utf-8', signal);
  if (await isFullOfControls(text, signal)) return 'binary';
  return { text, bom, lossy, encoding: 'utf-8', encodingSource: bom ? 'bom' : 'content' };
}

async function readWide(bytes: Buffer, signal: AbortSignal): Promise<Text | undefined> {
  const wide = await readUnmarkedWide(bytes, signal);
  return wide && { ...wide, encodingSource: 'content' };
}

/** Gibberish can be a table of characters in a source file, which opens, or all that there is. */
function refuseGibberish(bytes: Buffer): Detection | undefined {
  const tail = bytes.subarray(-TAIL_BYTES).toString();
  // Text in an encoding that we lack still has spaces or lines. Random bytes have under 2%.
  if (countOf(/[ \n]/g, tail) < tail.length * 0.03) return 'binary';
  return countOf(/[^\0-\x7f]/g, tail) > tail.length * 0.6 ? 'unknown-encoding' : undefined;
}

/** The text in the first declared encoding that `isWanted` and that the bytes bear out. */
async function readDeclared(
  bytes: Buffer,
  hints: Hints,
  signal: AbortSignal,
  isWanted: (encoding: string) => boolean = () => true,
): Promise<Text | undefined> {
  for await (const { encoding, path } of hints.declarations?.() ?? []) {
    const decoded = isWanted(canonicalEncoding(encoding)) && (await decodeDeclared(bytes, encoding, signal));
    if (decoded) return { ...decoded, encodingSource: 'guessed', encodingDeclaredIn: path };
  }
  return undefined;
}

/** What looks binary can still be wide text that is too short, or too unusual, to be recognised. */
async function refuseUnlessDeclaredWide(
  bytes: Buffer,
  hints: Hints,
  signal: AbortSignal,
): Promise<Detection> {
  return ((await mayBeDeclaredWide(bytes)) && (await readDeclared(bytes, hints, signal, isWide))) || 'binary';
}

async function readGuessed(bytes: Buffer, encoding: string, signal: AbortSignal): Promise<Text> {
  return { ...(await decodeAs(bytes, encoding, signal)), encoding, encodingSource: 'guessed' };
}

/** For bytes without a zero or a mark that are not valid UTF-8. */
async function readInvalidUtf8(bytes: Buffer, hints: Hints, signal: AbortSignal): Promise<Detection> {
  // One line of Chinese, Japanese or Korean in UTF-16 may have no zero byte.
  const mayBeWide = bytes.length >= MIN_WIDE_BYTES_WITHOUT_ZERO && bytes.length % 2 === 0;
  const wide = mayBeWide ? await readWide(bytes, signal) : undefined;
  if (wide) return wide;
  if (await isNoise(bytes, signal)) return refuseUnlessDeclaredWide(bytes, hints, signal);
  if (await isDamagedUtf8(bytes, signal)) return readUtf8(bytes, signal);
  if (hints.fallbackEncoding !== undefined) return readGuessed(bytes, hints.fallbackEncoding, signal);
  const declared = await readDeclared(bytes, hints, signal);
  if (declared) return declared;
  const { encoding, isGibberish } = await guessEncoding(bytes);
  return (isGibberish && refuseGibberish(bytes)) || readGuessed(bytes, encoding, signal);
}

/** ISO-2022-JP is all ASCII, and so valid UTF-8. It takes both its shift into kanji and a word for it to be read so. */
async function readShifted(bytes: Buffer, hints: Hints, signal: AbortSignal): Promise<Text | undefined> {
  if (hints.fallbackEncoding !== ISO_2022_JP)
    return readDeclared(bytes, hints, signal, (encoding) => encoding === ISO_2022_JP);
  return readGuessed(bytes, ISO_2022_JP, signal);
}

export async function decodeRequested(bytes: Buffer, requested: string, signal: AbortSignal): Promise<Text> {
  const encoding = withByteOrder(requested, bytes);
  return { ...(await decodeAs(bytes, encoding, signal)), encoding, encodingSource: 'requested' };
}

export async function detect(bytes: Buffer, hints: Hints, signal: AbortSignal): Promise<Detection> {
  const marked = markedEncoding(bytes);
  if (marked) return readMarked(bytes, marked, signal);
  // Only UTF-16 and UTF-32 put zero bytes in text.
  if (bytes.includes(0))
    return (await readWide(bytes, signal)) ?? refuseUnlessDeclaredWide(bytes, hints, signal);
  if (!isUtf8(bytes) && !hasUtf8Mark(bytes)) return readInvalidUtf8(bytes, hints, signal);
  const isShifted = bytes.includes(SHIFT_TO_KANJI) && isAscii(bytes);
  return (isShifted && (await readShifted(bytes, hints, signal))) || readUtf8(bytes, signal);
}
