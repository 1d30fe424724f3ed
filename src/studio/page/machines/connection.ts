// Keeps the page connected, and knows what the server says of the project and of its first scan.
import { assign, emit, fromPromise, sendTo, setup } from 'xstate';
import type { ProjectInfo, SessionStatus } from '../../../api/data.ts';
import type { ServerLink } from '../server-link.ts';
import type { Parent, Report } from './reports.ts';

interface Input {
  link: ServerLink;
  parent: Parent;
}

interface Overview {
  project: ProjectInfo;
  status: SessionStatus;
}

export const connectionMachine = setup({
  types: {
    input: {} as Input,
    context: {} as Input & Partial<Overview>,
    events: {} as { type: 'retry' } | { type: 'project.changed' },
    emitted: {} as { type: 'lost' },
  },
  actors: {
    connect: fromPromise<unknown, ServerLink>(({ input, signal }) => input.connect(signal)),
    awaitLoss: fromPromise<unknown, ServerLink>(({ input }) => input.lost()),
    readOverview: fromPromise<Overview, ServerLink>(async ({ input: { vfs }, signal }) => {
      const [project, status] = await Promise.all([vfs.getProject({ signal }), vfs.getStatus({ signal })]);
      return { project, status };
    }),
  },
  guards: {
    isScanning: ({ context }) => context.status?.state === 'scanning',
    hasScanEnded: ({ context }, { status }: Overview) =>
      context.status?.state === 'scanning' && status.state !== 'scanning',
  },
  actions: {
    keepOverview: assign((_, overview: Overview) => overview),
    report: sendTo(
      ({ context }) => context.parent,
      (_, report: Report) => report,
    ),
  },
  delays: { pollInterval: 200, retryInterval: 2000 },
}).createMachine({
  id: 'connection',
  context: ({ input }) => input,
  initial: 'connecting',
  states: {
    connecting: {
      invoke: { src: 'connect', input: ({ context }) => context.link, onDone: 'online', onError: 'offline' },
    },
    online: {
      entry: { type: 'report', params: { type: 'connected' } },
      exit: emit({ type: 'lost' }),
      invoke: { src: 'awaitLoss', input: ({ context }) => context.link, onDone: 'offline' },
      on: { 'project.changed': '.asking' },
      initial: 'asking',
      states: {
        asking: {
          invoke: {
            src: 'readOverview',
            input: ({ context }) => context.link,
            onDone: [
              {
                guard: { type: 'hasScanEnded', params: ({ event }) => event.output },
                target: 'informed',
                actions: [
                  { type: 'keepOverview', params: ({ event }) => event.output },
                  { type: 'report', params: { type: 'scan.ended' } },
                ],
              },
              { target: 'informed', actions: { type: 'keepOverview', params: ({ event }) => event.output } },
            ],
            onError: 'waitingForScan',
          },
        },
        waitingForScan: { after: { pollInterval: 'asking' } },
        informed: { always: { guard: 'isScanning', target: 'waitingForScan' } },
      },
    },
    offline: {
      initial: 'waiting',
      states: {
        waiting: { after: { retryInterval: 'reconnecting' }, on: { retry: 'reconnecting' } },
        reconnecting: {
          invoke: {
            src: 'connect',
            input: ({ context }) => context.link,
            onDone: '#connection.online',
            onError: 'waiting',
          },
        },
      },
    },
  },
});
