// Parses a regular expression as it was typed. For one that is not valid, it says where the fault is and what to change.
import type { AST, RegExpSyntaxError } from '@eslint-community/regexpp';
import { invalidArgument, type VfsError } from '../../api/errors.ts';
import { adviceAt, FOREIGN_ESCAPES, foreignFormIn, vimSwitchIn, type Fault } from './dialects.ts';
import { opensClass, tokensOf, type Token } from './lenient.ts';

/** The caller brings the package, since the session loads it on first use, in a way that a browser cannot. */
export type Regexpp = typeof import('@eslint-community/regexpp');

const SHOWN_UNITS = 20;

const orItself = (typed: string): string => `or write \\${typed} to find the sign itself`;

function adviceOnEscape(pattern: string, { at, typed }: Token): string {
  if (typed === '\\') return 'a backslash ends the pattern. Write \\\\ to find a backslash';
  if (/^\\[1-9k]/.test(typed)) return `${typed} refers to no group. Add the group, or remove the backslash`;
  const advice = adviceAt(FOREIGN_ESCAPES, pattern, at) ?? 'Remove the backslash';
  return `${typed} is not a known escape. ${advice}, or write \\${typed} to find a backslash there`;
}

function adviceOn(reason: string, pattern: string, token: Token): string {
  const { typed } = token;
  if (reason === 'Unterminated group') return `this ( is never closed. Add a ), ${orItself('(')}`;
  if (reason === 'Unterminated character class') return `this [ is never closed. Add a ], ${orItself('[')}`;
  if (reason.startsWith('Unmatched')) return `this ) closes nothing. Remove it, ${orItself(')')}`;
  if (reason === 'Nothing to repeat')
    return `${typed} has nothing before it to repeat. Write .* for any text, ${orItself(typed)}`;
  if (reason === 'Incomplete quantifier')
    return `the count has no lower bound. Write {0${typed.slice(1)}, ${orItself(typed)}`;
  if (reason.startsWith('numbers')) return 'the count runs backwards. Put the smaller number first';
  if (reason.startsWith('Range'))
    return 'the range runs backwards. Put the lower end first, or write \\- to find a dash';
  if (reason === 'Invalid group') return 'a group starts with (, (?:, (?=, (?!, (?<=, (?<! or (?<name>';
  if (reason.includes('group name'))
    return 'each group needs a name of its own that starts with a letter, as in (?<name>…)';
  if (/\[:|^\\p\{/i.test(typed))
    return `${typed} names no class. Write one such as \\p{L}, \\p{Script=Greek} or [[:alpha:]]`;
  return typed.startsWith('\\')
    ? adviceOnEscape(pattern, token)
    : `${reason.toLowerCase()}. Check its syntax`;
}

/** The parser stops just after a fault, or at the end when something is left open or never defined. */
function faultyToken(tokens: readonly Token[], reason: string, index: number): Token | undefined {
  const open: Token[] = [];
  let end = 0;
  for (const token of tokens) {
    const { isInClass } = token;
    if (token.typed === (isInClass ? ']' : ')')) {
      if (!open.pop()) return token;
    } else if (!isInClass && (token.typed === '(' || opensClass(token.typed))) open.push(token);
    end += token.strict.length;
    if (reason.startsWith('Invalid named') && token.typed.startsWith('\\k')) return token;
    if (end >= index && !reason.startsWith('Un')) return token;
  }
  return open.at(-1);
}

function syntaxFault(
  pattern: string,
  tokens: readonly Token[],
  { message, index }: RegExpSyntaxError,
): Fault {
  const reason = message.slice(message.lastIndexOf(': ') + 2);
  const token = faultyToken(tokens, reason, index) ?? { at: 0, typed: '', strict: '', isInClass: false };
  return { at: token.at, advice: adviceOn(reason, pattern, token) };
}

function refusal(pattern: string, { at, advice }: Fault): VfsError {
  const before = (at > SHOWN_UNITS ? '…' : '') + pattern.slice(Math.max(0, at - SHOWN_UNITS), at);
  const after = pattern.slice(at, at + SHOWN_UNITS) + (pattern.length > at + SHOWN_UNITS ? '…' : '');
  const place = `${before}▸${after}`.toWellFormed();
  return invalidArgument(`The regular expression is not valid at character ${at + 1}, "${place}": ${advice}`);
}

/** The `raw` of the result is valid in Unicode mode. A pattern that was valid as typed is left as it is. */
export function parse(pattern: string, regexpp: Regexpp): AST.Pattern {
  // A fixed edition, so that a pattern means the same on every version of Node.
  const parser = new regexpp.RegExpParser({ ecmaVersion: 2024 });
  const parseStrictly = (source: string): AST.Pattern =>
    parser.parsePattern(source, 0, source.length, { unicode: true });
  const vimSwitch = vimSwitchIn(pattern);
  if (vimSwitch) throw refusal(pattern, vimSwitch);
  try {
    return parseStrictly(pattern);
  } catch {
    const tokens = tokensOf(pattern);
    const foreign = foreignFormIn(pattern, tokens);
    if (foreign) throw refusal(pattern, foreign);
    try {
      return parseStrictly(tokens.map(({ strict }) => strict).join(''));
    } catch (error) {
      throw error instanceof regexpp.RegExpSyntaxError
        ? refusal(pattern, syntaxFault(pattern, tokens, error))
        : error;
    }
  }
}
