// The literal text that every match of a regular expression holds, which lets a search rule files out unread.
import type { AST } from '@eslint-community/regexpp';

/** A match holds at least one string of every row. */
type Rows = string[][];

/** Each string of a row costs a scan of every file. */
const MAX_CHOICES = 16;

const weakest = (row: readonly string[]): number => Math.min(...row.map(({ length }) => length));

function ofSequence(elements: readonly AST.Element[]): Rows {
  const rows: Rows = [];
  let run = '';
  for (const element of elements) {
    // A CR in a pattern matches no character.
    if (element.type === 'Character' && element.value !== 0x0d) {
      run += String.fromCodePoint(element.value);
      continue;
    }
    rows.push([run], ...ofElement(element));
    run = '';
  }
  return [...rows, [run]].filter((row) => weakest(row) > 0);
}

function ofElement(element: AST.Element): Rows {
  if (element.type === 'Quantifier') return element.min > 0 ? ofSequence([element.element]) : [];
  if (element.type === 'Group' || element.type === 'CapturingGroup') return requiredLiterals(element);
  // What a lookaround asks for is no part of the match, but it is in the file.
  return element.type === 'Assertion' && 'alternatives' in element && !element.negate
    ? requiredLiterals(element)
    : [];
}

export function requiredLiterals({ alternatives }: { alternatives: readonly AST.Alternative[] }): Rows {
  const choices = alternatives.map(({ elements }) => ofSequence(elements));
  if (choices.length === 1) return choices.flat();
  if (choices.some((rows) => rows.length === 0)) return [];
  const best = choices.flatMap((rows) => rows.reduce((a, b) => (weakest(b) > weakest(a) ? b : a)));
  const row = [...new Set(best)];
  return row.length > MAX_CHOICES ? [] : [row];
}
