// What each liberty of a query costs. The file that explains the query most cheaply comes first, and a name typed in
// full costs nothing. `npm run bench:ranking -- DIR` shows what a change here does.
import { CODE, IN_EXTENSION, SEPARATOR, STARTS_PART, STARTS_WORD, wordOf, type Name } from './letters.ts';

export const COST = {
  /** Not starting at the first character of a name, and starting inside a word. */
  lateStart: 2,
  insideWord: 12,
  /** Each whole word of a name that is left out before, between and after the matched letters. */
  wordBefore: 5,
  wordBetween: 6,
  wordAfter: 3,
  /** Leaving a word unfinished, to go on further along or to stop. */
  unfinishedInside: 1,
  unfinishedAtEnd: 4,
  /** Each letter after the last matched one, and the extension as a whole. */
  letterAfter: 0.25,
  extension: 1,

  /** Going on at the start of a later word, or where digits and letters meet inside one. */
  jumpToWord: 3,
  jumpToPart: 9,
  /** One who types a separator has usually typed the word before it in full. */
  jumpToSeparator: 8,
  /** From inside the name and without the dot, or `map` would be a good match for `main.pbs`. */
  jumpToExtension: 15,
  /** Leaving out one letter, and leaving out more to land inside a word. */
  droppedLetter: 10,
  scattered: 26,
  /** On top of any of these when the query is a folder's whole name, which is then what it most likely means. */
  gapDespiteFolder: 20,

  /** A folder that the query runs through, by what is typed after its letters. */
  folderThenSlash: 0,
  folderThenSpace: 4,
  folderThenLetters: 16,
  /** A folder between two matched parts of the path. */
  folderBetween: 3,
  /** All of the query is in the folders, and each folder that comes after it. */
  noName: 4,
  folderAfter: 0.0625,
  /** A typed space where the name goes straight on. */
  spaceInsideWord: 10,
  wordsOutOfOrder: 8,

  swappedLetters: 22,
  neighbouringKey: 24,
  wrongKey: 30,
  extraLetter: 30,

  /** An ignored file. It outweighs only `otherLook`, so a build's copy comes after its source. */
  ignored: 2 ** -5,
  /** Another case or accent than the typed one. Too little to outweigh anything else, so it only breaks ties. */
  otherLook: 2 ** -14,
};

/** No match with a typing error is this cheap, so after such a match none is looked for. */
export const MAX_COST_OF_GOOD_FIT = COST.swappedLetters - COST.otherLook;
/** What a match with a typing error may cost in all. Beyond it there are only coincidences. */
export const MAX_COST_WITH_TYPO = 56;

/** Lets every match through, and still keeps out `Infinity`, which stands for no match. */
export const NO_CEILING = Number.MAX_VALUE;

const endsWord = (letters: Int32Array, at: number): boolean =>
  ((letters[at + 1] as number) & (SEPARATOR | STARTS_WORD)) !== 0;

/** `looseness` is added for a dropped or scattered letter. */
export function costToStartAt(letter: number, column: number, looseness: number): number {
  if (column === 0) return 0;
  const before = wordOf(letter) * COST.wordBefore + COST.lateStart;
  if (letter & (STARTS_WORD | SEPARATOR)) return before;
  const inside = before + (letter & STARTS_PART ? COST.jumpToPart : COST.insideWord);
  return column === 1 ? Math.min(inside, COST.droppedLetter + looseness) : inside;
}

/** The first half of a jump. It takes off the words so far, so that the second half can add those in between. */
export function costToJumpFrom(letters: Int32Array, at: number): number {
  const letter = letters[at] as number;
  const isClean = letter & SEPARATOR || endsWord(letters, at);
  return (isClean ? 0 : COST.unfinishedInside) - wordOf(letter) * COST.wordBetween;
}

export function costToJumpTo(letter: number, looseness: number): number {
  const words = wordOf(letter) * COST.wordBetween;
  if (letter & STARTS_WORD)
    return words - COST.wordBetween + (letter & IN_EXTENSION ? COST.jumpToExtension : COST.jumpToWord);
  if (letter & SEPARATOR) return words + COST.jumpToSeparator;
  return words + (letter & STARTS_PART ? COST.jumpToPart : COST.scattered + looseness);
}

export function costToStopAt({ letters, end }: Name, at: number): number {
  if (at === end - 1) return 0;
  const cost = COST.extension + (endsWord(letters, at) ? 0 : COST.unfinishedAtEnd);
  let last = end - 1;
  while ((letters[last] as number) & IN_EXTENSION) last--;
  if (at >= last) return cost;
  const words = wordOf(letters[last] as number) - wordOf(letters[at] as number);
  return cost + words * COST.wordAfter + (last - at) * COST.letterAfter;
}

const KEYBOARD = ['1234567890-', 'qwertyuiop', 'asdfghjkl', 'zxcvbnm,.'];
const KEYS = new Map(
  KEYBOARD.flatMap((keys, row) =>
    Array.from(keys, (key, column) => [key.charCodeAt(0), { row, column: column + row / 2 }] as const),
  ),
);

export function costOfWrongKey(typed: number, meant: number): number {
  const a = KEYS.get(typed & CODE);
  const b = KEYS.get(meant & CODE);
  const isNear = a && b && Math.abs(a.row - b.row) <= 1 && Math.abs(a.column - b.column) <= 1;
  return isNear ? COST.neighbouringKey : COST.wrongKey;
}
