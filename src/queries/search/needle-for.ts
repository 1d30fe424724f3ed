// Says what a query requires of a file in the terms that a source's sieve understands.
import type { Pattern } from '../../matching/pattern.ts';
import type { Project } from '../../project/project.ts';
import { surestPart } from '../../source/needle.ts';
import type { Needle } from '../../source/port.ts';

/** Each row costs the files that pass those before it another scan. */
const MAX_ROWS = 4;
/** A line break has several forms, and a NUL is in no text. */
const NOT_PLAIN = /[^\t -~]/;

const longestFirst = (texts: readonly string[]): string[] => texts.toSorted((a, b) => b.length - a.length);
const weakest = (row: readonly string[]): number => Math.min(...row.map(({ length }) => length));

/** `undefined` when the bytes say nothing sure about the text. */
export function needleFor(
  { handlers, fallbackEncoding = '', limits }: Project,
  { required: literals }: Pattern,
  ignoreCase: boolean,
): Needle | undefined {
  if (handlers.some((handler) => handler.decode !== undefined)) return undefined;
  // UTF-7 may encode any letter in base 64.
  if (/utf[\W_]*7/.test(fallbackEncoding)) return undefined;

  const required = literals
    .flatMap((row) => {
      const runs = row.map((text) => longestFirst(text.split(NOT_PLAIN)));
      return runs.length === 1 ? runs.flat().map((run) => [run]) : [runs.map(([longest = '']) => longest)];
    })
    .filter((row) => weakest(row) > 0)
    .sort((a, b) => weakest(b) - weakest(a))
    .slice(0, MAX_ROWS);
  const certain = required.flatMap((row) => (row.length === 1 ? row : []));
  const asciiOnly = ignoreCase ? /^[\0-\x7f]*$/iu : /^[\0-\x7f]*$/;
  return {
    fragment: longestFirst(certain.map((text) => surestPart(text, ignoreCase)))[0] ?? '',
    ignoreCase,
    // It is about bytes, and ISO-2022-JP encodes kanji in ASCII.
    needsNonAscii: false,
    required,
    beyondAscii: literals.some((row) => row.every((text) => !asciiOnly.test(text))),
    maxBytes: limits.maxDocumentBytes,
  };
}
