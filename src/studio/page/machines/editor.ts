// The tabs. The session's open documents mirror them, so calls run one at a time, in the order they were asked for.
import { assign, enqueueActions, fromPromise, sendTo, setup } from 'xstate';
import type { ProjectVfs } from '../../../api/vfs.ts';
import { isWithin } from '../model/paths.ts';
import {
  findTab,
  openTab,
  recodeTab,
  reloadTabs,
  requestFor,
  restoreTabs,
  type OpenRequest,
  type TabResult,
  type TabResults,
  type ReadRequest,
  type Tab,
} from '../model/tabs.ts';
import {
  activeTab,
  currentJob,
  lastClosed,
  tallyOf,
  withActiveSeen,
  withLatest,
  withOpened,
  withoutTabs,
  withRecoded,
  withRevised,
  withWanted,
  type EditorContext,
  type Job,
} from './editor-context.ts';
import type { Report } from './reports.ts';

type EditorEvent =
  | ({ type: 'open' } & OpenRequest)
  | { type: 'close'; paths: string[] }
  | { type: 'close.undo' }
  | ({ type: 'recode' } & ReadRequest)
  | { type: 'reload'; below: string }
  | { type: 'restore' }
  | { type: 'refusal.dismiss' };

interface JobInput {
  vfs: ProjectVfs;
  job: Job;
  tabs: Tab[];
}

const changesEncoding = ({ kind, encoding }: Job): boolean => kind === 'recode' || encoding !== undefined;

const call = ({ context }: { context: EditorContext }): JobInput => ({
  vfs: context.vfs,
  job: currentJob(context),
  tabs: context.tabs,
});

export const editorMachine = setup({
  types: {
    input: {} as Pick<EditorContext, 'vfs' | 'parent' | 'tabs' | 'activePath' | 'recent'>,
    context: {} as EditorContext,
    events: {} as EditorEvent,
  },
  actors: {
    restoreTabs: fromPromise<TabResults, JobInput>(({ input }) => restoreTabs(input.vfs, input.tabs)),
    openTab: fromPromise<TabResult, JobInput>(({ input }) => openTab(input.vfs, input.job)),
    recodeTab: fromPromise<TabResult, JobInput>(({ input: { vfs, job, tabs } }) =>
      recodeTab(vfs, job, findTab(tabs, job.path)),
    ),
    reloadTabs: fromPromise<TabResults, JobInput>(({ input: { vfs, job, tabs } }) =>
      reloadTabs(
        vfs,
        tabs.filter(({ info }) => isWithin(info.path, job.path)),
      ),
    ),
    closeDocument: fromPromise<unknown, JobInput>(({ input }) => input.vfs.closeDocument(input.job.path)),
  },
  guards: {
    nextJobIs: ({ context }, kind: Job['kind']) => context.jobs[0]?.kind === kind,
    jobChangedAnEncoding: ({ context }) => changesEncoding(currentJob(context)),
    isAnotherTabActive: ({ context }) => context.activePath !== context.reportedPath,
    activeTabAwaitsText: ({ context }) => {
      const tab = activeTab(context);
      return tab !== undefined && !tab.content && context.fetchedPath !== tab.info.path;
    },
  },
  actions: {
    want: assign(({ context }, request: OpenRequest) => withWanted(context, request)),
    queue: assign(({ context }, jobs: Job[]) => ({ jobs: [...context.jobs, ...jobs] })),
    finishJob: assign({ jobs: ({ context }) => context.jobs.slice(1) }),
    showOpened: assign(({ context }, outcome: TabResult) => withOpened(context, outcome)),
    showRecoded: assign(({ context }, outcome: TabResult) => withRecoded(context, outcome)),
    showRevised: assign(({ context }, outcomes: TabResults) => withRevised(context, outcomes)),
    unmarkSeenTabs: assign(({ context }) => withActiveSeen(context)),
    closeTabs: assign(({ context }, paths: string[]) => withoutTabs(context, paths)),
    fetchActiveText: assign(({ context }) => {
      const tab = activeTab(context);
      return {
        jobs: tab ? [{ kind: 'open' as const, ...requestFor(tab) }] : [],
        fetchedPath: context.activePath,
      };
    }),
    allowAnotherFetch: assign({ fetchedPath: undefined }),
    dismissRefusal: assign({ refusal: undefined }),
    report: sendTo(
      ({ context }) => context.parent,
      (_, report: Report) => report,
    ),
    reportActiveTab: enqueueActions(({ context: { activePath: path, recent, parent }, enqueue }) => {
      enqueue.assign({ reportedPath: path });
      if (path === undefined) return;
      enqueue.assign({ recent: withLatest(recent, path) });
      enqueue.sendTo(parent, { type: 'file.shown', path });
    }),
    reopenLastClosed: enqueueActions(({ context, enqueue }) => {
      const request = lastClosed(context);
      if (!request) return;
      enqueue.assign({ closed: context.closed.filter(({ path }) => path !== request.path) });
      enqueue.sendTo(context.parent, { type: 'file.open', request: { ...request, focus: true } });
    }),
  },
}).createMachine({
  id: 'editor',
  context: ({ input }) => ({ ...input, reportedPath: input.activePath, closed: [], jobs: [] }),
  always: { guard: 'isAnotherTabActive', actions: ['unmarkSeenTabs', 'reportActiveTab'] },
  on: {
    open: {
      actions: [
        { type: 'report', params: { type: 'tab.chosen' } },
        { type: 'want', params: ({ event }) => event },
      ],
    },
    recode: {
      actions: {
        type: 'queue',
        params: ({ event: { path, encoding } }) => [{ kind: 'recode', path, encoding }],
      },
    },
    reload: { actions: { type: 'queue', params: ({ event }) => [{ kind: 'refresh', path: event.below }] } },
    close: {
      actions: [
        { type: 'report', params: { type: 'tab.chosen' } },
        { type: 'closeTabs', params: ({ event }) => event.paths },
      ],
    },
    'close.undo': { actions: 'reopenLastClosed' },
    restore: { actions: { type: 'queue', params: [{ kind: 'restore', path: '' }] } },
    'refusal.dismiss': { actions: 'dismissRefusal' },
  },
  initial: 'idle',
  states: {
    idle: {
      always: [
        { guard: { type: 'nextJobIs', params: 'restore' }, target: 'working.restoring' },
        { guard: { type: 'nextJobIs', params: 'open' }, target: 'working.opening' },
        { guard: { type: 'nextJobIs', params: 'recode' }, target: 'working.recoding' },
        { guard: { type: 'nextJobIs', params: 'refresh' }, target: 'working.refreshing' },
        { guard: { type: 'nextJobIs', params: 'close' }, target: 'working.closing' },
        { guard: 'activeTabAwaitsText', target: 'working.opening', actions: 'fetchActiveText' },
      ],
    },
    working: {
      onDone: [
        {
          guard: 'jobChangedAnEncoding',
          target: 'idle',
          actions: ['finishJob', { type: 'report', params: { type: 'encoding.changed' } }],
        },
        { target: 'idle', actions: 'finishJob' },
      ],
      initial: 'restoring',
      states: {
        restoring: {
          invoke: {
            src: 'restoreTabs',
            input: call,
            onDone: {
              target: 'done',
              actions: [{ type: 'showRevised', params: ({ event }) => event.output }, 'allowAnotherFetch'],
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
        recoding: {
          invoke: {
            src: 'recodeTab',
            input: call,
            onDone: {
              target: 'done',
              actions: { type: 'showRecoded', params: ({ event }) => event.output },
            },
          },
        },
        refreshing: {
          invoke: {
            src: 'reloadTabs',
            input: call,
            onDone: {
              target: 'done',
              actions: [
                {
                  type: 'report',
                  params: ({ context, event }) => ({
                    type: 'documents.reloaded',
                    tally: tallyOf(context, event.output),
                  }),
                },
                { type: 'showRevised', params: ({ event }) => event.output },
              ],
            },
          },
        },
        closing: { invoke: { src: 'closeDocument', input: call, onDone: 'done', onError: 'done' } },
        done: { type: 'final' },
      },
    },
  },
});
