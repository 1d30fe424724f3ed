// The commands that work anywhere in the page, each with its keys. Buttons run the same ones.
import { isFolderLike, parentOf } from '../../api/entries.ts';
import type { Actors } from './components/hooks.ts';

export interface Command {
  label: string;
  /** Mod is Ctrl or Cmd. Browsers keep most of its letters for themselves, hence Alt. */
  keys: `${'Mod' | 'Alt'}+${string}`;
  run(actors: Actors): void;
}

const onActivePath =
  (run: (actors: Actors, path: string) => void) =>
  (actors: Actors): void => {
    const { activePath } = actors.editor.getSnapshot().context;
    if (activePath !== undefined) run(actors, activePath);
  };

function refreshSelectedFolder({ navigator }: Actors): void {
  const { selected = '', folders } = navigator.getSnapshot().context;
  const entry = folders.get(parentOf(selected))?.entries.find(({ path }) => path === selected);
  navigator.send({ type: 'refresh', path: entry && isFolderLike(entry) ? selected : parentOf(selected) });
}

export const COMMANDS = {
  goToFile: { label: 'Go to file', keys: 'Mod+P', run: ({ studio }) => studio.send({ type: 'picker.file' }) },
  showEditor: {
    label: 'Code Editor',
    keys: 'Mod+Shift+E',
    run: ({ studio }) => studio.send({ type: 'workspace.editor' }),
  },
  showSearch: {
    label: 'Search',
    keys: 'Mod+Shift+F',
    run: ({ studio }) => studio.send({ type: 'workspace.search' }),
  },
  refresh: {
    label: 'Refresh',
    keys: 'Alt+R',
    run: ({ navigator }) => navigator.send({ type: 'refresh', path: '' }),
  },
  refreshFolder: { label: 'Refresh selected folder', keys: 'Alt+Shift+R', run: refreshSelectedFolder },
  reveal: {
    label: 'Reveal active file',
    keys: 'Alt+L',
    run: onActivePath(({ studio }, path) => studio.send({ type: 'file.reveal', path })),
  },
  chooseEncoding: {
    label: 'Reopen with encoding',
    keys: 'Alt+Shift+E',
    run: onActivePath(({ studio }, path) => studio.send({ type: 'picker.encoding', path })),
  },
  closeTab: {
    label: 'Close tab',
    keys: 'Alt+W',
    run: onActivePath(({ editor }, path) => editor.send({ type: 'close', paths: [path] })),
  },
} satisfies Record<string, Command>;

const isMac = navigator.userAgent.includes('Mac OS');

export const keysLabel = (keys: string): string =>
  keys.replace('Mod', isMac ? 'Cmd' : 'Ctrl').replace('Alt', isMac ? 'Option' : 'Alt');

export function keysOf(event: KeyboardEvent): string {
  // Option and other alphabets turn a key into another character, and its place is then the best guide.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace('Key', '');
  const held = [
    (isMac ? event.metaKey : event.ctrlKey || event.metaKey) && 'Mod',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ];
  return [...held.filter(Boolean), letter].join('+');
}

export function listenForShortcuts(actors: Actors): void {
  addEventListener('keydown', (event) => {
    if (event.key === 'Escape') actors.studio.send({ type: 'drawer.close' });
    const command = Object.values<Command>(COMMANDS).find(({ keys }) => keys === keysOf(event));
    // In a text field, Option with a letter types a character.
    if (!command || (isMac && event.altKey && event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (!document.querySelector('dialog[open]')) command.run(actors);
  });
}
