// What GNU grep, ripgrep, vim and Perl mean by syntax that JavaScript lacks, and what to write in its place. A form
// that the lenient reading would take for plain signs is refused here, since it would find nothing and give no reason.
import type { Token } from './lenient.ts';

export interface Fault {
  readonly at: number;
  readonly advice: string;
}

/** Each form is sticky, and is tried where a token starts. */
type Forms = readonly (readonly [form: RegExp, advice: string])[];

const ACROSS_LINES = 'and set the option multiline (grep -U)';
const SET_OPERATION =
  'classes cannot be nested, intersected or subtracted. Write (?!x)[a-z] to leave x out, or put a backslash before the sign to find it';

/** For escapes that the parser refuses. */
export const FOREIGN_ESCAPES: Forms = [
  [/\\zs|\\K/y, 'Write what comes before it as (?<=…)'],
  [/\\ze/y, 'Write what comes after it as (?=…)'],
  [/\\A/y, 'Write ^, or (?<![^]) for the start of the text with the option multiline'],
  [/\\[zZ]/y, 'Write $, or (?![^]) for the end of the text with the option multiline'],
  [/\\[QEV]/y, 'Put a backslash before each sign, or search for literal text'],
  [/\\[cC]/y, 'Set letter case with the option'],
  [/\\h/y, "Write [ \\t], or [A-Za-z_] for vim's meaning"],
  [/\\H/y, 'Write [^ \\t]'],
  [/\\a/y, "Write \\x07, or [A-Za-z] for vim's meaning"],
  [/\\l/y, 'Write [a-z]'],
  [/\\N/y, 'Write .'],
  [/\\R/y, 'Write \\n'],
  [/\\X/y, 'Write \\P{M}\\p{M}*'],
  [/\\e/y, 'Write \\x1b'],
  [/\\g/y, 'Write \\1 or \\k<name>'],
  [/\\p/iy, 'Write \\p{L} or \\P{L}, with braces'],
  [/\\u/iy, "Write \\u00e9 or \\u{1f680}, or [A-Z] for vim's \\u"],
  [/\\x/y, "Write \\x41, with two digits, or [[:xdigit:]] for vim's meaning"],
];

/** Valid JavaScript, but only as a control character before the text, which is not what anyone searches for. */
const VIM_SWITCHES: Forms = [
  [
    /\\v(?:[\w<^([.]|\\[wds])/y,
    "vim's \\v is not needed. Remove it and write \\< and \\> for a word's edges, or write \\x0b to find a vertical tab",
  ],
  [
    /\\c[a-z]{2}/iy,
    "vim's \\c is not needed. Set letter case with the option, or write a control character as in \\x08",
  ],
];

const OUTSIDE_CLASS: Forms = [
  [
    /\(\?[a-zA-Z]*s[a-zA-Z-]*[):]/y,
    `flags cannot be set in a pattern. For a dot that crosses lines, write [\\s\\S] ${ACROSS_LINES}`,
  ],
  [
    /\(\?[a-zA-Z-]*i[a-zA-Z-]*[):]/y,
    'flags cannot be set in a pattern. Set letter case with the option, and not with (?i)',
  ],
  [/\(\?m[):]/y, 'flags cannot be set in a pattern. Remove (?m): ^ and $ already match at every line'],
  [
    /\(\?(?!R\))[a-zA-Z-]+[):]/y,
    'flags cannot be set in a pattern. Remove them. Spaces count, *? is lazy, and the option unicodeWords widens \\w',
  ],
  [/\(\?P[<=]/y, 'a named group is written (?<name>…), and \\k<name> refers to it'],
  [/\(\?>/y, 'there are no atomic groups. Write (?:…)'],
  [
    /\+(?<=(?:(?<!\\)[*+?]|(?<![\\pPux])\{\d+,?\d*\})\+)/y,
    'a repetition cannot be possessive or repeated. Remove this +, or write \\+ to find the sign itself',
  ],
  [
    /(?!\\b\{(?:start|end)(?:-half)?\})\\[bB]\{[a-z-]+\}/y,
    'this names no edge. Write \\b{start} or \\b{end}, or \\{ to find a brace',
  ],
  [/(?<=[\w\].)])\{,\}/y, 'the count has no bounds. Write *, or write \\{ to find a brace'],
  [
    /(?<=[\w\].)])(?<!\w\w)\{(?=[\d,]* ) *\d+ *(?:, *\d* *)?\}/y,
    'a count cannot hold spaces. Remove them, or write \\{ to find a brace',
  ],
  [/\\\{-\d*,?\d*\\?\}/y, "vim's \\{-} is written *? here. Write [{] to find a brace"],
  [
    /(?<=[\w\].)])\\\{(?:\d+,?\d*|,\d+)\}/y,
    "vim's \\{2} is written {2} here. Write \\{2\\} to find the braces",
  ],
  [
    /\\_(?:[sSdDwW.[^$]|[a-zA-Z](?![a-zA-Z]))/y,
    `for vim's \\_s or \\_. write \\s or [\\s\\S] ${ACROSS_LINES}. Remove the backslash to find a _`,
  ],
  [
    /\\@(?:<?[=!]|>)/y,
    "vim's lookarounds are written (?=…), (?!…), (?<=…) and (?<!…). Remove the backslash to find an @",
  ],
  [
    /\\%(?:[(^V[]|[dxuo]\d|[<>]?\d+[lcv]\b)|(?<![\d+*])\\%\$/y,
    "vim's \\% forms are not known. Write (?:…) for a group, ^ or $ for an end and \\u{e9} for a code, or remove the backslash to find a %",
  ],
  // With another such quote in the pattern, or in its middle, it is a quote.
  [
    /\\`(?<=^(?:[^`]*[(|])?\\`)[^`]+$/y,
    "for grep's \\` write ^. Remove the backslash to find the sign itself",
  ],
  [
    /\\'(?<=^[^']+\\')(?=$|[|)][^']*$)/y,
    "for grep's \\' write $. Remove the backslash to find the sign itself",
  ],
];

const INSIDE_CLASS: Forms = [
  [/\[:\^[a-z]+:\]/y, 'a negated name needs a class of its own. Write [[:^alpha:]], and add others with |'],
  [
    /\[=[^\]]+=\]|\[\.[^\]]+\.\]/y,
    'equivalence classes and collating symbols are not known. List the characters, as in [eéè]',
  ],
  [/(?:&&|--|~~)(?:\[(?!\])|\\[dswpDSWP])|(?<=\\[dswDSW]|:\]|\})(?:&&|--|~~)(?!\])/y, SET_OPERATION],
];

export function adviceAt(forms: Forms, pattern: string, at: number): string | undefined {
  return forms.find(([form]) => {
    form.lastIndex = at;
    return form.test(pattern);
  })?.[1];
}

/** As in [a[bc]], which would be a class and then a bracket. A bracket after \[ is that one's partner. */
function nestedClass(tokens: readonly Token[]): Fault | undefined {
  let inner: Token | undefined;
  for (const [index, token] of tokens.entries()) {
    const { typed, isInClass } = token;
    if (isInClass && typed === '[' && !tokens[index + 1]?.typed.endsWith(']')) inner ??= token;
    if (!isInClass && typed === '\\[') return undefined;
    if (!isInClass && typed === ']' && inner) return { at: inner.at, advice: SET_OPERATION };
  }
  return undefined;
}

/** Beside \< or \>, and with no bare operator, \| and its like come from vim or from grep without -E. */
function basicSyntax(pattern: string, tokens: readonly Token[]): Fault | undefined {
  const outside = tokens.filter(({ isInClass }) => !isInClass);
  if (!outside.some(({ typed }) => /^\\[<>]$/.test(typed))) return undefined;
  if (outside.some(({ typed }) => /^(?:[(|+?]|\{\d)/.test(typed))) return undefined;
  const advice =
    'operators take no backslash here: write |, +, ?, (…) and {2}. To find such a sign, put it in brackets, as in [+]';
  const forms: Forms = [[/\\[|+?]|\\\{[\d,]+\\\}|(?<=\\<)\\\(|\\\)\\>|(?<=\w)\\=(?=\w*\\>)/y, advice]];
  const token = outside.find(({ at }) => adviceAt(forms, pattern, at));
  return token && { at: token.at, advice };
}

function mixedAngles(tokens: readonly Token[]): Fault | undefined {
  const angles = tokens.filter(({ typed, isInClass }) => !isInClass && /^\\[<>]$/.test(typed));
  const sign = angles.find(({ strict }) => strict.length === 1);
  if (!sign || angles.every(({ strict }) => strict.length === 1)) return undefined;
  const advice = `${sign.typed} is the edge of a word, and no word can have one here. Write < and > without a backslash to find the signs`;
  return { at: sign.at, advice };
}

export function vimSwitchIn(pattern: string): Fault | undefined {
  const advice = adviceAt(VIM_SWITCHES, pattern, 0);
  return advice === undefined ? undefined : { at: 0, advice };
}

/** For a pattern that is not valid JavaScript. */
export function foreignFormIn(pattern: string, tokens: readonly Token[]): Fault | undefined {
  for (const { at, isInClass } of tokens) {
    const advice = adviceAt(isInClass ? INSIDE_CLASS : OUTSIDE_CLASS, pattern, at);
    if (advice) return { at, advice };
  }
  return nestedClass(tokens) ?? basicSyntax(pattern, tokens) ?? mixedAngles(tokens);
}
