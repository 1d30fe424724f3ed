// JavaScript's Unicode mode refuses punctuation that grep, and JavaScript without that mode, take as itself: \" and \-,
// or a brace that starts no count. This rewrites such a pattern the strict way. An unknown escape of a letter stays an
// error, since whoever writes \h or \A means something else than the letter. Forms of grep and ripgrep that have
// one meaning, such as \< and [[:^alpha:]], are translated.
import { WORD, WORD_CHARACTERS } from '../pattern.ts';

/** The smallest part of a pattern that has a meaning. */
export interface Token {
  /** Where it starts in the pattern as typed. */
  readonly at: number;
  readonly typed: string;
  readonly strict: string;
  /** True from after a class's opening bracket up to its closing one. */
  readonly isInClass: boolean;
}

/** The named classes of POSIX, with the letters of every script, as grep has them in a UTF-8 locale. */
const POSIX_CLASSES = new Map([
  ['alpha', '\\p{L}\\p{M}'],
  ['alnum', '\\p{L}\\p{M}\\d'],
  ['upper', '\\p{Lu}'],
  ['lower', '\\p{Ll}'],
  ['digit', '\\d'],
  ['xdigit', '\\p{AHex}'],
  ['space', '\\s'],
  ['blank', '\\t\\p{Zs}'],
  ['punct', '\\p{P}\\p{S}'],
  ['cntrl', '\\p{Cc}'],
  ['graph', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}'],
  ['print', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}'],
  ['word', WORD_CHARACTERS],
  ['ascii', '\\p{ASCII}'],
]);

/** Words are of every script, as in grep and for the option wholeWord. */
const WORD_START = `(?:(?<!${WORD})(?=${WORD}))`;
const WORD_END = `(?:(?<=${WORD})(?!${WORD}))`;
const WORD_EDGES = new Map([
  ['\\<', WORD_START],
  ['\\>', WORD_END],
  ['[[:<:]]', WORD_START],
  ['[[:>:]]', WORD_END],
  ['\\b{start}', WORD_START],
  ['\\b{end}', WORD_END],
  ['\\b{start-half}', `(?<!${WORD})`],
  ['\\b{end-half}', `(?!${WORD})`],
]);

const ESCAPE = String.raw`\\(?:[pPu]\{[\w=]*\}|x\{[\da-fA-F]+\}|k<[^>]*>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|\d+|[^])`;
/** To grep, a `]` that comes first in a class is a member. That reading needs another to close the class. */
const CLASS_START = String.raw`\[\^?(?:\](?=(?:[^[\]\\]|\\[^])*\]))?`;
const NAMED_EDGE = String.raw`\[\[:[<>]:\]\]|\\b\{(?:start|end)(?:-half)?\}`;
const NEGATED_NAME = String.raw`\[\^?\[:\^[a-z]+:\]\]`;
const OUTSIDE_CLASS = new RegExp(
  String.raw`${NAMED_EDGE}|${NEGATED_NAME}|${ESCAPE}|${CLASS_START}|\{(?:\d+,?\d*|,\d+)\}|[^]`,
  'uy',
);
const GROUP_START = /\(\?(?::|<?[=!]|<\w+>)$/;
const INSIDE_CLASS = new RegExp(String.raw`${ESCAPE}|\[:[a-z]+:\]|[^]`, 'uy');

const isSet = (typed = ''): boolean => /^(?:\\[dswp]|\[:)/i.test(typed);

export const opensClass = (typed: string): boolean => /^\[\^?\]?$/.test(typed);

/** A name that is not known becomes a property that is not known, which the parser refuses. */
const membersOf = (name: string): string => POSIX_CLASSES.get(name) ?? '\\p{}';

/** A token that stands for one character, which is in no word. */
const isSign = (typed = ''): boolean => /^(?:\\[ -/:-@[-^`{-~]|[ !"#%&',/:;<=>@`~-])$/.test(typed);

/** In -\> or \<= no word could have an edge, so the sign is meant. */
function wordEdge(pattern: string, at: number, typed: string, previous?: Token): string | undefined {
  if (typed === '\\<') {
    const [, next, repeat] = /^(\\?.)([*?{])?/.exec(pattern.slice(at + 2)) ?? [];
    if (isSign(next) && !repeat) return '<';
  }
  if (typed === '\\>' && isSign(previous?.typed) && !GROUP_START.test(pattern.slice(0, at))) return '>';
  return WORD_EDGES.get(typed);
}

function strictly(typed: string): string {
  if (/^[\]{}]$/.test(typed)) return `\\${typed}`;
  if (/^\[\^?\]$/.test(typed)) return typed.replace(']', '\\]');
  if (typed.startsWith('[:')) return membersOf(typed.slice(2, -2));
  if (typed.startsWith('[[:^')) return `[^${membersOf(typed.slice(4, -3))}]`;
  if (typed.startsWith('[^[:^')) return `[${membersOf(typed.slice(5, -3))}]`;
  if (typed.startsWith('\\x{')) return `\\u${typed.slice(2)}`;
  if (!/^\\[^a-zA-Z\d]$/u.test(typed)) return typed;
  // An escape of a character beyond ASCII would ask for the text as saved.
  const code = typed.codePointAt(1) ?? 0;
  return code < 0x80 ? `\\u{${code.toString(16)}}` : typed.slice(1);
}

export function tokensOf(pattern: string): Token[] {
  const tokens: Token[] = [];
  const tokenAt = (at: number, syntax: RegExp): string => {
    syntax.lastIndex = at;
    return syntax.exec(pattern)?.[0] ?? '';
  };
  for (let at = 0, isInClass = false; at < pattern.length;) {
    const typed: string = tokenAt(at, isInClass ? INSIDE_CLASS : OUTSIDE_CLASS);
    const endsClass: boolean = isInClass && typed === ']';
    // A set such as \w cannot be the end of a range, so a dash beside one is a dash.
    const isDash =
      isInClass && typed === '-' && (isSet(tokens.at(-1)?.typed) || isSet(tokenAt(at + 1, INSIDE_CLASS)));
    const edge = isInClass ? undefined : wordEdge(pattern, at, typed, tokens.at(-1));
    tokens.push({
      at,
      typed,
      isInClass,
      strict: edge ?? (endsClass ? typed : isDash ? '\\-' : strictly(typed)),
    });
    isInClass = isInClass ? !endsClass : opensClass(typed);
    at += typed.length;
  }
  return tokens;
}
