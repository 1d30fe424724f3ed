// The session: opens the project, supervises its consumers, schedules refresh jobs and enforces the limits on open
// documents. The guards and actions named here are in session-setup.ts.
import { required } from './helpers.ts';
import { emptyContext } from './session-context.ts';
import { sessionSetup } from './session-setup.ts';

export const sessionMachine = sessionSetup.createMachine({
  id: 'session',
  description: 'One for each project. Schedules refreshes and enforces the limits.',
  context: ({ input }) => ({ ...emptyContext(), ...input, jobCount: 0 }),
  invoke: { id: 'host', src: 'host' },
  on: {
    close: '.closed',
    'host.crashed': '.closed',
    'consumer.add': { actions: 'put it on the waiting list' },
    'consumer.remove': { actions: 'take it off the waiting list' },
  },
  initial: 'opening',
  states: {
    opening: {
      description: 'Verifies the root. Calls wait in the facade.',
      invoke: {
        id: 'open',
        src: 'open',
        input: ({ context: { origin, saved } }) => ({ origin: required(origin), saved }),
        onDone: {
          target: 'open',
          actions: { type: 'spawn the tree and the query runner', params: ({ event }) => event.output },
        },
        onError: { target: 'failed', actions: 'keep the error' },
      },
    },
    open: {
      entry: 'give the facade the project',
      on: {
        reply: { actions: 'pass to the facade' },
        cancel: { actions: 'pass to whoever may hold it' },
        'xstate.error.actor.*': { target: 'failed', actions: 'keep the error' },
      },
      type: 'parallel',
      states: {
        parties: {
          initial: 'restoring',
          states: {
            restoring: {
              description: 'The owner has first claim on room.',
              entry: 'spawn the owner',
              on: { 'consumer.serving': { target: 'admitting', actions: 'pass to the facade' } },
            },
            admitting: {
              entry: 'spawn the waiting consumers',
              on: {
                'consumer.add': { actions: 'spawn the consumer' },
                'consumer.serving': { actions: 'pass to the facade' },
                'consumer.remove': { actions: 'stop the consumer' },
              },
            },
          },
        },
        room: {
          description: 'The limits on open documents.',
          on: {
            'room.claimed': [
              { guard: 'is one document too many', actions: { type: 'refuse', params: 'documents' } },
              { guard: 'has too many bytes', actions: { type: 'refuse', params: 'bytes' } },
              { actions: ['count the bytes', 'grant'] },
            ],
            'room.released': { actions: 'count the bytes' },
          },
        },
        refreshes: {
          on: {
            refresh: { actions: 'add to the backlog' },
            cancel: { guard: 'is in the backlog', actions: 'take it off the backlog' },
          },
          initial: 'scanning',
          states: {
            scanning: {
              description: 'One job runs. It may miss what later callers did.',
              entry: 'spawn a job for the next batch',
              exit: 'stop the job',
              on: {
                'job.finished': 'idle',
                'xstate.error.actor.*': { guard: 'the job crashed', actions: 'fail the job' },
              },
            },
            idle: { always: { guard: 'has a backlog', target: 'scanning' } },
          },
        },
      },
    },
    closed: { type: 'final', entry: 'let go of everything' },
    failed: { type: 'final', entry: 'let go of everything' },
  },
  output: ({ context }) => context.end ?? { status: 'closed' },
});
