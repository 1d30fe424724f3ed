// Keeps the URL and the editor in step. Going to another file or jumping to a line adds an entry to the browser's
// history, any other move rewrites the current one, and Back and Forward return to where their entry was left.
import { assertEvent, assign, enqueueActions, fromCallback, setup } from 'xstate';
import type { Viewpoint } from '../model/memory.ts';
import { fromFragment, toFragment, type Address } from '../model/places.ts';
import type { Parent } from './reports.ts';

/** Browsers keep 50 to 100 entries. */
const MAX_ENTRIES = 100;

interface Input {
  parent: Parent;
  /** After a reload the page knows its place better than the URL does. */
  isReload: boolean;
  /** By entry, the latest last. They are not in `history.state`, which is out of reach once Back has been pressed. */
  viewpoints: [entry: string, Viewpoint][];
}

interface Context extends Input {
  /** The id of the current entry, which is also its `history.state`. */
  entry: string;
  address: Address | undefined;
}

/** No address means that no file is open. */
interface Move {
  address: Address | undefined;
  viewpoint: Viewpoint | undefined;
  /** The editor has nothing left to do, so what it shows is where it has ended up. */
  isSettled: boolean;
}

type AddressEvent = ({ type: 'jumped' } & Move) | ({ type: 'moved' } & Move) | { type: 'url.changed' };

function moveOf(event: AddressEvent): Move {
  assertEvent(event, ['jumped', 'moved']);
  return event;
}

const fragmentOf = ({ address }: Pick<Move, 'address'>): string => (address ? toFragment(address) : '');

const currentEntry = (): string => (typeof history.state === 'string' ? history.state : crypto.randomUUID());

function record(how: 'pushState' | 'replaceState', context: Context): void {
  try {
    history[how](context.entry, '', location.pathname + location.search + fragmentOf(context));
  } catch {
    // Safari and Firefox refuse a burst of entries, as from a key that is held down. The next move is recorded.
  }
}

/** The two ways to record a move: in place of the current entry, or after it. */
const REPLACE = { target: 'leading', actions: ['keepMove', 'rewriteEntry'] } as const;
const PUSH = {
  target: '.recorded',
  actions: ['rewriteEntry', 'beginEntry', 'keepMove', 'addEntry'],
} as const;

export const addressMachine = setup({
  types: {
    input: {} as Input,
    context: {} as Context,
    events: {} as AddressEvent,
  },
  actors: {
    watchUrl: fromCallback(({ sendBack }) => {
      const tell = (): void => sendBack({ type: 'url.changed' });
      addEventListener('popstate', tell);
      return () => removeEventListener('popstate', tell);
    }),
  },
  guards: {
    urlNamesFile: () => fromFragment(location.hash) !== undefined,
    isNoFileOpen: ({ context }) => context.address === undefined,
    isSettled: ({ event }) => moveOf(event).isSettled,
    isElsewhere: ({ context, event }) => fragmentOf(moveOf(event)) !== fragmentOf(context),
    isAnotherFile: ({ context, event }) => moveOf(event).address?.path !== context.address?.path,
  },
  actions: {
    keepMove: assign(({ context: { entry, viewpoints }, event }) => {
      const { address, viewpoint } = moveOf(event);
      const others = viewpoints.filter(([other]) => other !== entry).slice(-MAX_ENTRIES);
      if (viewpoint) others.push([entry, viewpoint]);
      return { address, viewpoints: others };
    }),
    enterCurrentEntry: assign({ entry: currentEntry }),
    beginEntry: assign({ entry: () => crypto.randomUUID() }),
    addEntry: ({ context }) => record('pushState', context),
    rewriteEntry: ({ context }) => record('replaceState', context),
    openWhatUrlNames: enqueueActions(({ context: { entry, viewpoints, parent }, enqueue }) => {
      const address = fromFragment(location.hash);
      const viewpoint = new Map(viewpoints).get(entry);
      if (address)
        enqueue.sendTo(parent, { type: 'file.open', request: { ...address, viewpoint, focus: true } });
    }),
  },
  delays: { rest: 150 },
}).createMachine({
  id: 'address',
  context: ({ input }) => ({ ...input, entry: currentEntry(), address: undefined }),
  entry: enqueueActions(({ context, enqueue }) => {
    if (!context.isReload) enqueue('openWhatUrlNames');
  }),
  invoke: { src: 'watchUrl' },
  on: {
    'url.changed': [
      { guard: 'urlNamesFile', target: '.following', actions: ['enterCurrentEntry', 'openWhatUrlNames'] },
      { target: '.leading', actions: ['enterCurrentEntry', 'rewriteEntry'] },
    ],
  },
  initial: 'following',
  states: {
    following: {
      description:
        'The URL leads. Where the editor ends up takes the place of its entry, also if that is where it was.',
      on: { jumped: REPLACE, moved: { guard: 'isSettled', ...REPLACE } },
    },
    vacant: {
      description:
        'An entry without a file would be a step of Back that does nothing, so the next file takes it.',
      on: { jumped: REPLACE, moved: { guard: 'isAnotherFile', ...REPLACE } },
    },
    leading: {
      always: { guard: 'isNoFileOpen', target: 'vacant' },
      on: {
        jumped: { guard: 'isElsewhere', ...PUSH },
        moved: [
          { guard: 'isAnotherFile', ...PUSH },
          { guard: 'isElsewhere', target: '.moving', actions: 'keepMove' },
          { actions: 'keepMove' },
        ],
      },
      initial: 'recorded',
      states: { recorded: {}, moving: { after: { rest: { target: 'recorded', actions: 'rewriteEntry' } } } },
    },
  },
});
