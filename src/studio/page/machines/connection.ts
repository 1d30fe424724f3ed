// Keeps the page connected, and knows what the server says of the project and of its first scan.
import { assign, fromPromise, sendTo, setup } from 'xstate';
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
    isScanning: (_, { status }: Overview) => status.state === 'scanning',
    wasScanning: ({ context }) => context.status?.state === 'scanning',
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
                guard: { type: 'isScanning', params: ({ event }) => event.output },
                target: 'waitingForScan',
                actions: { type: 'keepOverview', params: ({ event }) => event.output },
              },
              {
                guard: 'wasScanning',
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
        informed: {},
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
