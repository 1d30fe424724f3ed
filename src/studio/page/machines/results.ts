// The reader's way through a search's matches: which one is selected, and which files are folded. Keys that are pressed
// while matches are on their way are meant for those, and wait for them.
import {
  assign,
  enqueueActions,
  fromCallback,
  sendTo,
  setup,
  type ActorRefFromLogic,
  type SnapshotFrom,
} from 'xstate';
import { byFile, neighbourOf, type MatchesByFile, type ResultId } from '../model/results.ts';
import type { textLookup } from './lookups.ts';
import type { Parent } from './reports.ts';

interface Input {
  search: ActorRefFromLogic<typeof textLookup>;
  parent: Parent;
}

type Answer = SnapshotFrom<typeof textLookup>['context']['answer'];

type Move = { type: 'step'; by: 1 | -1 } | { type: 'enter' };

interface Context extends Input {
  answer: Answer;
  files: MatchesByFile;
  folded: ReadonlySet<string>;
  /** A new object for each request, so that the view scrolls once for each. */
  selected?: ResultId;
  /** Likewise, for the list to take the focus. */
  entering?: object;
  held: Move[];
}

type Event =
  | { type: 'search.edited' }
  | { type: 'search.running' }
  | { type: 'search.ended'; answer: Answer; hasFailed: boolean }
  | Move
  | { type: 'select'; id: ResultId }
  | { type: 'open'; focus: boolean }
  | { type: 'fold'; paths: string[] }
  | { type: 'unfold'; paths: string[] };

function newsOf(search: SnapshotFrom<typeof textLookup>): Event {
  const { answer, failure } = search.context;
  if (search.matches('typing')) return { type: 'search.edited' };
  if (search.matches('asking') || search.matches('extending')) return { type: 'search.running' };
  return { type: 'search.ended', answer, hasFailed: failure !== undefined };
}

const isTruncated = ({ answer }: Context): boolean => answer?.result.truncated === true;

/** Only a whole list wraps around: the end of a truncated one is not the last match. */
function nextOf(context: Context, by: 1 | -1): ResultId | undefined {
  const wraps = !isTruncated(context);
  return neighbourOf(context.files, context.selected, wraps || context.selected ? by : 1, wraps);
}

export const resultsMachine = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as Event },
  actors: {
    watchSearch: fromCallback<Event, Input['search']>(({ input, sendBack }) => {
      const watching = input.subscribe((search) => sendBack(newsOf(search)));
      return () => watching.unsubscribe();
    }),
  },
  guards: {
    hasNext: ({ context }, by: 1 | -1) => nextOf(context, by) !== undefined,
    canLoadNext: ({ context }, by: 1 | -1) => by > 0 && isTruncated(context),
  },
  actions: {
    keepAnswer: assign(({ context }, answer: Answer) => ({
      answer,
      files: byFile(answer?.result.matches ?? []),
      // When the search went on, or ran again as after a refresh, the reader keeps their place.
      ...(answer?.question !== context.answer?.question && {
        folded: new Set<string>(),
        selected: undefined,
      }),
    })),
    hold: assign(({ context }, move: Move) => ({ held: [...context.held, move] })),
    dropHeld: assign({ held: [] }),
    releaseHeld: enqueueActions(({ context, enqueue }, { hasFailed }: { hasFailed: boolean }) => {
      enqueue.assign({ held: [] });
      if (!hasFailed) for (const move of context.held) enqueue.raise(move);
    }),
    loadMore: sendTo(({ context }) => context.search, { type: 'extend' }),
    enterList: assign(({ context: { files, selected } }) => {
      const [path] = files.keys();
      return path === undefined ? {} : { selected: { ...(selected ?? { path, nth: 0 }) }, entering: {} };
    }),
    select: assign((_, id: ResultId | undefined) => ({ selected: id && { path: id.path, nth: id.nth } })),
    fold: assign(({ context }, paths: string[]) => ({ folded: new Set([...context.folded, ...paths]) })),
    unfold: assign(({ context }, paths: string[]) => ({
      folded: new Set([...context.folded].filter((path) => !paths.includes(path))),
    })),
    openSelected: enqueueActions(({ context: { files, selected, parent }, enqueue }, focus: boolean) => {
      const place = selected && files.get(selected.path)?.[selected.nth ?? 0];
      if (place) enqueue.sendTo(parent, { type: 'file.open', request: { path: place.path, place, focus } });
    }),
  },
}).createMachine({
  id: 'results',
  context: ({ input }) => ({ ...input, answer: undefined, files: new Map(), folded: new Set(), held: [] }),
  invoke: { src: 'watchSearch', input: ({ context }) => context.search },
  on: {
    'search.edited': { target: '.pending', actions: 'dropHeld' },
    'search.running': '.pending',
    select: { actions: { type: 'select', params: ({ event }) => event.id } },
    fold: { actions: { type: 'fold', params: ({ event }) => event.paths } },
    unfold: { actions: { type: 'unfold', params: ({ event }) => event.paths } },
    open: { actions: { type: 'openSelected', params: ({ event }) => event.focus } },
    'search.ended': {
      target: '.current',
      actions: [
        { type: 'keepAnswer', params: ({ event }) => event.answer },
        { type: 'releaseHeld', params: ({ event }) => event },
      ],
    },
  },
  initial: 'current',
  states: {
    pending: {
      on: {
        step: { actions: { type: 'hold', params: ({ event }) => event } },
        enter: { actions: { type: 'hold', params: ({ event }) => event } },
      },
    },
    current: {
      on: {
        enter: { actions: 'enterList' },
        step: [
          {
            guard: { type: 'hasNext', params: ({ event }) => event.by },
            actions: [
              { type: 'select', params: ({ context, event }) => nextOf(context, event.by) },
              { type: 'unfold', params: ({ context }) => [context.selected?.path ?? ''] },
              { type: 'openSelected', params: true },
            ],
          },
          {
            guard: { type: 'canLoadNext', params: ({ event }) => event.by },
            target: 'pending',
            actions: [{ type: 'hold', params: ({ event }) => event }, 'loadMore'],
          },
        ],
      },
    },
  },
});
