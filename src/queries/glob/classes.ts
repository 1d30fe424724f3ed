// Carries the disguise into character classes, which can hold an awkward character without naming it.
import { AWKWARD, FIRST_STAND_IN, reveal, standInFor } from './disguise.ts';

const CLASS = /\\[^]|(\[[!^]?)(\]?(?:\[:[a-z]+:\]|\\[^]|[^\]\\])*)\]/g;
const CLASS_MEMBER =
  /\[:([a-z]+):\]|(\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\?[^])(?:-(\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\?[^]))?/g;
/** Written out here, because fast-glob drops the letters that follow one: it reads `[[:digit:]]x.c` without the x. */
const POSIX_RANGES = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\\x00-\\x7f',
    blank: '\t-\t - ',
    cntrl: '\\x00-\\x1f\\x7f-\\x7f',
    digit: '0-9',
    graph: '\\x21-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@[-`{-~',
    space: '\t-\r - ',
    upper: 'A-Z',
    word: '0-9A-Z_-_a-z',
    xdigit: '0-9A-Fa-f',
  }),
);

/** The end of a range is a character, an escaped one, or a code such as `\x20`. */
const codeOf = (end: string): number =>
  end.length > 2 ? parseInt(end.slice(2), 16) : reveal(end.slice(-1)).charCodeAt(0);
const escaped = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`;
const rangeOf = (from: number, to: number): string => (from > to ? '' : `${escaped(from)}-${escaped(to)}`);
/** As ranges, so that a hyphen beside them stays a hyphen. */
const standInsFor = (characters: readonly string[]): string =>
  characters.map((character) => `${standInFor(character)}-${standInFor(character)}`).join('');

function disguiseMember(member: string, posixName?: string, first?: string, last?: string): string {
  const ranges = POSIX_RANGES.get(posixName ?? '');
  if (ranges) return ranges.replace(CLASS_MEMBER, disguiseMember);
  if (first === undefined || last === undefined || /\\[^\Wxu]/.test(member)) return member;
  const [from, to] = [codeOf(first), codeOf(last)];
  const held = AWKWARD.split('').filter((awkward) => from <= codeOf(awkward) && codeOf(awkward) <= to);
  if (held.length === 0 && to < FIRST_STAND_IN && member === reveal(member)) return member;
  if (from > to) return `${escaped(from)}-${escaped(to)}`;
  const below = rangeOf(from, Math.min(to, FIRST_STAND_IN - 1));
  return below + rangeOf(Math.max(from, FIRST_STAND_IN + AWKWARD.length), to) + standInsFor(held);
}

/** A range such as `[ -/]` gains the stand-ins of the quotes in it, and one over the surrogates loses the others. */
export const disguiseClasses = (glob: string): string =>
  glob.replace(CLASS, (found, opening?: string, members?: string) =>
    members === undefined ? found : `${opening ?? ''}${members.replace(CLASS_MEMBER, disguiseMember)}]`,
  );
