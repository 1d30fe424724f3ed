// Git's wildcards, over strings that hold one byte in each character. No pattern makes the matcher backtrack
// exponentially, which a translation into a regular expression would.

/** `*`: any run of bytes but `/`. */
const STAR = -1;
/** `**` and its slash: any number of whole folders. */
const FOLDERS = -2;
/** `**` at the end: all that is left. */
const REST = -3;
const SLASH = 0x2f;

/** 256 bits, one for each byte. */
type ByteSet = readonly number[];
/** A byte, a set of bytes, or one of the three wildcards above. */
export type Token = number | ByteSet;

/** The first and the last byte of each range. */
const CLASSES = new Map(
  Object.entries({
    alnum: '09AZaz',
    alpha: 'AZaz',
    blank: '  \t\t',
    cntrl: '\x01\x1f\x7f\x7f',
    digit: '09',
    graph: '!~',
    lower: 'az',
    print: ' ~',
    punct: '!/:@[`{~',
    space: '  \t\n\r\r',
    upper: 'AZ',
    xdigit: '09AFaf',
  }),
);
const SET_MEMBER = /\[:(?<name>[^\]]*):\]|(?<first>\\[^]|[^\\])(?:-(?<last>\\[^]|[^\\\]]))?/y;

const lowerCase = (byte: number): number => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);
const lastByteOf = (text: string): number => text.charCodeAt(text.length - 1);
const bitOf = (byte: number): number => 1 << (byte & 31);

const without = (set: ByteSet): ByteSet =>
  set.map((word, index) => ~word & ~(index === SLASH >> 5 ? bitOf(SLASH) : 0));
const ANY = without(Array<number>(8).fill(0));

export const accepts = (token: Token, byte: number): boolean =>
  typeof token === 'number' ? token === byte : ((token[byte >> 5] ?? 0) & bitOf(byte)) !== 0;

export const isByte = (token: Token): token is number => typeof token === 'number' && token >= 0;

export const isRun = (token: Token): boolean => typeof token === 'number' && token < 0;

/** The tokens that surely fall before the last slash of a match or on it, and those that surely fall after it. */
export function partsOf(tokens: readonly Token[]): { folders: Token[]; name: Token[] } {
  const nameStart =
    tokens.findLastIndex((token) => token === SLASH || token === FOLDERS || token === REST) + 1;
  return { folders: tokens.slice(0, tokens.lastIndexOf(SLASH) + 1), name: tokens.slice(nameStart) };
}

/** Reads the brackets whose content begins at `start`. As in git, only ranges and classes follow `ignoreCase`. */
function readSet(text: string, start: number, ignoreCase: boolean): [ByteSet, end: number] | undefined {
  const isNegated = text[start] === '!' || text[start] === '^';
  const members = Array<number>(8).fill(0);
  const add = (byte: number): void => void (members[byte >> 5] = (members[byte >> 5] ?? 0) | bitOf(byte));
  const addRange = (first: number, last: number): void => {
    for (let byte = first; byte <= last; byte++) add(ignoreCase ? lowerCase(byte) : byte);
  };
  SET_MEMBER.lastIndex = start + Number(isNegated);
  do {
    const { name, first, last } = SET_MEMBER.exec(text)?.groups ?? {};
    if (first === undefined) {
      const ranges = name === undefined ? undefined : CLASSES.get(name);
      if (ranges === undefined) return undefined;
      for (let at = 0; at < ranges.length; at += 2)
        addRange(ranges.charCodeAt(at), ranges.charCodeAt(at + 1));
    } else {
      add(lastByteOf(first));
      if (last !== undefined) addRange(lastByteOf(first), lastByteOf(last));
    }
  } while (text[SET_MEMBER.lastIndex] !== ']');
  return [without(isNegated ? members : without(members)), SET_MEMBER.lastIndex + 1];
}

/** `undefined` for a malformed pattern, which matches nothing. With `ignoreCase`, match it against lower case. */
export function parseWildcards(text: string, ignoreCase: boolean): Token[] | undefined {
  const tokens: Token[] = [];
  for (let at = Number(text.startsWith('/')); at < text.length;) {
    const start = at++;
    if (text[start] === '*') {
      while (text[at] === '*') at++;
      const spansFolders = at - start > 1 && (start === 0 || text[start - 1] === '/');
      if (spansFolders && at === text.length) tokens.push(REST);
      else if (spansFolders && text.startsWith('\\/', at)) tokens.push(FOLDERS, STAR);
      else if (spansFolders && text[at] === '/') {
        if (tokens.at(-1) !== FOLDERS) tokens.push(FOLDERS);
        at++;
      } else tokens.push(STAR);
    } else if (text[start] === '[') {
      const set = readSet(text, at, ignoreCase);
      if (!set) return undefined;
      tokens.push(set[0]);
      at = set[1];
    } else if (text[start] === '\\') {
      if (at === text.length) return undefined;
      tokens.push(text.charCodeAt(at++));
    } else if (text[start] === '?') tokens.push(ANY);
    else tokens.push(ignoreCase ? lowerCase(text.charCodeAt(start)) : text.charCodeAt(start));
  }
  // The copy has no spare capacity, which halves the memory of a long list of rules.
  return tokens.slice();
}

/** Whether `tokens` match all of `text` from `start` on. Only the latest `*` and `**` are ever tried again. */
export function matchWildcards(tokens: readonly Token[], text: string, start: number): boolean {
  let afterStar = -1;
  let starEnd = 0;
  let afterFolders = -1;
  let foldersEnd = 0;
  for (let next = 0, at = start; ;) {
    const token = tokens[next++];
    if (token === REST || (token === undefined && at === text.length)) return true;
    if (token === STAR) {
      afterStar = next;
      starEnd = at;
    } else if (token === FOLDERS) {
      afterStar = -1;
      afterFolders = next;
      foldersEnd = at;
    } else if (token !== undefined && at < text.length && accepts(token, text.charCodeAt(at))) at++;
    else if (afterStar >= 0 && starEnd < text.length && text.charCodeAt(starEnd) !== SLASH) {
      next = afterStar;
      at = ++starEnd;
    } else {
      if (afterFolders < 0) return false;
      at = foldersEnd = text.indexOf('/', foldersEnd) + 1;
      if (at === 0) return false;
      next = afterFolders;
      afterStar = -1;
    }
  }
}
