// What reaches the terminal. Names come from the project, so none of them may act as a control sequence.
import { once } from 'node:events';
import { abridged } from '../api/errors.ts';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** Controls, stray bytes, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const FLUSH_UNITS = 65_536;

const unicodeEscape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

function escapeOne(character: string): string {
  const code = character.charCodeAt(0);
  const byte = code >= 0xdc80 && code <= 0xdcff ? code - 0xdc00 : code < 0x80 ? code : undefined;
  const escaped = byte === undefined ? unicodeEscape(character) : `\\x${byte.toString(16).padStart(2, '0')}`;
  return SHORT_ESCAPES[character] ?? escaped;
}

export const escapeName = (name: string): string => name.replace(UNSAFE, escapeOne);

/** A pipe gets the text as it is. A terminal gets its tabs and line ends, and every other control escaped. */
export const escapeText = (text: string): string =>
  process.stdout.isTTY
    ? text.replace(UNSAFE, (character, at: number) =>
        '\t\n'.includes(character) || text.startsWith('\r\n', at) ? character : escapeOne(character),
      )
    : text;

const hasColour = process.stdout.isTTY && process.stdout.hasColors();

export const paint = (style: keyof typeof STYLES, text: string): string =>
  hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;

export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export async function writeLines(lines: Iterable<string>): Promise<void> {
  let buffered = '';
  for (const line of lines) {
    buffered += `${line}\n`;
    if (buffered.length < FLUSH_UNITS) continue;
    await write(buffered);
    buffered = '';
  }
  await write(buffered);
}

/** JSON.stringify leaves DEL, the C1 controls and the reordering marks raw. */
export function writeJson(value: unknown): Promise<void> {
  let json: string;
  try {
    json = JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined);
  } catch (cause) {
    throw new Error('the result is too deep or too large for JSON. For a tree, --depth cuts it', { cause });
  }
  return writeLines([
    json.replace(UNSAFE, (character) => (character === '\n' ? character : unicodeEscape(character))),
  ]);
}

export const CUT_SHORT = 'there are more results. --limit sets how many are shown';

/** One plain line on standard error. */
export function warn(message: string): void {
  process.stderr.write(`prometeu-vfs: ${escapeName(abridged(message))}\n`);
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
