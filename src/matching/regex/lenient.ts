// JavaScript's Unicode mode refuses punctuation that grep, and JavaScript without that mode, take as itself: \" and \-,
// or a brace that starts no count. This rewrites such a pattern the strict way. An unknown escape of a letter stays an
// error, since whoever writes \h or \A means something else than the letter.

/** The smallest part of a pattern that has a meaning. */
export interface Token {
  /** Where it starts in the pattern as typed. */
  readonly at: number;
  readonly typed: string;
  readonly strict: string;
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
]);

const ESCAPE = String.raw`\\(?:[pPu]\{[\w=]*\}|k<[^>]*>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|\d+|[^])`;
/** To grep, a `]` that comes first in a class is a member. That reading needs another to close the class. */
const CLASS_START = String.raw`\[\^?(?:\](?=(?:[^[\]\\]|\\[^])*\]))?`;
const OUTSIDE_CLASS = new RegExp(String.raw`${ESCAPE}|${CLASS_START}|\{(?:\d+,?\d*|,\d+)\}|[^]`, 'uy');
const INSIDE_CLASS = new RegExp(String.raw`${ESCAPE}|\[:[a-z]+:\]|[^]`, 'uy');

const isSet = (typed = ''): boolean => /^(?:\\[dswp]|\[:)/i.test(typed);

function strictly(typed: string): string {
  if (/^[\]{}]$/.test(typed)) return `\\${typed}`;
  if (/^\[\^?\]$/.test(typed)) return typed.replace(']', '\\]');
  // A name that is not known becomes a property that is not known, which the parser refuses.
  if (typed.startsWith('[:')) return POSIX_CLASSES.get(typed.slice(2, -2)) ?? '\\p{}';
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
    tokens.push({ at, typed, strict: endsClass ? typed : isDash ? '\\-' : strictly(typed) });
    isInClass = isInClass ? !endsClass : typed.startsWith('[');
    at += typed.length;
  }
  return tokens;
}
