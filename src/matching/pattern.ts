// A query is what a person typed, with its options. A pattern is the query compiled, as plain data that can cross
// threads. A scan runs a pattern over one canonical text, a piece at a time, and gives the spans of its matches.
import type { Piece } from './canonical.ts';
import type { AsciiForm } from './regex/ascii.ts';

/** What words are made of in any script, as the inside of a character class. */
export const WORD_CHARACTERS = '_\\p{L}\\p{N}\\p{M}';
export const WORD = `[${WORD_CHARACTERS}]`;

export interface Query {
  readonly query: string;
  readonly regex?: boolean;
  readonly caseSensitive?: boolean;
  readonly wholeWord?: boolean;
  readonly unicodeWords?: boolean;
  readonly multiline?: boolean;
}

interface Compiled {
  readonly source: string;
  readonly flags: string;
  /** False to search accents as they were saved. */
  readonly composes: boolean;
  /** Rows of canonical strings. A match holds at least one string of every row. */
  readonly required: readonly (readonly string[])[];
}

export interface LiteralPattern extends Compiled {
  readonly kind: 'literal';
  /** The length of every match. */
  readonly length: number;
  readonly wholeWord: boolean;
}

export interface RegexPattern extends Compiled {
  readonly kind: 'regex';
  /** It runs on a whole text, and not on each line: on request, or because it names a line break. */
  readonly spansLines: boolean;
  readonly ascii: AsciiForm;
}

export type Pattern = LiteralPattern | RegexPattern;

export type Span = readonly [start: number, end: number];

/** Takes the pieces of one text in order. The spans of one piece must be used up before the next is given. */
export type Scan = (piece: Piece) => Generator<Span, void>;
