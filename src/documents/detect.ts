// Decides whether bytes are text, and in which encoding. The order of the rules is the documented one.
import type { EncodingSource } from '../api/data.ts';
import { decodeAs, decodeUtf8, type Decoded } from './decode.ts';
import { guessEncoding } from './guess.ts';
import { asciiCount, hasControlsOver, isLightlyDamaged, readsAsText } from './looks-like.ts';

export interface Text extends Decoded {
  readonly encoding: string;
  readonly encodingSource: EncodingSource;
}

export type Detection = Text | 'binary' | 'unknown-encoding';

/** UTF-32LE comes first, because its mark begins with that of UTF-16LE. */
const WIDE_MARKS = Object.entries({
  'utf-32le': Buffer.of(0xff, 0xfe, 0, 0),
  'utf-32be': Buffer.of(0, 0, 0xfe, 0xff),
  'utf-16le': Buffer.of(0xff, 0xfe),
  'utf-16be': Buffer.of(0xfe, 0xff),
});

/** Being valid Unicode is strong evidence of text, so it takes many controls to outweigh it. */
const UNICODE_CONTROLS = 0.3;
/** Any bytes are valid in some legacy encoding. Random ones are 9% controls. */
const LEGACY_CONTROLS = 0.02;
const PROBE_BYTES = 4096;

function markedEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] !== 0xff && bytes[0] !== 0xfe && bytes[0] !== 0) return undefined;
  return WIDE_MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length)))?.[0];
}

async function readMarked(bytes: Buffer, encoding: string): Promise<Detection> {
  const decoded = await decodeAs(bytes, encoding);
  if (decoded.text.includes('\0') || hasControlsOver(UNICODE_CONTROLS, decoded.text)) return 'binary';
  return { ...decoded, encoding, encodingSource: 'bom' };
}

/** Only UTF-16 and UTF-32 put zero bytes in text. The start of the file rules most binaries out cheaply. */
async function readUnmarkedWide(bytes: Buffer): Promise<Detection> {
  const probe = bytes.subarray(0, PROBE_BYTES);
  const hasZeroPairs = probe.includes('\0\0') && bytes.length % 4 === 0;
  const encodings = ['utf-16le', 'utf-16be', ...(hasZeroPairs ? ['utf-32le', 'utf-32be'] : [])];
  let best: { encoding: string; ascii: number } | undefined;
  for (const encoding of encodings) {
    const { text } = await decodeAs(probe, encoding);
    const ascii = asciiCount(text);
    if (ascii > (best?.ascii ?? -1) && readsAsText(text)) best = { encoding, ascii };
  }
  if (!best) return 'binary';
  const decoded = await decodeAs(bytes, best.encoding);
  return readsAsText(decoded.text)
    ? { ...decoded, encoding: best.encoding, encodingSource: 'content' }
    : 'binary';
}

export async function decodeRequested(bytes: Buffer, requested: string): Promise<Text> {
  // "utf-16" and "utf-32" leave the byte order to the mark.
  const marked = markedEncoding(bytes);
  const hasOrder = !/^utf-(16|32)$/.test(requested);
  const encoding = hasOrder ? requested : marked?.startsWith(requested) ? marked : `${requested}le`;
  return { ...(await decodeAs(bytes, encoding)), encoding, encodingSource: 'requested' };
}

export async function detect(bytes: Buffer, fallbackEncoding: string | undefined): Promise<Detection> {
  const marked = markedEncoding(bytes);
  if (marked) return readMarked(bytes, marked);
  if (bytes.includes(0)) return readUnmarkedWide(bytes);

  const { text, bom, lossy } = decodeUtf8(bytes);
  if (hasControlsOver(lossy && !bom ? LEGACY_CONTROLS : UNICODE_CONTROLS, text)) return 'binary';
  if (bom || !lossy || isLightlyDamaged(text)) {
    return { text, bom, lossy, encoding: 'utf-8', encodingSource: bom ? 'bom' : 'content' };
  }

  const encoding = fallbackEncoding ?? (await guessEncoding(bytes));
  if (encoding === undefined) return 'unknown-encoding';
  return { ...(await decodeAs(bytes, encoding)), encoding, encodingSource: 'guessed' };
}
