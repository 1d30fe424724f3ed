// Turns the matches in one text into lines, columns, previews and context, all of the text as saved.
import { clone } from '../../async/clone.ts';
import type { TextMatch } from '../../api/data.ts';
import type { Pace } from '../../async/pace.ts';
import { CanonicalText, splitsPair } from '../../matching/canonical.ts';
import { LineCursor } from './line-cursor.ts';
import type { Matcher } from './matcher.ts';
import type { Collector } from './collector.ts';

const MAX_WHOLE_LINE = 250;
const PREVIEW_BEFORE = 60;
const PREVIEW_AFTER = 140;
/** Of one match in a preview, and of one line of context. */
const MAX_SHOWN_UNITS = 1000;

/** A clone, because a slice would keep the whole file's text alive. */
const excerpt = (line: string, from: number, to: number): string =>
  clone(line.slice(from, splitsPair(line, to) ? to - 1 : to));

function previewOf(
  line: string,
  start: number,
  length: number,
): Pick<TextMatch, 'preview' | 'previewOffset'> {
  if (line.length <= MAX_WHOLE_LINE) return { preview: clone(line) };
  const from = Math.max(0, start - PREVIEW_BEFORE);
  const previewOffset = splitsPair(line, from) ? from + 1 : from;
  const to = start + Math.min(length, MAX_SHOWN_UNITS) + PREVIEW_AFTER;
  return { preview: excerpt(line, previewOffset, to), previewOffset };
}

function contextOf(
  before: string[],
  after: string[],
): Pick<TextMatch, 'before' | 'after' | 'contextClipped'> {
  const clip = (line: string): string => excerpt(line, 0, MAX_SHOWN_UNITS);
  const isClipped = [...before, ...after].some((line) => line.length > MAX_SHOWN_UNITS);
  return { before: before.map(clip), after: after.map(clip), ...(isClipped && { contextClipped: true }) };
}

/** Adds the matches to `reply`, and says whether it took them all. */
export async function findInText(
  { path, text, from }: { path: string; text: string; from: { fromLine?: number; fromColumn?: number } },
  {
    matcher,
    contextLines,
    collector,
  }: { matcher: Matcher; contextLines: number | undefined; collector: Collector },
  pace: Pace,
): Promise<boolean> {
  const { fromLine = 1, fromColumn = 1 } = from;
  const canonical = new CanonicalText(text, matcher.pattern.composes);
  const lines = new LineCursor(text, contextLines ?? 0);
  const lastLines = new LineCursor(text, contextLines ?? 0);
  for await (const spans of matcher.find(canonical, path, pace)) {
    for (const span of spans) {
      if (pace.due) await pace.rest();
      const start = canonical.toSaved(span[0], 'start');
      while (!lines.approach(start)) if (pace.due) await pace.rest();
      const at = start - lines.start;
      if (lines.number < fromLine || (lines.number === fromLine && at + 1 < fromColumn)) continue;
      const length = canonical.toSaved(span[1], 'end') - start;
      const last = contextLines && at + length > lines.text.length ? lastLines : lines;
      while (last !== lines && !last.approach(start + length - 1)) if (pace.due) await pace.rest();
      const match = {
        path,
        line: lines.number,
        column: at + 1,
        length,
        ...previewOf(lines.text, at, length),
        ...(contextLines !== undefined && contextOf(lines.before(), last.after())),
      };
      if (!collector.addMatch(match)) return false;
    }
  }
  return true;
}
