// Most pairs of bytes encode some Chinese character or Korean syllable. Few encode one that is in daily use.
import { lazy } from '../../async/lazy.ts';
import { decodeAs } from './decode.ts';

/** Each national standard puts its everyday characters in one range of lead bytes. */
const FIRST_LEVELS = [
  { encoding: 'gbk', leads: [0xb0, 0xd7], firstTrail: 0xa1 },
  { encoding: 'big5', leads: [0xa4, 0xc5], firstTrail: 0x40 },
  { encoding: 'euc-jp', leads: [0xb0, 0xcf], firstTrail: 0xa1 },
  { encoding: 'euc-kr', leads: [0xb0, 0xc8], firstTrail: 0xa1 },
] as const;

const CJK = /[\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff\u{20000}-\u{3ffff}]/gu;

const everyday = lazy(async () => {
  let characters = '';
  for (const { encoding, leads, firstTrail } of FIRST_LEVELS) {
    const pairs: number[] = [];
    for (let lead: number = leads[0]; lead <= leads[1]; lead++) {
      for (let trail: number = firstTrail; trail < 0xff; trail++) {
        if (trail < 0x7f || trail > 0xa0) pairs.push(lead, trail);
      }
    }
    characters += (await decodeAs(Buffer.from(pairs), encoding)).text;
  }
  return new Set(characters);
});

/** Counts the Chinese characters and Korean syllables of `text`. */
export async function countCjk(text: string): Promise<{ common: number; rare: number }> {
  const found = text.match(CJK);
  if (!found) return { common: 0, rare: 0 };
  const known = await everyday();
  const common = found.filter((character) => known.has(character)).length;
  return { common, rare: found.length - common };
}
