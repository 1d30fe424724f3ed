// A faster form of a regular expression, which only says whether an ASCII text with LF endings may hold a match. It
// runs once over the whole text, where the exact form runs on each line, and it needs neither Unicode nor case folding.
import type { AST } from '@eslint-community/regexpp';

const ASCII = String.fromCharCode(...Array.from({ length: 128 }, (_, code) => code));
const OUTSIDE_WORD = '(?!(?<=\\w)\\w)';

interface Options {
  /** Those of the exact form. */
  readonly flags: string;
  readonly spansLines: boolean;
  readonly wholeWord: boolean;
}

export interface AsciiForm {
  readonly source: string;
  readonly flags: string;
}

export function asciiFormOf(tree: AST.Pattern, { flags, spansLines, wholeWord }: Options): AsciiForm {
  const hasBackreference = /\\[1-9k]/.test(tree.raw);

  /** The engine itself says which characters a part matches. A match stays in its line if none takes a line break. */
  function classFor({ raw }: AST.Node): string {
    const members = (ASCII.match(new RegExp(raw, flags)) ?? [])
      .filter((member) => member !== '\n' || (spansLines && raw !== '.'))
      .map((member) => `\\x${member.charCodeAt(0).toString(16).padStart(2, '0')}`);
    return members.length === 1 ? members.join('') : `[${members.join('')}]`;
  }

  /** `node` as it was written, with each of `parts` rewritten. */
  const around = (node: AST.Node, parts: readonly AST.Node[]): string =>
    parts.reduceRight(
      (text, part) =>
        text.slice(0, part.start - node.start) + rewrite(part) + text.slice(part.end - node.start),
      node.raw,
    );

  function rewrite(node: AST.Node): string {
    if ('alternatives' in node) return around(node, node.alternatives);
    if (node.type === 'Alternative') return around(node, node.elements);
    if (node.type === 'Assertion' || node.type === 'Backreference') return node.raw;
    if (node.type === 'Character' && node.value === 0x0d) return '(?:$)';
    if (node.type !== 'Quantifier') return classFor(node);
    // Where \w+x matches, so does \wx, and without trying each word once for each of its letters.
    const isFirst = node.parent.parent === tree && node.parent.elements[0] === node;
    return isFirst && !wholeWord && !hasBackreference
      ? `${rewrite(node.element)}{${node.min}}`
      : around(node, [node.element]);
  }

  const source = rewrite(tree);
  return {
    source: wholeWord ? `${OUTSIDE_WORD}(?:${source})${OUTSIDE_WORD}` : source,
    flags: hasBackreference && flags.includes('i') ? 'im' : 'm',
  };
}
