// A game lists the letters of its bitmap font in a row, such as "àáâãçéêíóôõú". Letter statistics take that for a word
// of Greek or Russian. So rows are kept from them, and count for the encoding in which they encode an alphabet.
import { lazy } from '../../async/lazy.ts';
import { countOf } from '../count.ts';
import { LATIN_ALPHABETS, OTHER_ALPHABETS, REGIONAL_ALPHABETS } from './alphabets.ts';
import { decodeAs } from './decode.ts';

/** Text with one byte in each character. */
type Bytes = string;

const LATIN_ENCODINGS = [
  ...['windows-1252', 'windows-1250', 'windows-1254', 'windows-1257', 'windows-1258'],
  ...['iso-8859-2', 'iso-8859-13', 'iso-8859-15', 'cp437', 'cp850', 'cp852', 'macintosh'],
];

/** Letters in a list, singly or in both cases, or else in one word, where ASCII letters may stand between them. */
const CANDIDATE =
  /(?<![\w\x80-\xff])[\x80-\xff]{1,2}(?:[^\w\n\x80-\xff]{1,4}[\x80-\xff]{1,2}(?![\w\x80-\xff])){2,}|[\x80-\xff](?:[a-zA-Z]{0,40}[\x80-\xff]){2,}/g;
/** The accented letters follow the plain ones, or are sorted in among them. */
const AFTER_ASCII = /(?:xyz|789)$/i;
const AMONG_ASCII = /fg.{0,4}h.{0,6}jk|m.{0,2}n.{0,4}o.{0,10}pq/i;
const PUNCTUATION = /[¡¿«»ªº°€£§©®‘’“”„–—…·\xa0]/;

/** An accent inside a plain word, and a word with no plain letter in it. */
const LATIN_WORD = /[a-zA-Z][\xa1-\xff]{1,2}[a-z]{2}|[a-z]{2}[\xa1-\xff]{1,2}[a-z]/g;
const OTHER_WORD = /[\x80-\xff]{4,}/g;

/** How many different letters it takes to rule out a word: of one language, of a region, or where the prose is Latin. */
const TOO_MANY_FOR_A_WORD = { language: 8, region: 14, amongLatinWords: 4 };
/** Fewer letters than this are in order by chance. Each further run of as many may start anew, as capitals do. */
const ORDERED_LETTERS = 8;
const MOST_OF_ALPHABET = 0.7;
const WHOLE_ALPHABET = 0.95;
/** So many bytes are the table of a whole code page, which is the same in all of them. */
const WHOLE_TABLE = 90;

const HIGH_BYTES = Buffer.from(Array.from({ length: 128 }, (_, index) => 0x80 + index));

/** What each byte from 0x80 means, in lower case. Punctuation, which any row may have, means nothing. */
async function tableOf(encoding: string): Promise<string[]> {
  const { text } = await decodeAs(HIGH_BYTES, encoding);
  // The capital of Turkish i has a dot, and stands in a row for the pair that ASCII lacks.
  return Array.from(text.replace('İ', 'ı'), (character) => character.toLowerCase().replace(PUNCTUATION, ''));
}

const latinTables = lazy(() => Promise.all(LATIN_ENCODINGS.map(tableOf)));

const highBytesOf = (row: Bytes): number[] =>
  Array.from(row, (byte) => byte.charCodeAt(0)).filter((byte) => byte >= 0x80);

const read = (bytes: readonly number[], table: readonly string[]): string[] =>
  bytes.map((byte) => table[byte - 0x80] ?? '').filter(Boolean);

function isInOrder(keys: readonly number[]): boolean {
  const descents = keys.filter((key, at) => key < (keys[at - 1] ?? 0)).length;
  return keys.length >= ORDERED_LETTERS * (descents + 1);
}

/** Sorted by their plain letter, or by their accent. */
function isSorted(letters: readonly string[]): boolean {
  const plain = letters
    .join('')
    .normalize('NFD')
    .replace(/[^a-z]/g, '');
  return /aeiou|^aaaa/.test(plain) || isInOrder([...Buffer.from(plain)]);
}

function isList(letters: readonly string[], isAmongLatinWords: boolean): boolean {
  const { size } = new Set(letters);
  const hasAll = (alphabet: ReadonlySet<string>): boolean => letters.every((letter) => alphabet.has(letter));
  const { language, region, amongLatinWords } = TOO_MANY_FOR_A_WORD;
  if (size >= (isAmongLatinWords ? amongLatinWords : region) && REGIONAL_ALPHABETS.some(hasAll)) return true;
  const enough = (alphabet: ReadonlySet<string>): number =>
    Math.min(language, alphabet.size * MOST_OF_ALPHABET);
  return size >= 3 && LATIN_ALPHABETS.some((alphabet) => size >= enough(alphabet) && hasAll(alphabet));
}

/** The different bytes of the rows in `sample`, and `sample` without the rows. */
export async function separateRows(sample: Buffer): Promise<{ rows: number[]; prose: Buffer }> {
  const tables = await latinTables();
  const text = sample.toString('latin1');
  const isAmongLatinWords = countOf(LATIN_WORD, text) >= Math.max(1, countOf(OTHER_WORD, text));

  function isRow(row: Bytes, at: number): boolean {
    const bytes = highBytesOf(row);
    // Words repeat their letters.
    if (new Set(bytes).size < bytes.length * 0.9) return false;
    const followsAscii = AFTER_ASCII.test(text.slice(Math.max(0, at - 3), at));
    if (followsAscii || AMONG_ASCII.test(row) || isInOrder(bytes)) return true;
    const readings = tables.map((table) => read(bytes, table));
    const isUnbroken = isAmongLatinWords && bytes.length === row.length;
    return isSorted(readings[0] ?? []) || readings.some((letters) => isList(letters, isUnbroken));
  }

  const rows = new Set<number>();
  const prose = text.replace(CANDIDATE, (row: Bytes, at: number) => {
    if (!isRow(row, at)) return row;
    for (const byte of highBytesOf(row)) rows.add(byte);
    return ' ';
  });
  return { rows: rows.size < WHOLE_TABLE ? [...rows] : [], prose: Buffer.from(prose, 'latin1') };
}

/** From 0 to 1: how well the bytes of `rows` encode one alphabet in `encoding`. */
export async function fitOfRows(rows: readonly number[], encoding: string): Promise<number> {
  const table = await tableOf(encoding);
  // The East Asian encodings take two bytes for a character.
  if (table.length !== HIGH_BYTES.length) return 0;
  const letters = [...new Set(read(rows, table))];
  const countIn = (alphabet: ReadonlySet<string>): number =>
    letters.filter((letter) => alphabet.has(letter)).length;
  // Any run of bytes encodes some of the letters of these, so only all of them count.
  if (OTHER_ALPHABETS.some((alphabet) => countIn(alphabet) >= alphabet.size * WHOLE_ALPHABET))
    return letters.filter((letter) => /\p{L}/u.test(letter)).length / letters.length;
  const fits = [...LATIN_ALPHABETS, ...REGIONAL_ALPHABETS].map((alphabet) => {
    const shared = countIn(alphabet);
    return shared === 0 ? 0 : (shared / letters.length) ** 2 * (0.6 + (0.4 * shared) / alphabet.size);
  });
  return Math.max(...fits);
}
