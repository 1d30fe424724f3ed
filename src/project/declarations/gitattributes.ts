// The `working-tree-encoding` that git's attribute files give to a path.
import { Pace } from '../../async/pace.ts';
import type { Declaration } from '../../text/encoding/declared.ts';
import {
  bytesOf,
  matchesGitPattern,
  parseGitPattern,
  type Bytes,
  type NameSettings,
} from '../git/pattern.ts';
import type { RuleFormat } from '../rule-files.ts';

const ATTRIBUTE = 'working-tree-encoding';
/** Git passes over longer lines. */
const MAX_LINE_BYTES = 2047;
/** A quote that does not close, or that holds an unknown escape, is an ordinary character. */
const LINE = /^[ \t\r]*(?:"((?:[^"\\]|\\[abfnrtv"\\]|\\[0-3][0-7]{2})*)"|([^ \t\r#][^ \t\r]*))(.*)$/s;
const MACRO = /^\[attr\](?=[^])[ \t\r\n]*([^ \t\r\n]*)/;
const WORD = /[^ \t\r]+/g;
const VALID_NAME = /^(?!-|builtin_)[\w.-]+$/;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** The lines stay text, since most files are long for attributes that do not matter here. */
export interface Attributes {
  readonly text: Bytes;
  /** The words of each macro. */
  readonly macros: ReadonlyMap<string, Bytes>;
  readonly namesEncoding: boolean;
}

export interface AttributeFile extends Attributes {
  readonly path: string;
  /** The path that is asked about, from the folder that this file speaks for. */
  readonly below: string;
  /** It speaks for the whole repository, and so may define macros. */
  readonly isTop: boolean;
}

const unquote = (quoted: Bytes): Bytes =>
  quoted.replace(/\\(?:([0-3][0-7]{2})|(.))/g, (_, octal: string | undefined, letter: string) =>
    octal ? String.fromCharCode(parseInt(octal, 8)) : (ESCAPES[letter] ?? letter),
  );

const wordsOf = (text: Bytes): string[] => text.match(WORD) ?? [];
const nameOf = (word: string): string => word.replace(/^[-!]|=[^]*/g, '');
const untilNul = (text: Bytes): Bytes => text.split('\0', 1)[0] ?? '';

/** One invalid name makes git pass over the whole line. */
function parseLine(written: Bytes): { pattern: Bytes; words: Bytes } | undefined {
  const line = untilNul(written.endsWith('\r') ? written.slice(0, -1) : written);
  const [, quoted, bare = '', words] = (line.length <= MAX_LINE_BYTES && LINE.exec(line)) || [];
  if (words === undefined || !wordsOf(words).every((word) => VALID_NAME.test(nameOf(word)))) return undefined;
  return { pattern: quoted === undefined ? bare : untilNul(unquote(quoted)), words };
}

function* linesFromLast(text: Bytes): Generator<Bytes> {
  for (let end = text.length; end > 0;) {
    const start = text.lastIndexOf('\n', end - 1) + 1;
    yield text.slice(start, end);
    end = start - 1;
  }
}

export const ATTRIBUTES: RuleFormat<Attributes> = {
  name: 'attributes',
  cost: { byte: 2, line: 0, bracket: 150 },
  async parse(bytes, signal) {
    const text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
    const macros = new Map<string, Bytes>();
    const pace = new Pace(signal);
    for (const written of linesFromLast(text)) {
      if (pace.due) await pace.rest();
      const line = written.includes('[attr]') ? parseLine(written) : undefined;
      const name = MACRO.exec(line?.pattern ?? '')?.[1];
      if (line && name !== undefined && !macros.has(name)) macros.set(name, line.words);
    }
    return { text, macros, namesEncoding: text.includes(ATTRIBUTE) };
  },
};

function matches(written: Bytes, path: Bytes, { ignoreCase }: NameSettings): boolean {
  // Unlike ignore rules, attributes have no negative patterns.
  if (written.startsWith('!') || MACRO.test(written)) return false;
  const pattern = parseGitPattern(written, ignoreCase);
  return pattern !== undefined && matchesGitPattern(pattern, path, false);
}

/** `files` begin with the strongest. As in git, the last word on each attribute counts, a macro's words in its place. */
export async function workingTreeEncoding(
  files: readonly AttributeFile[],
  names: NameSettings,
  pace: Pace,
): Promise<Declaration | undefined> {
  const tops = files.filter(({ isTop }) => isTop);
  const macroNamed = (name: string): Bytes | undefined =>
    tops.find(({ macros }) => macros.has(name))?.macros.get(name);
  const settledMacros = new Set<string>();
  for (const { path, text, below } of files) {
    const wanted = bytesOf(below, names);
    for (const written of linesFromLast(text)) {
      if (pace.due) await pace.rest();
      const line = parseLine(written);
      const words = line && matches(line.pattern, wanted, names) ? wordsOf(line.words) : [];
      for (let word = words.pop(); word !== undefined; word = words.pop()) {
        const name = nameOf(word);
        if (name === ATTRIBUTE) {
          // After `-` or `!`, git ignores a value.
          const encoding = word.startsWith(ATTRIBUTE) && word.slice(ATTRIBUTE.length + 1);
          return encoding ? { encoding, path } : undefined;
        }
        const macro = settledMacros.has(name) ? undefined : macroNamed(name);
        if (macro === undefined) continue;
        settledMacros.add(name);
        if (word === name) words.push(...wordsOf(macro));
        if (pace.due) await pace.rest();
      }
    }
  }
  return undefined;
}
