// What makes CodeMirror a reader: no edits, line numbers, and marks on what find is looking for.
import { standardKeymap } from '@codemirror/commands';
import { highlightSelectionMatches } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type DecorationSet,
} from '@codemirror/view';
import { indexFrom, spanAt, type Matches } from '../model/find.ts';
import type { Preferences } from '../model/memory.ts';

export const READING: Extension = [
  // Not `editable: false`, which would take the cursor and the keyboard away too.
  EditorState.readOnly.of(true),
  EditorView.cspNonce.of(document.querySelector<HTMLElement>('link[nonce]')?.nonce ?? ''),
  lineNumbers(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches({ minSelectionLength: 2 }),
  drawSelection(),
  keymap.of(standardKeymap),
];

export const layoutFor = ({ wrapsLines, tabWidth }: Preferences): Extension => [
  wrapsLines ? EditorView.lineWrapping : [],
  EditorState.tabSize.of(tabWidth),
];

const MATCH = Decoration.mark({ class: 'found' });
const CURRENT_MATCH = Decoration.mark({ class: 'found current' });

export function visibleMarks(
  { state, visibleRanges }: EditorView,
  matches: Matches | undefined,
): DecorationSet {
  if (!matches) return Decoration.none;
  const { main } = state.selection;
  const marks = visibleRanges.flatMap((range) => {
    // The match before the range may reach into it.
    const first = Math.max(0, indexFrom(matches, { from: range.from, to: range.from }) - 1);
    const end = indexFrom(matches, { from: range.to, to: range.to });
    return Array.from({ length: end - first }, (_, offset) => spanAt(matches, first + offset))
      .map(({ from, to }) => ({
        mark: from === main.from && to === main.to ? CURRENT_MATCH : MATCH,
        from: Math.max(from, range.from),
        to: Math.min(to, range.to),
      }))
      .flatMap(({ mark, from, to }) => (from < to ? [mark.range(from, to)] : []));
  });
  return Decoration.set(marks);
}
