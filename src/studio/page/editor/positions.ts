// Between CodeMirror's offsets and the lines and columns that the session and the page's memory speak in.
import { EditorSelection, type SelectionRange, type Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Viewpoint } from '../model/memory.ts';
import { relocate, type Place } from '../model/places.ts';

/** The nearest offset that the text has. */
export function offsetOf(doc: Text, line: number, column = 1): number {
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  return Math.min(from + column - 1, to);
}

export function lineAndColumn(doc: Text, offset: number): [line: number, column: number] {
  const line = doc.lineAt(offset);
  return [line.number, offset - line.from + 1];
}

export function rangeOf(doc: Text, found: Place, savedText: string): SelectionRange {
  const textOf = (line: number): string | undefined =>
    line >= 1 && line <= doc.lines ? doc.line(line).text : undefined;
  const { line, column, length = 0 } = relocate(found, textOf);
  const from = offsetOf(doc, line, column);
  let [to, shift] = [from + length, 0];
  // The session counts a CRLF as two, and CodeMirror as one.
  for (const { index } of savedText.matchAll(/\r\n/g)) {
    const lineEnd = index - shift++;
    if (lineEnd >= to) break;
    if (lineEnd >= from) to--;
  }
  return EditorSelection.range(from, Math.min(to, doc.length));
}

/** CodeMirror draws and scrolls in the next frame, unless it is asked for pixels before that. */
export const measureNow = (view: EditorView): void => void view.lineBlockAtHeight(0);

/** The cursor, or the middle of the view if the reader has scrolled away from it. */
export function offsetInSight(view: EditorView): number {
  const { head } = view.state.selection.main;
  const cursor = view.coordsAtPos(head);
  const { top, bottom, left } = view.scrollDOM.getBoundingClientRect();
  if (cursor && cursor.bottom > top && cursor.top < bottom) return head;
  return view.posAtCoords({ x: left, y: (top + bottom) / 2 }, false);
}

export function viewpointOf(view: EditorView): Viewpoint {
  measureNow(view);
  const { doc, selection } = view.state;
  const { scrollTop, scrollLeft } = view.scrollDOM;
  const top = view.lineBlockAtHeight(scrollTop);
  return {
    anchor: lineAndColumn(doc, selection.main.anchor),
    head: lineAndColumn(doc, selection.main.head),
    topLine: doc.lineAt(top.from).number,
    above: scrollTop - top.top,
    left: scrollLeft,
  };
}
