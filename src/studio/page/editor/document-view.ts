// One read-only CodeMirror view for all tabs. Each document keeps its own state and scroll position.
import { standardKeymap } from '@codemirror/commands';
import { highlightSelectionMatches, openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { EditorSelection, EditorState, type Extension, type StateEffect } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { Place } from '../machines/editor-context.ts';
import { visible } from '../model/paths.ts';
import { editionOf, type Tab } from '../model/tabs.ts';
import { colouringFor } from './languages.ts';

/** From 1, in UTF-16 units, as the session counts. */
export interface Cursor {
  line: number;
  column: number;
  selected: number;
}

interface Kept {
  edition: string;
  state: EditorState;
  scroll?: StateEffect<unknown>;
  topLine: number;
}

const READING: Extension = [
  // Not `editable: false`, which would take the cursor and the keyboard away too.
  EditorState.readOnly.of(true),
  EditorView.cspNonce.of(document.querySelector<HTMLElement>('link[nonce]')?.nonce ?? ''),
  EditorState.phrases.of({
    next: 'Next',
    previous: 'Previous',
    'match case': 'Match case',
    regexp: 'Regex',
    'by word': 'Whole word',
  }),
  lineNumbers(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches({ minSelectionLength: 2 }),
  drawSelection(),
  search({ top: true, scrollToMatch: (range) => EditorView.scrollIntoView(range, { y: 'center' }) }),
  keymap.of([...searchKeymap, ...standardKeymap]),
];

function cursorOf({ doc, selection: { main } }: EditorState): Cursor {
  const line = doc.lineAt(main.head);
  return { line: line.number, column: main.head - line.from + 1, selected: main.to - main.from };
}

/** The nearest position that the text has. */
function positionOf({ doc }: EditorState, line: number, column = 1): number {
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  return Math.min(from + column - 1, to);
}

export class DocumentView {
  readonly #view: EditorView;
  readonly #onCursor: (cursor: Cursor) => void;
  readonly #kept = new Map<string, Kept>();
  #shown: Kept | undefined;

  constructor(parent: HTMLElement, onCursor: (cursor: Cursor) => void) {
    this.#view = new EditorView({ parent, extensions: READING });
    this.#onCursor = onCursor;
  }

  show(tab: Tab | undefined): void {
    const known = tab && this.#kept.get(tab.info.path);
    const isCurrent = tab !== undefined && known?.edition === editionOf(tab.info);
    if (isCurrent && known === this.#shown) return;
    this.#putAside();
    this.#shown = isCurrent ? known : tab && this.#prepare(tab, known);
    this.#view.setState(this.#shown?.state ?? EditorState.create({ extensions: READING }));
    this.#view.dispatch({ effects: this.#shown?.scroll ?? EditorView.scrollIntoView(0, { y: 'start' }) });
    this.#onCursor(cursorOf(this.#view.state));
  }

  forgetAllBut(paths: readonly string[]): void {
    for (const path of this.#kept.keys()) if (!paths.includes(path)) this.#kept.delete(path);
  }

  goTo({ line, column, length = 0 }: Place): void {
    this.#view.focus();
    if (line === undefined) return;
    const from = positionOf(this.#view.state, line, column);
    const selection = EditorSelection.single(from, Math.min(from + length, this.#view.state.doc.length));
    this.#view.dispatch({ selection, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
  }

  find(): void {
    openSearchPanel(this.#view);
  }

  destroy(): void {
    this.#view.destroy();
  }

  #putAside(): void {
    if (!this.#shown) return;
    const view = this.#view;
    const top = view.lineBlockAtHeight(view.scrollDOM.scrollTop).from;
    Object.assign(this.#shown, {
      state: view.state,
      scroll: view.scrollSnapshot(),
      topLine: view.state.doc.lineAt(top).number,
    });
  }

  /** A new edition of a known document opens on the same lines as the old one. */
  #prepare({ info, content }: Tab, earlier: Kept | undefined): Kept | undefined {
    if (!content) return undefined;
    const state = EditorState.create({
      doc: content.text,
      extensions: [
        READING,
        colouringFor(info),
        EditorView.contentAttributes.of({
          'aria-label': visible(info.path),
          inputmode: 'none',
          tabindex: '0',
        }),
        EditorView.updateListener.of((update) => {
          if (update.selectionSet) this.#onCursor(cursorOf(update.state));
        }),
      ],
    });
    const kept: Kept = { edition: editionOf(info), state, topLine: 1 };
    if (earlier) {
      const { line, column } = cursorOf(earlier.state);
      kept.state = state.update({ selection: { anchor: positionOf(state, line, column) } }).state;
      kept.scroll = EditorView.scrollIntoView(positionOf(state, earlier.topLine), { y: 'start', yMargin: 0 });
    }
    this.#kept.set(info.path, kept);
    return kept;
  }
}
