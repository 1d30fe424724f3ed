// The Project Navigator. Expansion and selection are kept by path, apart from the listings, so they outlive any
// refresh. Nothing asks for a listing: whatever is expanded and out of date gets listed.
import { assign, fromPromise, sendTo, setup } from 'xstate';
import { asVfsError, messageOf } from '../../../api/errors.ts';
import type { ProjectVfs } from '../../../api/vfs.ts';
import { ancestorsOf } from '../model/paths.ts';
import type { Folder, Folders } from '../model/rows.ts';
import { describeChanges } from '../model/words.ts';
import type { Parent } from './reports.ts';

interface Input {
  vfs: ProjectVfs;
  parent: Parent;
  expanded: Iterable<string>;
  selected: string | undefined;
}

interface Context extends Input {
  expanded: ReadonlySet<string>;
  folders: Folders;
  /** Moves whenever the tree may have changed. */
  generation: number;
  /** A new object for each request, so that the view scrolls once for each. */
  revealing?: { path: string };
  /** The first is running. */
  refreshes: string[];
  lastRefresh?: { failed: boolean; text: string };
}

export type NavigatorEvent =
  | { type: 'select'; path: string }
  | { type: 'collapse'; path: string }
  | { type: 'reveal'; path: string }
  | { type: 'refresh'; path: string }
  | { type: 'expand'; paths: string[] }
  | { type: 'collapseAll' }
  | { type: 'tree.changed' };

const foldersToList = ({ expanded, folders, generation }: Context): string[] =>
  ['', ...expanded].filter(
    (path) =>
      folders.get(path)?.generation !== generation && ancestorsOf(path).every((above) => expanded.has(above)),
  );

async function listFolder({ vfs, folders, generation }: Context, path: string): Promise<[string, Folder]> {
  try {
    return [path, { entries: (await vfs.list(path)).entries, generation }];
  } catch (error) {
    const failure = asVfsError(error);
    // A lost connection says nothing about the folder.
    const known = failure.code === 'SESSION_CLOSED' && folders.get(path);
    return [path, known ? { ...known, generation } : { entries: [], failure, generation }];
  }
}

export const navigatorMachine = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as NavigatorEvent },
  actors: {
    listFolders: fromPromise<[string, Folder][], Context>(({ input }) =>
      Promise.all(foldersToList(input).map((path) => listFolder(input, path))),
    ),
    refreshTree: fromPromise<Context['lastRefresh'], Context>(({ input: { vfs, refreshes } }) =>
      vfs.refresh(refreshes[0]).then(
        (changes) => ({ failed: false, text: describeChanges(changes) }),
        (error: unknown) => ({ failed: true, text: `Refresh failed: ${messageOf(error)}` }),
      ),
    ),
  },
  guards: {
    hasFoldersToList: ({ context }) => foldersToList(context).length > 0,
    hasRefreshes: ({ context }) => context.refreshes.length > 0,
    isNotYetWaiting: ({ context }, path: string) => !context.refreshes.includes(path, 1),
  },
  actions: {
    select: assign((_, path: string) => ({ selected: path })),
    scrollTo: assign((_, path: string) => ({ revealing: { path } })),
    expand: assign(({ context }, paths: string[]) => ({
      expanded: new Set([...context.expanded, ...paths]),
    })),
    collapse: assign(({ context }, path: string) => ({
      expanded: new Set([...context.expanded].filter((other) => other !== path)),
    })),
    collapseAll: assign({ expanded: () => new Set() }),
    keepListings: assign(({ context }, listed: [string, Folder][]) => ({
      folders: new Map([...context.folders, ...listed]),
    })),
    outdateListings: assign({ generation: ({ context }) => context.generation + 1 }),
    queueRefresh: assign(({ context }, path: string) => ({ refreshes: [...context.refreshes, path] })),
    finishRefresh: assign(({ context }, lastRefresh: Context['lastRefresh']) => ({
      lastRefresh,
      refreshes: context.refreshes.slice(1),
    })),
    reportRefresh: sendTo(
      ({ context }) => context.parent,
      ({ context }) => ({ type: 'refresh.ended', path: context.refreshes[0] ?? '' }),
    ),
  },
}).createMachine({
  id: 'navigator',
  context: ({ input }) => ({
    ...input,
    expanded: new Set(input.expanded),
    folders: new Map(),
    generation: 0,
    refreshes: [],
  }),
  on: {
    select: { actions: { type: 'select', params: ({ event }) => event.path } },
    expand: { actions: { type: 'expand', params: ({ event }) => event.paths } },
    collapse: { actions: { type: 'collapse', params: ({ event }) => event.path } },
    collapseAll: { actions: 'collapseAll' },
    reveal: {
      actions: [
        { type: 'expand', params: ({ event }) => ancestorsOf(event.path) },
        { type: 'select', params: ({ event }) => event.path },
        { type: 'scrollTo', params: ({ event }) => event.path },
      ],
    },
    refresh: {
      guard: { type: 'isNotYetWaiting', params: ({ event }) => event.path },
      actions: { type: 'queueRefresh', params: ({ event }) => event.path },
    },
    'tree.changed': { actions: 'outdateListings' },
  },
  // Side by side, because a refresh waits for the first scan and opening a folder must not.
  type: 'parallel',
  states: {
    listings: {
      initial: 'unconnected',
      states: {
        unconnected: { on: { 'tree.changed': 'current' } },
        current: { always: { guard: 'hasFoldersToList', target: 'listing' } },
        listing: {
          invoke: {
            src: 'listFolders',
            input: ({ context }) => context,
            onDone: {
              target: 'current',
              actions: { type: 'keepListings', params: ({ event }) => event.output },
            },
          },
        },
      },
    },
    refresh: {
      initial: 'idle',
      states: {
        idle: { always: { guard: 'hasRefreshes', target: 'running' } },
        running: {
          invoke: {
            src: 'refreshTree',
            input: ({ context }) => context,
            onDone: {
              target: 'idle',
              actions: [
                'reportRefresh',
                'outdateListings',
                { type: 'finishRefresh', params: ({ event }) => event.output },
              ],
            },
          },
        },
      },
    },
  },
});
