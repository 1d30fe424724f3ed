// Rewrites a regular expression for canonical text, where every line ends in LF, and for the options of its query.
import type { AST } from '@eslint-community/regexpp';
import { canonical } from '../canonical.ts';
import { WORD, WORD_CHARACTERS, type Query, type RegexPattern } from '../pattern.ts';
import { asciiFormOf } from './ascii.ts';
import { parse, type Regexpp } from './parse.ts';
import { requiredLiterals } from './required.ts';

const LF = 0x0a;
const CR = 0x0d;
const OUTSIDE_WORD = `(?!(?<=${WORD})${WORD})`;
/** JavaScript's own `m` flag and `.` would also break lines at U+2028 and U+2029. */
const ACROSS_LINES = { start: '(?<![^\\n])', end: '(?![^\\n])', any: '[^\\n]' };
/** A class cannot hold a negated one, so this lists the other categories, and the connectors besides `_`. */
const OTHER_CHARACTERS =
  '\\p{S}\\p{Z}\\p{C}\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\u203f\\u2040\\u2054\\ufe33\\ufe34\\ufe4d-\\ufe4f\\uff3f\\p{Po}';
const WORD_EDGE = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;

/** What to write in place of a node that has no children, if anything. */
type Edit = (node: AST.Node) => string | undefined;

function leavesOf(tree: AST.Pattern, regexpp: Regexpp): AST.Node[] {
  const leaves: AST.Node[] = [];
  regexpp.visitRegExpAST(tree, {
    onCharacterEnter: (node) => leaves.push(node),
    onCharacterSetEnter: (node) => leaves.push(node),
    onAssertionEnter: (node) => 'alternatives' in node || leaves.push(node),
  });
  return leaves;
}

const isInClass = ({ parent }: AST.Node): boolean => parent?.type.startsWith('CharacterClass') ?? false;

/** A CR stands for the place before a line break, so that \r\n and \r?\n find every line ending. */
const anyLineEnding: Edit = (node) =>
  node.type === 'Character' && node.value === CR && !isInClass(node) ? `(?:${ACROSS_LINES.end})` : undefined;

const acrossLines: Edit = (node) =>
  'kind' in node && (node.kind === 'start' || node.kind === 'end' || node.kind === 'any')
    ? ACROSS_LINES[node.kind]
    : undefined;

const everyScript: Edit = (node) => {
  if (!('kind' in node) || node.kind !== 'word') return undefined;
  if (node.type === 'Assertion') return node.negate ? `(?!${WORD_EDGE})` : WORD_EDGE;
  if (isInClass(node)) return node.negate ? OTHER_CHARACTERS : WORD_CHARACTERS;
  return node.negate ? `[^${WORD_CHARACTERS}]` : WORD;
};

const namesLineBreak = (node: AST.Node): boolean =>
  node.type === 'Character' &&
  node.value === LF &&
  node.parent.type !== 'CharacterClassRange' &&
  !(node.parent.type === 'CharacterClass' && node.parent.negate);

/** An escape such as `\u0301` asks how the text was saved: composing would remove what it looks for. */
function namesSavedForm(node: AST.Node): boolean {
  if (node.type !== 'Character' || !node.raw.startsWith('\\')) return false;
  const character = String.fromCodePoint(node.value);
  return (node.value >= 0x300 && node.value <= 0x36f) || character.normalize() !== character;
}

export function compileRegex(
  { query, caseSensitive, wholeWord = false, unicodeWords, multiline = false }: Query,
  regexpp: Regexpp,
): RegexPattern {
  const tree = parse(canonical(query), regexpp);
  const leaves = leavesOf(tree, regexpp);
  const spansLines = multiline || leaves.some(namesLineBreak);
  const edit: Edit = (node) =>
    anyLineEnding(node) ??
    (spansLines ? acrossLines(node) : undefined) ??
    (unicodeWords ? everyScript(node) : undefined);
  const source = leaves.reduceRight(
    (text, node) => text.slice(0, node.start) + (edit(node) ?? node.raw) + text.slice(node.end),
    tree.raw,
  );
  const flags = caseSensitive ? 'gsu' : 'gisu';
  return {
    kind: 'regex',
    source: wholeWord ? `${OUTSIDE_WORD}(?:${source})${OUTSIDE_WORD}` : source,
    flags,
    spansLines,
    ascii: asciiFormOf(tree, { flags, spansLines, wholeWord }),
    composes: !leaves.some(namesSavedForm),
    required: requiredLiterals(tree),
  };
}
