// The session: opens the project, routes each command to the child that owns it, schedules refresh jobs and
// enforces the limits on open documents. The guards and actions named here are in session-setup.ts.
import { sessionSetup } from './session-setup.ts';

export const sessionMachine = sessionSetup.createMachine({
  id: 'session',
  description: 'One for each project. Routes commands and enforces the limits.',
  context: ({ input }) => ({ settings: input, held: [], documents: new Map(), jobs: [], jobCount: 0 }),
  on: { close: '.closed' },
  initial: 'opening',
  states: {
    opening: {
      description: 'Verifies the root. Commands wait.',
      exit: 'forget the settings',
      invoke: {
        id: 'open',
        src: 'open',
        input: ({ context: { settings } }) => ({ settings }),
        onDone: {
          target: 'open',
          actions: { type: 'spawn the tree and the query runner', params: ({ event }) => event.output },
        },
        onError: { target: 'failed', actions: 'keep the error' },
      },
      on: {
        query: { actions: 'hold' },
        refresh: { actions: 'hold' },
        'document.*': { actions: 'hold' },
        cancel: { actions: 'cancel the held command' },
      },
    },
    open: {
      entry: ['spawn a job', 'start the oldest job', 'release the oldest held command'],
      on: {
        release: { actions: 'release the oldest held command' },
        query: { actions: 'pass to the tree' },
        cancel: { actions: 'pass to whoever may hold it' },
        reply: { actions: 'pass to the facade' },

        'document.open': [
          { guard: 'has the document', actions: 'pass to the document' },
          { guard: 'has room for a document', actions: 'spawn the document' },
          { actions: { type: 'reply', params: { kind: 'refused', refusal: 'too-many-documents' } } },
        ],
        'document.reload': [
          { guard: 'has the document', actions: 'pass to the document' },
          { actions: { type: 'reply', params: { kind: 'refused', refusal: 'not-open' } } },
        ],
        'document.close': [
          { guard: 'has the document', actions: 'pass to the document' },
          { actions: { type: 'reply', params: { kind: 'closed' } } },
        ],
        'copy.offered': [
          { guard: 'has room for the bytes', actions: 'accept the copy' },
          { actions: 'decline the copy' },
        ],
        closed: { actions: 'stop the document' },

        'xstate.error.actor.*': [
          { guard: 'a document crashed', actions: 'restart the document' },
          { guard: 'a job crashed', actions: 'fail the job' },
          { target: 'failed', actions: 'keep the error' },
        ],
      },
      initial: 'scanning',
      states: {
        idle: {
          description: 'No job runs.',
          on: { refresh: { target: 'scanning', actions: ['spawn a job', 'start the oldest job'] } },
        },
        scanning: {
          description: 'One job runs.',
          on: {
            refresh: { target: 'backlogged', actions: 'spawn a job' },
            'job.finished': { target: 'idle', actions: 'stop the job' },
          },
        },
        backlogged: {
          description: 'One job runs, and one gathers all later callers.',
          on: {
            refresh: { actions: 'join the queued job' },
            'job.finished': [
              {
                guard: 'was the running job',
                target: 'scanning',
                actions: ['stop the job', 'start the oldest job'],
              },
              { target: 'scanning', actions: 'stop the job' },
            ],
          },
        },
      },
    },
    closed: { type: 'final', entry: 'let go of everything' },
    failed: { type: 'final', entry: 'let go of everything' },
  },
  output: ({ context }) => context.end ?? { status: 'closed' },
});
