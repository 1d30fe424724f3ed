// Tells UTF-8 with a few bad bytes from legacy text, which is valid UTF-8 only here and there, by accident.
import { inSlices } from '../slices.ts';
import { inPieces, utf8Decoder } from './pieces.ts';

/** With fewer intact characters than this, an accident is likely enough to look at which ones they are. */
const FEW = 8;
/** Accidents fall anywhere in Unicode. People mostly write Latin letters, punctuation and emoji, or whole words. */
const LIKELY =
  /[\xa0-\u01b0\u1ea0-\u1ef9\u2010-\u27bf]|[\ud83c-\ud83e][^]|(?<=[a-z])[\u0300-\u0328]|[\u0370-\u1fff]{3,}|[\u3000-\u9fff\uac00-\ud7a3]{2,}/g;

/** A file cut inside a dash, a quote, a symbol or an emoji. Other stumps could be legacy letters. */
const endsInsideCharacter = (bytes: Buffer): boolean =>
  /(?:\xe2[\x80-\x9e]|\xf0\x9f[\x80-\xbf]?)$/.test(bytes.subarray(-3).toString('latin1'));

/** For `bytes` that are not valid UTF-8. */
export async function isDamagedUtf8(bytes: Buffer, signal: AbortSignal): Promise<boolean> {
  let damaged = 0;
  let intact = 0;
  const countUnits = (piece: string): void => {
    for (let at = 0; at < piece.length; at++) {
      const unit = piece.charCodeAt(at);
      if (unit === 0xfffd) damaged++;
      else if (unit > 0x7f) intact++;
    }
  };
  await inPieces(utf8Decoder(), bytes, countUnits, signal);
  // A U+FFFD that the file itself contains is an intact character.
  let literal = 0;
  const countLiteral = (start: number, end: number): void => {
    const slice = bytes.subarray(start, end + 2);
    for (let at = slice.indexOf('\ufffd'); at !== -1; at = slice.indexOf('\ufffd', at + 3)) literal++;
  };
  await inSlices(bytes.length, countLiteral, signal);
  damaged -= literal;
  intact += literal;

  if (intact === 0) return damaged === 1 && endsInsideCharacter(bytes);
  if (intact >= FEW && intact >= 2 * damaged) return true;
  if (intact < damaged) return false;
  let likely = literal;
  const countLikely = (piece: string): void => {
    for (const [found] of piece.matchAll(LIKELY)) likely += found.length;
  };
  await inPieces(utf8Decoder(), bytes, countLikely, signal);
  return likely >= damaged && likely > intact / 2;
}
