// Refreshes, one at a time: first the tree, then the open documents in it, and only then a word on what changed.
import { assign, fromPromise, sendTo, setup, type ActorRefFromLogic } from 'xstate';
import type { ProjectVfs } from '../../../api/vfs.ts';
import { describeRefresh, type Tally, type TreeOutcome } from '../model/words.ts';
import type { connectionMachine } from './connection.ts';
import type { Parent, Report } from './reports.ts';

interface Request {
  path: string;
  force?: boolean;
}

interface Input {
  vfs: ProjectVfs;
  parent: Parent;
  connection: ActorRefFromLogic<typeof connectionMachine>;
}

interface Context extends Input {
  running: Request;
  waiting: Request[];
  tree: TreeOutcome;
}

/** The tree is shared, so another window's refresh may have moved it on from the revision that this one last saw. */
async function refreshTree({ vfs, connection, running, tree }: Context): Promise<TreeOutcome> {
  const { status, project } = connection.getSnapshot().context;
  const since = Math.max(status?.revision ?? 0, 'revision' in tree ? tree.revision : 0);
  const own = await vfs.refresh(running.path, { force: running.force });
  const changes = since > 0 && since < own.previousRevision ? await vfs.getTreeChanges({ since }) : own;
  const { manifest } = await vfs.getProject();
  const isSame = !project || JSON.stringify(manifest) === JSON.stringify(project.manifest);
  return isSame ? changes : { ...changes, newManifest: manifest };
}

export const refreshMachine = setup({
  types: {
    input: {} as Input,
    context: {} as Context,
    events: {} as ({ type: 'refresh' } & Request) | { type: 'documents.reloaded'; tally: Tally },
  },
  actors: {
    refreshTree: fromPromise<TreeOutcome, Context>(({ input }) => refreshTree(input)),
  },
  guards: {
    isAnyWaiting: ({ context }) => context.waiting.length > 0,
    isNotYetWaiting: ({ context }, { path, force }: Request) =>
      !context.waiting.some((other) => other.path === path && other.force === force),
  },
  actions: {
    queue: assign(({ context }, request: Request) => ({ waiting: [...context.waiting, request] })),
    takeNext: assign(({ context: { waiting } }) => ({ running: waiting[0], waiting: waiting.slice(1) })),
    keepOutcome: assign((_, tree: TreeOutcome) => ({ tree })),
    report: sendTo(
      ({ context }) => context.parent,
      (_, report: Report) => report,
    ),
  },
}).createMachine({
  id: 'refresh',
  context: ({ input }) => ({ ...input, running: { path: '' }, waiting: [], tree: { error: undefined } }),
  on: {
    refresh: {
      guard: { type: 'isNotYetWaiting', params: ({ event }) => event },
      actions: { type: 'queue', params: ({ event }) => event },
    },
  },
  initial: 'idle',
  states: {
    idle: { always: { guard: 'isAnyWaiting', target: 'readingTree', actions: 'takeNext' } },
    readingTree: {
      invoke: {
        src: 'refreshTree',
        input: ({ context }) => context,
        onDone: {
          target: 'reloadingDocuments',
          actions: { type: 'keepOutcome', params: ({ event }) => event.output },
        },
        // Open documents can be read without a tree, and the tabs of a deleted project must be marked.
        onError: {
          target: 'reloadingDocuments',
          actions: { type: 'keepOutcome', params: ({ event }) => ({ error: event.error }) },
        },
      },
    },
    reloadingDocuments: {
      entry: {
        type: 'report',
        params: ({ context }) => ({ type: 'tree.refreshed', path: context.running.path }),
      },
      on: {
        'documents.reloaded': {
          target: 'idle',
          actions: {
            type: 'report',
            params: ({ context, event }) => ({
              type: 'notify',
              notice: describeRefresh(context.tree, event.tally),
            }),
          },
        },
      },
    },
  },
});
