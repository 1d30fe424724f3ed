// Counts what gives a wrong legacy encoding away to a reader. Letter statistics miss it in a short text.
import { countOf } from '../count.ts';
import { LATIN_ALPHABETS } from './alphabets.ts';
import { countCjk } from './everyday-cjk.ts';

const ALPHABETS = String.raw`[\u0370-\u06ff\u0e00-\u0e7f]`;
const SYMBOL = String.raw`(?![\0-\x7f´°€™®©²³])[\p{S}\p{No}§¶†‡‰]`;

const SIGNS = Object.entries({
  // No character at all.
  '[\\x80-\\x9f\\ufffd\\p{Co}]': 2,
  // Two alphabets in one word.
  [`[a-zA-Z](?=${ALPHABETS})\\p{L}|(?=\\p{L})${ALPHABETS}[a-zA-Z]`]: 1,
  // One ideograph inside a Latin word.
  '[a-zA-Z][\\u3400-\\ud7a3](?![^\\0-\\x7f])|(?<![^\\0-\\x7f])[\\u3400-\\ud7a3][a-z]': 1,
  // A capital in the middle of a word.
  '\\p{Ll}(?![A-Z])\\p{Lu}|(?![a-zµß])\\p{Ll}[A-Z]|\\p{Lu}(?![A-Z])\\p{Lu}\\p{Ll}': 1,
  // A symbol, or a piece of a box, that touches a letter.
  [`(?<=\\p{L})${SYMBOL}|${SYMBOL}(?=\\p{L})`]: 0.7,
  // Punctuation between two letters.
  '(?<=\\p{sc=Latn})[‚„“”«»‹›¡¿•°€™®©²³](?=\\p{sc=Latn})': 1,
  // An accent with nothing to sit on.
  '(?<![\\p{L}\\p{M}])\\p{M}': 1,
  // Another alphabet read as Latin is all accents.
  '(?<=[\\xc0-\\u024f]{3})[\\xc0-\\u024f]': 1,
  // A drawn line read as letters.
  '(?![\\0-\\x7f])([\\p{Lu}\\p{Ll}\\p{Lo}])(?=\\1\\1)': 1.5,
  // Half-width kana take one byte each, so any bytes encode them.
  '[\\uff61-\\uff9f]': 0.2,
}).map(([source, weight]) => ({ pattern: new RegExp(source, 'gu'), weight }));

const LETTER = new RegExp(`${ALPHABETS}|[\\u2500-\\u25a0]`, 'gu');
const WORD = new RegExp(`${ALPHABETS}{2}|[\\u2500-\\u25a0]{2}`, 'u');

/** Less than a whole sign, because names and loan words have them too. */
const FOREIGN_LETTER = 0.5;
/** They are to settle a short text. A long one with many is a table of letters, or of people from everywhere. */
const MAX_FOREIGN_LETTERS = 3;
/** A table of translations changes its language with each line, cell or string. */
const PHRASE = /[^\n,;|"]+/g;

/** The Latin letters of each phrase that are left over by the language that has most of them. */
function countForeignLetters(text: string): number {
  let count = 0;
  for (const [phrase] of text.replaceAll('İ', 'ı').toLowerCase().matchAll(PHRASE)) {
    const letters = phrase.match(/(?!÷)[\xdf-\u024f]/g);
    if (!letters) continue;
    count += Math.min(
      ...LATIN_ALPHABETS.map((alphabet) => letters.filter((letter) => !alphabet.has(letter)).length),
    );
    if (count >= MAX_FOREIGN_LETTERS) return MAX_FOREIGN_LETTERS;
  }
  return count;
}

export async function countMisreadings(text: string): Promise<number> {
  const signs = SIGNS.reduce((sum, { pattern, weight }) => sum + weight * countOf(pattern, text), 0);
  // An alphabet that never forms a word, or pieces that never form a box, stand for symbols such as ©.
  const strays = WORD.test(text) ? 0 : countOf(LETTER, text);
  return signs + strays + FOREIGN_LETTER * countForeignLetters(text) + (await countCjk(text)).rare;
}
