// The evidence that content is not text, where no NUL gives it away.
import { countInWhole, countOf } from './count.ts';
import { inPieces, utf8Decoder } from './encoding/pieces.ts';

/** Control characters that text has no use for. Bell, backspace, form feed, shifts and escape turn up in logs. */
// eslint-disable-next-line no-control-regex
export const ODD_CONTROLS = /[\0-\x06\x10-\x1a\x1c-\x1f]/g;

/** Any bytes are valid in some legacy encoding, so few controls outweigh that. Random bytes are 8% controls. */
const LEGACY_CONTROLS = 0.02;
const FEW_BYTES = 20;
const WINDOW_UNITS = 256;
const WINDOW_CONTROLS = 10;
const WINDOW_DAMAGE = 64;
/** Erased memory and white pixels. It is a letter in some code pages, but no word repeats it so often. */
const FILLER = Buffer.alloc(32, 0xff);

/** Spread over the whole text by the golden ratio, so that no regular layout hides between them. */
const PROBES = Array.from({ length: 128 }, (_, index) => (index * 0.618_033_988_75) % 1);
const IS_ODD = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code).search(ODD_CONTROLS) === 0);

/** Being valid Unicode is strong evidence of text, so it takes many controls to outweigh it. */
const UNICODE_CONTROLS = 0.3;

/** Ordinary text is spared the count: that many controls would miss every probe once in 10^19 files. */
export const mayBeFullOfControls = (text: string): boolean =>
  PROBES.some((place) => IS_ODD[text.charCodeAt(Math.floor(place * text.length))]);

export const isFullOfControls = async (text: string, signal: AbortSignal): Promise<boolean> =>
  mayBeFullOfControls(text) && hasControlsOver(UNICODE_CONTROLS, text, signal);

/** DOS ends a file with this mark, and CP/M pads its last block with it. */
const countEndMarks = (tail: string): number => /\x1a*$/.exec(tail)?.[0].length ?? 0; // eslint-disable-line no-control-regex
const BLOCK = 128;

/** One control alone counts only in a few bytes. */
const areOver = (share: number, controls: number, length: number): boolean =>
  controls > length * share && (controls > 1 || length < FEW_BYTES);

/** Whether over `share` of `text` is odd control characters. */
export async function hasControlsOver(share: number, text: string, signal: AbortSignal): Promise<boolean> {
  const controls = await countInWhole(ODD_CONTROLS, text, signal);
  return areOver(share, controls - countEndMarks(text.slice(-BLOCK)), text.length);
}

/** Packed data after a long text head is too small a share of the file to show in its totals. */
function hasStretchOfNoise(text: string): boolean {
  for (let at = 0; ; at += WINDOW_UNITS) {
    ODD_CONTROLS.lastIndex = at;
    if (!ODD_CONTROLS.test(text)) return false;
    at = ODD_CONTROLS.lastIndex - 1;
    const window = text.slice(at, at + WINDOW_UNITS);
    if (countOf(ODD_CONTROLS, window) >= WINDOW_CONTROLS && countOf(/\ufffd/g, window) >= WINDOW_DAMAGE)
      return true;
  }
}

/** For `bytes` that are not valid UTF-8. They are read as that all the same. */
export async function isNoise(bytes: Buffer, signal: AbortSignal): Promise<boolean> {
  if (bytes.includes(FILLER)) return true;
  const seen = {
    length: 0,
    controls: -countEndMarks(bytes.subarray(-BLOCK).toString('latin1')),
    noise: false,
  };
  const look = (piece: string): void => {
    seen.length += piece.length;
    seen.controls += countOf(ODD_CONTROLS, piece);
    seen.noise ||= hasStretchOfNoise(piece);
  };
  await inPieces(utf8Decoder(), bytes, look, signal);
  return seen.noise || areOver(LEGACY_CONTROLS, seen.controls, seen.length);
}
