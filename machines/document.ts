// One document, from its first read until it is closed. It runs one read at a time, shares that read among callers
// who want the same thing, and keeps its last good copy whatever a later read does. The guards and actions named
// here are in document-setup.ts.
import { documentSetup, readOutcome } from './document-setup.ts';
import { Queue } from './queue.ts';

export const documentMachine = documentSetup.createMachine({
  id: 'document',
  description: 'One for each open path. Keeps the last good copy.',
  context: ({ input }) => ({ ...input, readers: Queue.of() }),
  on: {
    'document.open': { actions: 'hold' },
    'document.reload': { actions: 'hold' },
    'document.close': { target: '.closed', actions: 'turn the others away' },
    cancel: { guard: 'is waiting here', actions: 'let the caller go' },
  },
  initial: 'choosing',
  states: {
    choosing: {
      description: 'Decides what the oldest held request needs.',
      always: [
        { guard: 'has no copy and no caller', target: 'closed' },
        { guard: 'has no caller', target: 'open' },
        {
          guard: 'the copy answers the next',
          actions: [
            'take the next callers',
            { type: 'answer the callers', params: ({ context }) => readOutcome(context.copy) },
          ],
        },
        {
          guard: 'the next reloads nothing',
          actions: [
            'take the next callers',
            { type: 'answer the callers', params: { kind: 'refused', refusal: 'not-open' } },
          ],
        },
        { target: 'busy', actions: 'take the next callers' },
      ],
    },
    busy: {
      on: {
        'document.open': [
          { guard: 'wants the same first read', actions: 'join the read' },
          { guard: 'takes the copy as it is', actions: 'reply with the last good copy' },
        ],
        cancel: {
          guard: 'is the last reader',
          target: 'choosing',
          actions: { type: 'answer the callers', params: { kind: 'refused', refusal: 'cancelled' } },
        },
      },
      initial: 'reading',
      states: {
        reading: {
          description: 'Leaves a file over an eighth of the heap unread until it has room.',
          invoke: {
            id: 'read',
            src: 'read',
            input: ({ context: { project, consumer, path, encoding, copy, claim } }) => ({
              project,
              consumer,
              path,
              encoding,
              previous: copy?.reading,
              room: claim?.bytes ?? copy?.size ?? 0,
            }),
            onDone: [
              {
                guard: { type: 'is unsupported', params: ({ event }) => event.output },
                target: '#document.choosing',
                actions: { type: 'answer the callers', params: ({ event }) => readOutcome(event.output) },
              },
              { target: 'claiming', actions: { type: 'claim room', params: ({ event }) => event.output } },
            ],
            onError: {
              target: '#document.choosing',
              actions: {
                type: 'answer the callers',
                params: ({ event }) => ({ kind: 'failed', error: event.error }),
              },
            },
          },
        },
        claiming: {
          description: 'The session answers at once.',
          on: {
            'room.granted': [
              {
                guard: 'has read the text',
                target: '#document.choosing',
                actions: [
                  'keep the new copy',
                  { type: 'answer the callers', params: ({ context }) => readOutcome(context.copy) },
                ],
              },
              { target: 'reading' },
            ],
            'room.refused': {
              target: '#document.choosing',
              actions: {
                type: 'answer the callers',
                params: ({ event: { type, ...refused } }) => ({ kind: 'refused', ...refused }),
              },
            },
          },
        },
      },
    },
    open: {
      description: 'Has a copy.',
      on: {
        'document.open': { target: 'choosing', actions: 'hold' },
        'document.reload': { target: 'choosing', actions: 'hold' },
      },
    },
    // A final state would send a done event with a type of its own. XState caches a lookup for each type that it sees,
    // so a long session would grow.
    closed: {
      entry: 'report the end',
      on: { 'document.*': { actions: 'hand back to the consumer' } },
    },
  },
});
