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
  on: { close: '.closed', 'host.crashed': '.closed' },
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
      entry: 'invite the consumers',
      on: {
        'consumer.add': { actions: 'spawn the consumer' },
        'consumer.serving': { actions: 'pass to the facade' },
        'consumer.remove': { actions: 'stop the consumer' },
        'room.claimed': [
          { guard: 'is one document too many', actions: { type: 'refuse', params: 'documents' } },
          { guard: 'has too many bytes', actions: { type: 'refuse', params: 'bytes' } },
          { actions: ['count the bytes', 'grant'] },
        ],
        'room.released': { actions: 'count the bytes' },
        refresh: { actions: 'add to the backlog' },
        cancel: [
          { guard: 'is in the backlog', actions: 'take it off the backlog' },
          { actions: 'pass to whoever may hold it' },
        ],
        reply: { actions: 'pass to the facade' },
        'xstate.error.actor.*': [
          { guard: 'the job crashed', actions: 'fail the job' },
          { target: 'failed', actions: 'keep the error' },
        ],
      },
      initial: 'scanning',
      states: {
        scanning: {
          description: 'One job runs. It may miss what later callers did.',
          entry: ['spawn a job for the next batch', 'start the job'],
          exit: 'stop the job',
          on: { 'job.finished': 'idle' },
        },
        idle: { always: { guard: 'has a backlog', target: 'scanning' } },
      },
    },
    closed: { type: 'final', entry: 'let go of everything' },
    failed: { type: 'final', entry: 'let go of everything' },
  },
  output: ({ context }) => context.end ?? { status: 'closed' },
});
