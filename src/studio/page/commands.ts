// What the user can ask for from anywhere in the page. Keys, buttons and menus run the same commands.
import { isFolderLike, parentOf } from '../../api/entries.ts';
import type { Actors } from './components/hooks.ts';
import { escapeRegex } from './model/find.ts';

export interface Command {
  label: string;
  /** The first is the one shown. Mod is Ctrl or Cmd. Browsers keep most of its letters for themselves, hence Alt. */
  keys?: string[];
  run(actors: Actors): void;
}

const onActivePath =
  (run: (actors: Actors, path: string) => void) =>
  (actors: Actors): void => {
    const { activePath } = actors.editor.getSnapshot().context;
    if (activePath !== undefined) run(actors, activePath);
  };

/** For a command whose effect could not be seen from another workspace. */
const inEditor =
  (run: Command['run']) =>
  (actors: Actors): void => {
    if (actors.studio.getSnapshot().matches({ workspace: 'editor' })) run(actors);
  };

/** As in narrow.css. */
const isNarrow = (): boolean => matchMedia('(width <= 720px)').matches;

function refreshSelectedFolder({ navigator, refresh }: Actors): void {
  const { selected = '', folders } = navigator.getSnapshot().context;
  const entry = folders.get(parentOf(selected))?.entries.find(({ path }) => path === selected);
  refresh.send({ type: 'refresh', path: entry && isFolderLike(entry) ? selected : parentOf(selected) });
}

/** A result that was opened is selected too, and must not replace the query that found it. */
function isOnResult({ results, view }: Actors): boolean {
  const { files, selected } = results.getSnapshot().context;
  const cursor = view.getSnapshot();
  const match = cursor && files.get(cursor.document.path)?.[selected?.nth ?? -1];
  return match !== undefined && match.line === cursor?.line && match.column + match.length === cursor.column;
}

function showSearch(actors: Actors): void {
  const { studio, search, view } = actors;
  const phrase = isOnResult(actors) ? '' : view.selectedPhrase();
  const text = search.getSnapshot().context.question.regex ? escapeRegex(phrase) : phrase;
  if (text) search.send({ type: 'edit', change: { text } });
  studio.send({ type: 'show.search' });
}

const stepTabs =
  (step: 1 | -1) =>
  ({ studio, editor }: Actors): void => {
    const { tabs, activePath } = editor.getSnapshot().context;
    const next = tabs.at((tabs.findIndex(({ info }) => info.path === activePath) + step) % tabs.length);
    if (next) studio.send({ type: 'file.open', request: { path: next.info.path, focus: true } });
  };

export function copyPath({ studio, connection }: Actors, path: string, form: 'relative' | 'full'): void {
  const root = connection.getSnapshot().context.project?.root ?? '';
  const separator = /^([a-z]:|\\)\\/i.test(root) ? '\\' : '/';
  const folder = root.endsWith(separator) ? root : root + separator;
  const text = form === 'full' ? folder + path.replaceAll('/', separator) : path;
  navigator.clipboard.writeText(text).then(
    () => studio.send({ type: 'notify', notice: { text: `Copied ${text}` } }),
    () =>
      studio.send({
        type: 'notify',
        notice: { text: `The browser refused to copy ${text}`, isWarning: true },
      }),
  );
}

function toggleWrap({ studio }: Actors): void {
  studio.send({
    type: 'prefer',
    change: { wrapsLines: !studio.getSnapshot().context.preferences.wrapsLines },
  });
}

export const COMMANDS = {
  goToFile: {
    label: 'Go to file',
    keys: ['Mod+P'],
    run: ({ studio }) => studio.send({ type: 'picker.file' }),
  },
  showEditor: { label: 'Code Editor', run: ({ studio }) => studio.send({ type: 'show.navigator' }) },
  showNavigator: {
    label: 'Show the navigator',
    keys: ['Mod+Shift+E'],
    run: ({ studio }) => studio.send({ type: isNarrow() ? 'drawer.open' : 'show.navigator' }),
  },
  showSearch: { label: 'Search', keys: ['Mod+Shift+F'], run: showSearch },
  showActors: { label: 'Actors', run: ({ studio }) => studio.send({ type: 'show.actors' }) },
  nextResult: {
    label: 'Next result',
    keys: ['F4'],
    run: ({ results }) => results.send({ type: 'step', by: 1 }),
  },
  previousResult: {
    label: 'Previous result',
    keys: ['Shift+F4'],
    run: ({ results }) => results.send({ type: 'step', by: -1 }),
  },
  refresh: {
    label: 'Refresh',
    keys: ['Alt+R'],
    run: ({ refresh }) => refresh.send({ type: 'refresh', path: '' }),
  },
  refreshFolder: { label: 'Refresh selected folder', keys: ['Alt+Shift+R'], run: refreshSelectedFolder },
  forceRefresh: {
    label: 'Force a full refresh',
    run: ({ refresh }) => refresh.send({ type: 'refresh', path: '', force: true }),
  },
  reveal: {
    label: 'Reveal active file',
    keys: ['Alt+L'],
    run: onActivePath(({ studio }, path) => studio.send({ type: 'file.reveal', path })),
  },
  copyPath: {
    label: 'Copy path',
    keys: ['Alt+Shift+C'],
    run: onActivePath((actors, path) => copyPath(actors, path, 'relative')),
  },
  chooseEncoding: {
    label: 'Reopen with encoding',
    keys: ['Alt+Shift+E'],
    run: inEditor(onActivePath(({ studio }, path) => studio.send({ type: 'picker.encoding', path }))),
  },
  toggleWrap: { label: 'Word wrap', keys: ['Alt+Z'], run: inEditor(toggleWrap) },
  nextTab: { label: 'Next tab', keys: ['Alt+PageDown', 'Alt+BracketRight'], run: stepTabs(1) },
  previousTab: { label: 'Previous tab', keys: ['Alt+PageUp', 'Alt+BracketLeft'], run: stepTabs(-1) },
  closeTab: {
    label: 'Close tab',
    keys: ['Alt+W'],
    run: inEditor(onActivePath(({ editor }, path) => editor.send({ type: 'close', paths: [path] }))),
  },
  reopenTab: {
    label: 'Reopen closed tab',
    keys: ['Alt+Shift+W', 'Alt+Shift+T'],
    run: ({ editor }) => editor.send({ type: 'close.undo' }),
  },
} satisfies Record<string, Command>;
