// The page's root machine: which workspace and which picker is showing, and what each part must hear of the others.
import { assign, sendTo, setup, type ActorRefFromLogic } from 'xstate';
import type { Theme } from '../model/memory.ts';
import type { ServerLink } from '../server-link.ts';
import { connectionMachine } from './connection.ts';
import { editorMachine, type EditorEvent, type OpenRequest } from './editor.ts';
import { fileLookup, textLookup } from './lookups.ts';
import { navigatorMachine, type NavigatorEvent } from './navigator.ts';
import type { Report } from './reports.ts';

interface Input {
  link: ServerLink;
  theme: Theme | undefined;
  workspace: 'editor' | 'search' | undefined;
  activePath: string | undefined;
  expanded: string[] | undefined;
  selected: string | undefined;
}

export interface Parts {
  connection: ActorRefFromLogic<typeof connectionMachine>;
  navigator: ActorRefFromLogic<typeof navigatorMachine>;
  editor: ActorRefFromLogic<typeof editorMachine>;
  files: ActorRefFromLogic<typeof fileLookup>;
  search: ActorRefFromLogic<typeof textLookup>;
}

interface Context {
  parts: Parts;
  /** Until the user chooses, the system's. */
  theme: Theme | undefined;
  firstWorkspace: Input['workspace'];
  /** The file for which an encoding is being picked. */
  encodingFor?: string;
}

export type StudioEvent =
  | Report
  | { type: 'file.open'; request: OpenRequest }
  | { type: 'file.reveal' | 'picker.encoding'; path: string }
  | { type: 'theme.choose'; theme: Theme }
  | {
      type:
        | 'workspace.editor'
        | 'workspace.search'
        | 'drawer.toggle'
        | 'drawer.close'
        | 'picker.file'
        | 'picker.close';
    };

export const studioMachine = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as StudioEvent },
  actors: {
    connection: connectionMachine,
    navigator: navigatorMachine,
    editor: editorMachine,
    files: fileLookup,
    search: textLookup,
  },
  guards: { wasSearching: ({ context }) => context.firstWorkspace === 'search' },
  actions: {
    tellEditor: sendTo(
      ({ context }) => context.parts.editor,
      (_, event: EditorEvent) => event,
    ),
    tellNavigator: sendTo(
      ({ context }) => context.parts.navigator,
      (_, event: NavigatorEvent) => event,
    ),
    rereadProject: sendTo(({ context }) => context.parts.connection, { type: 'project.changed' }),
    clearFileLookup: sendTo(({ context }) => context.parts.files, { type: 'edit', change: { text: '' } }),
    keepTheme: assign((_, theme: Theme) => ({ theme })),
    keepEncodingTarget: assign((_, path: string) => ({ encodingFor: path })),
  },
}).createMachine({
  id: 'studio',
  context: ({
    input: { link, theme, workspace, activePath, expanded = [], selected },
    spawn,
    self: parent,
  }) => ({
    theme,
    firstWorkspace: workspace,
    parts: {
      connection: spawn('connection', { input: { link, parent } }),
      navigator: spawn('navigator', { input: { vfs: link.vfs, parent, expanded, selected } }),
      editor: spawn('editor', { input: { vfs: link.vfs, activePath } }),
      files: spawn('files', { input: { vfs: link.vfs } }),
      search: spawn('search', { input: { vfs: link.vfs } }),
    },
  }),
  type: 'parallel',
  states: {
    // A region of its own, because a handler on the root would be shadowed by the regions that share its event.
    relaying: {
      on: {
        connected: {
          actions: [
            { type: 'tellNavigator', params: { type: 'tree.changed' } },
            { type: 'tellEditor', params: { type: 'restore' } },
          ],
        },
        'scan.ended': { actions: { type: 'tellNavigator', params: { type: 'tree.changed' } } },
        'refresh.ended': {
          actions: [
            'rereadProject',
            { type: 'tellEditor', params: ({ event }) => ({ type: 'reload', below: event.path }) },
          ],
        },
        'file.open': {
          actions: { type: 'tellEditor', params: ({ event }) => ({ type: 'open', ...event.request }) },
        },
        'file.reveal': {
          actions: { type: 'tellNavigator', params: ({ event }) => ({ type: 'reveal', path: event.path }) },
        },
        'theme.choose': { actions: { type: 'keepTheme', params: ({ event }) => event.theme } },
      },
    },
    workspace: {
      initial: 'remembering',
      states: {
        remembering: { always: [{ guard: 'wasSearching', target: 'search' }, { target: 'editor' }] },
        editor: { on: { 'workspace.search': 'search' } },
        search: { on: { 'workspace.editor': 'editor', 'file.open': 'editor', 'file.reveal': 'editor' } },
      },
    },
    // Only a narrow window hides the navigator in a drawer.
    drawer: {
      initial: 'closed',
      states: {
        closed: { on: { 'drawer.toggle': 'open', 'file.reveal': 'open' } },
        open: { on: { 'drawer.toggle': 'closed', 'drawer.close': 'closed', 'file.open': 'closed' } },
      },
    },
    picker: {
      initial: 'none',
      on: {
        'picker.file': '.file',
        'picker.encoding': {
          target: '.encoding',
          actions: { type: 'keepEncodingTarget', params: ({ event }) => event.path },
        },
        'picker.close': '.none',
        'file.open': '.none',
      },
      states: { none: {}, file: { exit: 'clearFileLookup' }, encoding: {} },
    },
  },
});

export type Studio = ActorRefFromLogic<typeof studioMachine>;
