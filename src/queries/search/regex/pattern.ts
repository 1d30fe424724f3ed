// Checks a caller's regular expression, and rewrites it for canonical text, where every line ends in LF.
import type { AST } from '@eslint-community/regexpp';
import { invalidArgument, messageOf } from '../../../api/errors.ts';
import { loadRegexpp } from '../../../packages/index.ts';
import { canonical } from '../canonical.ts';
import { WORD, type Query } from '../matcher.ts';
import { requiredLiterals } from './required.ts';

const LF = 0x0a;
const CR = 0x0d;
const OUTSIDE_WORD = `(?!(?<=${WORD})${WORD})`;
/** JavaScript's own `m` flag and `.` would also break lines at U+2028 and U+2029. */
const ACROSS_LINES = { start: '(?<![^\\n])', end: '(?![^\\n])', any: '[^\\n]' };

export interface Pattern {
  readonly source: string;
  readonly flags: string;
  /** It names a line break, so it runs on a whole text, and not on each line. */
  readonly spansLines: boolean;
  readonly composes: boolean;
  readonly required: string[][];
}

function parse(source: string): AST.Pattern {
  const { RegExpParser } = loadRegexpp();
  try {
    // A fixed edition, so that a pattern means the same on every version of Node.
    return new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, 0, source.length, { unicode: true });
  } catch (error) {
    throw invalidArgument(`searchText: ${messageOf(error)}`);
  }
}

/** An escape such as `\u0301` asks how the text was saved: composing would remove what it looks for. */
function namesSavedForm({ raw, value }: AST.Character): boolean {
  const character = String.fromCodePoint(value);
  return raw.startsWith('\\') && ((value >= 0x300 && value <= 0x36f) || character.normalize() !== character);
}

export function compilePattern({ query, caseSensitive, wholeWord }: Query): Pattern {
  const written = canonical(query);
  const tree = parse(written);
  const characters: AST.Character[] = [];
  const edges: [AST.Node, string][] = [];
  loadRegexpp().visitRegExpAST(tree, {
    onCharacterEnter: (node) => characters.push(node),
    onAssertionEnter(node) {
      if (node.kind === 'start' || node.kind === 'end') edges.push([node, ACROSS_LINES[node.kind]]);
    },
    onCharacterSetEnter(node) {
      if (node.kind === 'any') edges.push([node, ACROSS_LINES.any]);
    },
  });
  const spansLines = characters.some(
    ({ value, parent }) =>
      value === LF &&
      parent.type !== 'CharacterClassRange' &&
      !(parent.type === 'CharacterClass' && parent.negate),
  );
  // A CR stands for the place before a line break, so that \r\n and \r?\n find every line ending.
  const returns = characters
    .filter(({ value, parent }) => value === CR && !parent.type.startsWith('CharacterClass'))
    .map((node): [AST.Node, string] => [node, `(?:${ACROSS_LINES.end})`]);

  const source = [...returns, ...(spansLines ? edges : [])]
    .sort(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, edit]) => text.slice(0, start) + edit + text.slice(end), written);
  return {
    source: wholeWord ? `${OUTSIDE_WORD}(?:${source})${OUTSIDE_WORD}` : source,
    flags: caseSensitive ? 'gsu' : 'gisu',
    spansLines,
    composes: !characters.some(namesSavedForm),
    required: requiredLiterals(tree),
  };
}
