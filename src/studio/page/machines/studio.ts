// The page's root machine: what is showing, and what each part must hear of the others.
import {
  assign,
  sendTo,
  setup,
  type ActorRefFromLogic,
  type EventFromLogic,
  type SnapshotFrom,
} from 'xstate';
import { rememberPreferences, type Preferences, type View, type Visit } from '../model/memory.ts';
import type { Notice } from '../model/words.ts';
import type { ServerLink } from '../server-link.ts';
import { addressMachine } from './address.ts';
import { connectionMachine } from './connection.ts';
import { editorMachine } from './editor.ts';
import { fileLookup, findLookup, textLookup } from './lookups.ts';
import { navigatorMachine } from './navigator.ts';
import { refreshMachine } from './refresh.ts';
import type { Report } from './reports.ts';
import { resultsMachine } from './results.ts';

const parts = {
  connection: connectionMachine,
  navigator: navigatorMachine,
  editor: editorMachine,
  refresh: refreshMachine,
  files: fileLookup,
  find: findLookup,
  search: textLookup,
  results: resultsMachine,
  address: addressMachine,
};

export type Parts = { [Name in keyof typeof parts]: ActorRefFromLogic<(typeof parts)[Name]> };

/** An event, with the part that it is for. */
type Message = { [Name in keyof Parts]: { to: Name } & EventFromLogic<(typeof parts)[Name]> }[keyof Parts];

interface Input {
  link: ServerLink;
  preferences: Preferences;
  /** What the page knew before it was reloaded. */
  visit: Partial<Visit>;
  isReload: boolean;
}

type FocusTarget = 'document' | 'search' | 'tree';

interface Context {
  parts: Parts;
  preferences: Preferences;
  firstView: View | undefined;
  /** A new object for each request, so that the focus moves once for each. */
  focus?: { on: FocusTarget };
  /** The file for which an encoding is being picked. */
  encodingFor?: string;
  notice?: Notice;
}

type StudioEvent =
  | Report
  | { type: 'file.reveal' | 'picker.encoding'; path: string }
  | { type: 'prefer'; change: Partial<Preferences> }
  | {
      type:
        | `show.${View}`
        | `drawer.${'toggle' | 'open' | 'close'}`
        | 'picker.file'
        | 'picker.close'
        | 'notice.dismiss';
    };

export const studioMachine = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as StudioEvent },
  actors: parts,
  guards: {
    wasShowing: ({ context }, view: View) => context.firstView === view,
    isWarning: (_, notice: Notice) => notice.isWarning === true,
  },
  actions: {
    tell: sendTo(
      ({ context }, { to }: Message) => context.parts[to],
      (_, message: Message) => message,
    ),
    focusOn: assign((_, on: FocusTarget) => ({ focus: { on } })),
    keepPreferences: assign(({ context }, change: Partial<Preferences>) => ({
      preferences: { ...context.preferences, ...change },
    })),
    storePreferences: (_, change: Partial<Preferences>) => rememberPreferences(change),
    keepEncodingTarget: assign((_, path: string) => ({ encodingFor: path })),
    keepNotice: assign((_, notice: Notice | undefined) => ({ notice })),
  },
  delays: { readingTime: 5000 },
}).createMachine({
  id: 'studio',
  context: ({ input: { link, preferences, visit, isReload }, spawn, self: parent }) => {
    const { vfs } = link;
    const {
      tabs = [],
      activePath,
      recent = [],
      historyViewpoints = [],
      expanded = [],
      selected,
      question,
    } = visit;
    const connection = spawn('connection', { input: { link, parent } });
    const search = spawn('search', { input: { vfs, question } });
    return {
      preferences,
      firstView: visit.view,
      parts: {
        connection,
        navigator: spawn('navigator', { input: { vfs, expanded, selected } }),
        editor: spawn('editor', { input: { vfs, parent, tabs, activePath, recent } }),
        refresh: spawn('refresh', { input: { vfs, parent, connection } }),
        files: spawn('files', { input: { vfs } }),
        find: spawn('find', { input: { vfs } }),
        search,
        results: spawn('results', { input: { search, parent } }),
        address: spawn('address', { input: { parent, isReload, viewpoints: historyViewpoints } }),
      },
    };
  },
  type: 'parallel',
  states: {
    // A region of its own, because a handler on the root would be shadowed by the regions that share its event.
    relaying: {
      on: {
        connected: {
          actions: [
            { type: 'tell', params: { to: 'navigator', type: 'tree.changed' } },
            { type: 'tell', params: { to: 'editor', type: 'restore' } },
            { type: 'tell', params: { to: 'search', type: 'ask' } },
          ],
        },
        'scan.ended': { actions: { type: 'tell', params: { to: 'navigator', type: 'tree.changed' } } },
        'tree.refreshed': {
          actions: [
            { type: 'tell', params: { to: 'connection', type: 'project.changed' } },
            { type: 'tell', params: { to: 'navigator', type: 'tree.changed' } },
            { type: 'tell', params: ({ event }) => ({ to: 'editor', type: 'reload', below: event.path }) },
          ],
        },
        'documents.reloaded': {
          description: 'Only now may the search run again, because it reads the open documents’ copies.',
          actions: [
            { type: 'tell', params: ({ event }) => ({ to: 'refresh', ...event }) },
            { type: 'tell', params: { to: 'search', type: 'ask' } },
          ],
        },
        'encoding.changed': { actions: { type: 'tell', params: { to: 'search', type: 'ask' } } },
        'file.open': {
          actions: {
            type: 'tell',
            params: ({ event }) => ({ to: 'editor', type: 'open', ...event.request }),
          },
        },
        'tab.chosen': { actions: { type: 'tell', params: { to: 'navigator', type: 'follow.resume' } } },
        'file.shown': {
          actions: {
            type: 'tell',
            params: ({ event: { path } }) => ({ to: 'navigator', type: 'follow', path }),
          },
        },
        'file.reveal': {
          actions: {
            type: 'tell',
            params: ({ event: { path } }) => ({ to: 'navigator', type: 'reveal', path }),
          },
        },
        prefer: {
          actions: [
            { type: 'keepPreferences', params: ({ event }) => event.change },
            { type: 'storePreferences', params: ({ event }) => event.change },
          ],
        },
      },
    },
    workspace: {
      on: {
        'show.navigator': { target: '.editor.navigator', actions: { type: 'focusOn', params: 'document' } },
        'show.search': { target: '.editor.search', actions: { type: 'focusOn', params: 'search' } },
        'drawer.open': { target: '.editor.navigator', actions: { type: 'focusOn', params: 'tree' } },
        'show.actors': '.actors',
        'file.reveal': '.editor.navigator',
      },
      initial: 'remembering',
      states: {
        remembering: {
          always: [
            { guard: { type: 'wasShowing', params: 'actors' }, target: 'actors' },
            { guard: { type: 'wasShowing', params: 'search' }, target: 'editor.search' },
            { target: 'editor' },
          ],
        },
        editor: {
          description: 'The code, with one of two panels beside it.',
          initial: 'navigator',
          states: { navigator: {}, search: {}, lastPanel: { type: 'history' } },
        },
        actors: { on: { 'file.open': 'editor.lastPanel' } },
      },
    },
    // Only a narrow window hides the panels in a drawer.
    drawer: {
      initial: 'closed',
      states: {
        closed: {
          on: {
            'drawer.toggle': 'open',
            'drawer.open': 'open',
            'file.reveal': 'open',
            'show.search': 'open',
          },
        },
        open: {
          on: {
            'drawer.toggle': 'closed',
            'drawer.close': 'closed',
            'file.open': 'closed',
            'show.navigator': 'closed',
          },
        },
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
      states: {
        none: {},
        file: { exit: { type: 'tell', params: { to: 'files', type: 'edit', change: { text: '' } } } },
        encoding: {},
      },
    },
    notice: {
      initial: 'none',
      on: {
        notify: [
          {
            guard: { type: 'isWarning', params: ({ event }) => event.notice },
            target: '.lasting',
            actions: { type: 'keepNotice', params: ({ event }) => event.notice },
          },
          { target: '.passing', actions: { type: 'keepNotice', params: ({ event }) => event.notice } },
        ],
        'notice.dismiss': '.none',
      },
      states: {
        none: { entry: { type: 'keepNotice', params: undefined } },
        passing: { after: { readingTime: 'none' } },
        lasting: { on: { connected: 'none' } },
      },
    },
  },
});

export type Studio = ActorRefFromLogic<typeof studioMachine>;

export function viewOf(state: SnapshotFrom<Studio>): View {
  if (state.matches({ workspace: 'actors' })) return 'actors';
  return state.matches({ workspace: { editor: 'search' } }) ? 'search' : 'navigator';
}
