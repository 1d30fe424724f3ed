// The Project Navigator. Expansion and selection are kept by path, apart from the listings, so they outlive any
// refresh. Nothing asks for a listing: whatever is expanded and out of date gets listed.
import { assign, fromPromise, setup } from 'xstate';
import { asVfsError } from '../../../api/errors.ts';
import type { ProjectVfs } from '../../../api/vfs.ts';
import { ancestorsOf } from '../model/paths.ts';
import type { Folder, Folders } from '../model/rows.ts';
import { isOffline } from '../model/words.ts';

interface Input {
  vfs: ProjectVfs;
  expanded: Iterable<string>;
  selected: string | undefined;
}

interface Revealing {
  path: string;
  takesFocus: boolean;
}

interface Context extends Input {
  expanded: ReadonlySet<string>;
  folders: Folders;
  /** Moves whenever the tree may have changed. */
  generation: number;
  /** A new object for each request, so that the view scrolls once for each. */
  revealing?: Revealing;
  /** The reader has moved in the tree since asking for a file, so its arrival leaves the selection alone. */
  hasMovedOn?: boolean;
}

type NavigatorEvent =
  | { type: 'select'; path: string }
  | { type: 'collapse'; path: string }
  | { type: 'reveal'; path: string }
  | { type: 'follow'; path: string }
  | { type: 'follow.resume' }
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
    return [path, { entries: (await vfs.list(path, { markIgnored: true })).entries, generation }];
  } catch (error) {
    const failure = asVfsError(error);
    // A lost connection says nothing about the folder.
    const known = isOffline(failure) && folders.get(path);
    return [path, known ? { ...known, generation } : { entries: [], failure, generation }];
  }
}

export const navigatorMachine = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as NavigatorEvent },
  actors: {
    listFolders: fromPromise<[string, Folder][], Context>(({ input }) =>
      Promise.all(foldersToList(input).map((path) => listFolder(input, path))),
    ),
  },
  guards: {
    hasFoldersToList: ({ context }) => foldersToList(context).length > 0,
    isFollowing: ({ context }) => !context.hasMovedOn,
  },
  actions: {
    select: assign((_, path: string) => ({ selected: path, hasMovedOn: true })),
    resumeFollowing: assign({ hasMovedOn: false }),
    reveal: assign(({ context }, revealing: Revealing) => ({
      expanded: new Set([...context.expanded, ...ancestorsOf(revealing.path)]),
      selected: revealing.path,
      revealing,
    })),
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
  },
}).createMachine({
  id: 'navigator',
  context: ({ input }) => ({
    ...input,
    expanded: new Set(input.expanded),
    folders: new Map(),
    generation: 0,
  }),
  on: {
    select: { actions: { type: 'select', params: ({ event }) => event.path } },
    expand: { actions: { type: 'expand', params: ({ event }) => event.paths } },
    collapse: { actions: { type: 'collapse', params: ({ event }) => event.path } },
    collapseAll: { actions: 'collapseAll' },
    reveal: { actions: { type: 'reveal', params: ({ event: { path } }) => ({ path, takesFocus: true }) } },
    follow: {
      guard: 'isFollowing',
      actions: { type: 'reveal', params: ({ event: { path } }) => ({ path, takesFocus: false }) },
    },
    'follow.resume': { actions: 'resumeFollowing' },
    'tree.changed': { actions: 'outdateListings' },
  },
  initial: 'unconnected',
  states: {
    unconnected: { on: { 'tree.changed': 'current' } },
    current: { always: { guard: 'hasFoldersToList', target: 'listing' } },
    listing: {
      invoke: {
        src: 'listFolders',
        input: ({ context }) => context,
        onDone: { target: 'current', actions: { type: 'keepListings', params: ({ event }) => event.output } },
      },
    },
  },
});
