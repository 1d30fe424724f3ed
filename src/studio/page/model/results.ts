// A search's question, and its matches as rows: a file, then its matches unless it is folded.
import type { DocumentCheck, TextMatch, TextMatches } from '../../../api/data.ts';

export interface TextQuestion {
  text: string;
  filter: string;
  caseSensitive: boolean;
  wholeWord: boolean;
  regex: boolean;
  includeIgnored: boolean;
}

/** Search reads the open documents' copies, so `checks` says how those compare with the disk. */
export type Findings = TextMatches & { checks: DocumentCheck[] };

/** A file, or its `nth` match from 0. Unlike a line number, that survives most changes to the file. */
export interface ResultId {
  path: string;
  nth?: number;
}

export type MatchesByFile = ReadonlyMap<string, readonly TextMatch[]>;

export interface ResultRow extends ResultId {
  key: string;
  /** Absent on a file's row. */
  match?: TextMatch;
  /** From 1. */
  position: number;
  siblings: number;
}

export function byFile(matches: readonly TextMatch[]): MatchesByFile {
  const files = new Map<string, TextMatch[]>();
  for (const match of matches) if (!files.get(match.path)?.push(match)) files.set(match.path, [match]);
  return files;
}

export const resultRows = (files: MatchesByFile, folded: ReadonlySet<string> = new Set()): ResultRow[] =>
  [...files].flatMap(([path, matches], index) => [
    { key: path, path, position: index + 1, siblings: files.size },
    ...(folded.has(path) ? [] : matches).map((match, nth) => ({
      key: `${path}/${nth}`,
      path,
      nth,
      match,
      position: nth + 1,
      siblings: matches.length,
    })),
  ]);

/** The row with this id, or else of its file, or else -1. */
export function rowOf(rows: readonly ResultRow[], id: ResultId | undefined): number {
  const own = rows.findIndex(({ path, nth }) => path === id?.path && nth === id.nth);
  return own >= 0 ? own : rows.findIndex(({ path }) => path === id?.path);
}

/** The match after or before this row, folded or not. Past an end there is none, unless it `wraps`. */
export function neighbourOf(
  files: MatchesByFile,
  id: ResultId | undefined,
  step: 1 | -1,
  wraps: boolean,
): ResultId | undefined {
  const rows = resultRows(files);
  if (step < 0) rows.reverse();
  const from = rowOf(rows, id);
  const next = rows.find(({ match }, index) => match && index > from);
  return next ?? (wraps ? rows.find(({ match }) => match) : undefined);
}
