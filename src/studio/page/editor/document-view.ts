// One read-only CodeMirror view for all tabs. The reader's place in each document outlives a change of tab, a new
// edition of the text, closing the tab and reloading the page.
import { Compartment, EditorSelection, EditorState, StateEffect, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { DocumentInfo } from '../../../api/data.ts';
import type { Matches, Span } from '../model/find.ts';
import type { Viewpoint, Visit } from '../model/memory.ts';
import { visible } from '../model/paths.ts';
import type { Place } from '../model/places.ts';
import { editionOf, type Tab } from '../model/tabs.ts';
import { loadColouring } from './colouring.ts';
import { lineAndColumn, measureNow, offsetInSight, offsetOf, rangeOf, viewpointOf } from './positions.ts';
import { READING, visibleMarks } from './reading.ts';

interface Cursor {
  /** The same object for as long as the same text is on screen. */
  document: DocumentInfo;
  /** As it was saved. */
  text: string;
  line: number;
  column: number;
  selection: Span;
}

interface Kept {
  info: DocumentInfo;
  state: EditorState;
  text: string;
  matches?: Matches;
}

const MAX_PHRASE_LENGTH = 200;
const MAX_VIEWPOINTS = 1000;

const layout = new Compartment();

export class DocumentView {
  readonly #view = new EditorView({ extensions: READING });
  readonly #kept = new Map<string, Kept>();
  readonly #viewpoints: Map<string, Viewpoint>;
  readonly #listeners = new Set<() => void>();
  #shown: Kept | undefined;
  #cursor: Cursor | undefined;
  #layout: Extension = [];

  constructor(viewpoints: Visit['viewpoints'] = []) {
    this.#viewpoints = new Map(viewpoints);
  }

  get dom(): HTMLElement {
    return this.#view.dom;
  }

  /** Nothing while no text is on screen. */
  getSnapshot(): Cursor | undefined {
    return this.#cursor;
  }

  subscribe(listener: () => void): { unsubscribe(): void } {
    this.#listeners.add(listener);
    return { unsubscribe: () => this.#listeners.delete(listener) };
  }

  /** Where the reader is, or nothing while no text is on screen. */
  viewpoint(): Viewpoint | undefined {
    return this.#shown && viewpointOf(this.#view);
  }

  lineInSight(): number {
    return this.#view.state.doc.lineAt(offsetInSight(this.#view)).number;
  }

  viewpoints(): Visit['viewpoints'] {
    this.#putAside();
    return [...this.#viewpoints].slice(-MAX_VIEWPOINTS);
  }

  show(tab: Tab | undefined): void {
    const known = tab && this.#kept.get(tab.info.path);
    const isCurrent = tab && known && editionOf(known.info) === editionOf(tab.info);
    if (isCurrent && known === this.#shown) return;
    this.mark(undefined);
    this.#putAside();
    this.#shown = isCurrent ? known : tab && this.#prepare(tab);
    this.#view.setState(this.#shown?.state ?? EditorState.create({ extensions: READING }));
    this.#view.dispatch({ effects: layout.reconfigure(this.#layout) });
    const viewpoint = this.#shown && this.#viewpoints.get(this.#shown.info.path);
    if (viewpoint) this.returnTo(viewpoint);
    else this.#view.dispatch({ effects: EditorView.scrollIntoView(0, { y: 'end' }) });
    this.#announce();
  }

  forgetAllBut(paths: ReadonlySet<string>): void {
    for (const path of this.#kept.keys()) if (!paths.has(path)) this.#kept.delete(path);
  }

  /** What the reader is looking at stays at its height, however the lines around it grow or shrink. */
  setLayout(extension: Extension): void {
    const view = this.#view;
    const held = offsetInSight(view);
    const yMargin = (view.coordsAtPos(held)?.top ?? 0) - view.scrollDOM.getBoundingClientRect().top;
    this.#layout = extension;
    view.dispatch({
      effects: [layout.reconfigure(extension), EditorView.scrollIntoView(held, { y: 'start', yMargin })],
    });
  }

  goTo(place: Place): void {
    if (!this.#shown) return;
    this.select(rangeOf(this.#view.state.doc, place, this.#shown.text));
  }

  returnTo({ anchor, head, topLine, above, left }: Viewpoint): void {
    const view = this.#view;
    const { doc } = view.state;
    const top = offsetOf(doc, topLine);
    view.dispatch({
      selection: { anchor: offsetOf(doc, ...anchor), head: offsetOf(doc, ...head) },
      effects: EditorView.scrollIntoView(top, { y: 'start', yMargin: 0 }),
    });
    measureNow(view);
    // The line may have been wrapped then, and not now.
    const line = view.lineBlockAt(top);
    view.scrollDOM.scrollTo(left, line.top + Math.min(above, line.height));
  }

  focus(): void {
    if (this.#shown) this.#view.focus();
  }

  selectAll(): void {
    this.#view.dispatch({ selection: { anchor: 0, head: this.#view.state.doc.length } });
    this.focus();
  }

  /** The selection, if it has the focus and is short enough to be looked for. */
  selectedPhrase(): string {
    const { from, to } = this.#view.state.selection.main;
    const text =
      this.#view.hasFocus && to - from <= MAX_PHRASE_LENGTH ? this.#view.state.sliceDoc(from, to) : '';
    return text.includes('\n') ? '' : text;
  }

  /** Marks these matches in the shown document, until another is shown. */
  mark(matches: Matches | undefined): void {
    if (!this.#shown || this.#shown.matches === matches) return;
    this.#shown.matches = matches;
    this.#view.dispatch({});
  }

  /** Where a find should start: at the selection, unless the reader has scrolled away from it. */
  placeInSight(): number | undefined {
    const view = this.#view;
    const isInSight = offsetInSight(view) === view.state.selection.main.head;
    return isInSight ? undefined : view.lineBlockAtHeight(view.scrollDOM.scrollTop).from;
  }

  select({ from, to }: Span): void {
    this.#view.dispatch({
      selection: EditorSelection.range(from, to),
      effects: EditorView.scrollIntoView(from, { y: 'center', xMargin: 80 }),
    });
  }

  #announce(): void {
    const { doc, selection } = this.#view.state;
    const [line, column] = lineAndColumn(doc, selection.main.head);
    const shown = this.#shown;
    this.#cursor = shown && {
      document: shown.info,
      text: shown.text,
      line,
      column,
      selection: selection.main,
    };
    for (const listener of this.#listeners) listener();
  }

  #putAside(): void {
    const viewpoint = this.viewpoint();
    if (!this.#shown || !viewpoint) return;
    this.#shown.state = this.#view.state;
    // The latest go last, where they are kept.
    this.#viewpoints.delete(this.#shown.info.path);
    this.#viewpoints.set(this.#shown.info.path, viewpoint);
  }

  #prepare({ info, content }: Tab): Kept | undefined {
    if (!content) return undefined;
    const extensions = [
      READING,
      layout.of(this.#layout),
      EditorView.decorations.of((view) => visibleMarks(view, kept.matches)),
      EditorView.contentAttributes.of({ 'aria-label': visible(info.path), inputmode: 'none', tabindex: '0' }),
      EditorView.updateListener.of(({ selectionSet }) => selectionSet && this.#announce()),
    ];
    const kept: Kept = {
      info,
      text: content.text,
      state: EditorState.create({ doc: content.text, extensions }),
    };
    this.#kept.set(info.path, kept);
    void loadColouring(info).then((colouring) => colouring && this.#extend(kept, colouring));
    return kept;
  }

  #extend(kept: Kept, extension: Extension): void {
    const effects = StateEffect.appendConfig.of(extension);
    if (kept === this.#shown) this.#view.dispatch({ effects });
    else kept.state = kept.state.update({ effects }).state;
  }
}
