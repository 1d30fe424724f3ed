// The tabs. They mirror the session's open documents, so calls run one at a time, in the order they were asked for.
import { assign, fromPromise, setup } from 'xstate';
import type { ProjectVfs } from '../../../api/vfs.ts';
import { isWithin } from '../model/paths.ts';
import {
  findTab,
  listTabs,
  openTab,
  reloadTab,
  type Outcome,
  type ReadRequest,
  type Tab,
} from '../model/tabs.ts';
import {
  activeTab,
  currentJob,
  withOpened,
  withoutTabs,
  withReloaded,
  withRestored,
  type EditorContext,
  type Job,
  type Place,
} from './editor-context.ts';

export type OpenRequest = ReadRequest & { place?: Place };

export type EditorEvent =
  | ({ type: 'open' } & OpenRequest)
  | { type: 'close'; paths: string[] }
  | ({ type: 'reopen' } & Required<ReadRequest>)
  | { type: 'reload'; below: string }
  | { type: 'restore' }
  | { type: 'refusal.dismiss' };

interface Call {
  vfs: ProjectVfs;
  job: Job;
}

const call = ({ context }: { context: EditorContext }): Call => ({
  vfs: context.vfs,
  job: currentJob(context),
});

export const editorMachine = setup({
  types: {
    input: {} as Pick<EditorContext, 'vfs' | 'activePath'>,
    context: {} as EditorContext,
    events: {} as EditorEvent,
  },
  actors: {
    listTabs: fromPromise<Tab[], Call>(({ input }) => listTabs(input.vfs)),
    openTab: fromPromise<Outcome, Call>(({ input }) => openTab(input.vfs, input.job)),
    reloadTab: fromPromise<Outcome, Call>(({ input }) => reloadTab(input.vfs, input.job)),
    closeDocument: fromPromise<unknown, Call>(({ input }) => input.vfs.closeDocument(input.job.path)),
  },
  guards: {
    nextJobIs: ({ context }, kind: Job['kind']) => context.jobs[0]?.kind === kind,
    hasTab: ({ context }, { path }: OpenRequest) => findTab(context.tabs, path) !== undefined,
    // A double click must not fetch a large file twice.
    isAlreadyOpening: ({ context: { jobs } }, { path, encoding }: OpenRequest) => {
      const last = jobs.at(-1);
      return last?.kind === 'open' && last.path === path && last.encoding === encoding;
    },
    activeTabAwaitsText: ({ context }) => {
      const tab = activeTab(context);
      return tab !== undefined && !tab.content && context.fetchedPath !== tab.info.path;
    },
  },
  actions: {
    want: assign((_, { path, place }: OpenRequest) => ({
      wantedPath: path,
      jump: place && { ...place, path },
    })),
    activateWanted: assign({ activePath: ({ context }) => context.wantedPath }),
    queue: assign(({ context }, jobs: Job[]) => ({ jobs: [...context.jobs, ...jobs] })),
    finishJob: assign({ jobs: ({ context }) => context.jobs.slice(1) }),
    showOpened: assign(({ context }, outcome: Outcome) => withOpened(context, outcome)),
    showReloaded: assign(({ context }, outcome: Outcome) => withReloaded(context, outcome)),
    showRestored: assign(({ context }, tabs: Tab[]) => withRestored(context, tabs)),
    removeTabs: assign(({ context }, paths: string[]) => withoutTabs(context, paths)),
    fetchActiveText: assign(({ context: { activePath = '' } }) => ({
      jobs: [{ kind: 'open' as const, path: activePath }],
      fetchedPath: activePath,
    })),
    allowAnotherFetch: assign({ fetchedPath: undefined }),
    dismissRefusal: assign({ refusal: undefined }),
  },
}).createMachine({
  id: 'editor',
  context: ({ input }) => ({ ...input, tabs: [], jobs: [] }),
  on: {
    open: [
      {
        guard: { type: 'hasTab', params: ({ event }) => event },
        actions: [{ type: 'want', params: ({ event }) => event }, 'activateWanted', 'allowAnotherFetch'],
      },
      {
        guard: { type: 'isAlreadyOpening', params: ({ event }) => event },
        actions: { type: 'want', params: ({ event }) => event },
      },
      {
        actions: [
          { type: 'want', params: ({ event }) => event },
          { type: 'queue', params: ({ event: { path, encoding } }) => [{ kind: 'open', path, encoding }] },
        ],
      },
    ],
    reopen: {
      actions: {
        type: 'queue',
        params: ({ event: { path, encoding } }) => [{ kind: 'reload', path, encoding }],
      },
    },
    reload: {
      actions: {
        type: 'queue',
        params: ({ context, event }) =>
          context.tabs.flatMap(({ info: { path } }) =>
            isWithin(path, event.below) ? { kind: 'reload' as const, path } : [],
          ),
      },
    },
    close: {
      actions: [
        { type: 'removeTabs', params: ({ event }) => event.paths },
        {
          type: 'queue',
          params: ({ event }) => event.paths.map((path) => ({ kind: 'close' as const, path })),
        },
      ],
    },
    restore: { actions: { type: 'queue', params: [{ kind: 'restore', path: '' }] } },
    'refusal.dismiss': { actions: 'dismissRefusal' },
  },
  initial: 'idle',
  states: {
    idle: {
      always: [
        { guard: { type: 'nextJobIs', params: 'restore' }, target: 'working.restoring' },
        { guard: { type: 'nextJobIs', params: 'open' }, target: 'working.opening' },
        { guard: { type: 'nextJobIs', params: 'reload' }, target: 'working.reloading' },
        { guard: { type: 'nextJobIs', params: 'close' }, target: 'working.closing' },
        { guard: 'activeTabAwaitsText', target: 'working.opening', actions: 'fetchActiveText' },
      ],
    },
    working: {
      onDone: { target: 'idle', actions: 'finishJob' },
      initial: 'restoring',
      states: {
        restoring: {
          invoke: {
            src: 'listTabs',
            input: call,
            onDone: {
              target: 'done',
              actions: [{ type: 'showRestored', params: ({ event }) => event.output }, 'allowAnotherFetch'],
            },
            // This and closing fail only with the connection, and the next connection restores the tabs.
            onError: 'done',
          },
        },
        opening: {
          invoke: {
            src: 'openTab',
            input: call,
            onDone: { target: 'done', actions: { type: 'showOpened', params: ({ event }) => event.output } },
          },
        },
        reloading: {
          invoke: {
            src: 'reloadTab',
            input: call,
            onDone: {
              target: 'done',
              actions: { type: 'showReloaded', params: ({ event }) => event.output },
            },
          },
        },
        closing: { invoke: { src: 'closeDocument', input: call, onDone: 'done', onError: 'done' } },
        done: { type: 'final' },
      },
    },
  },
});
