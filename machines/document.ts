// One document, from its first read until it is closed. It runs one read at a time, shares that read among
// callers who want the same thing, and keeps its last good copy whatever a later read does.
import { assertEvent, assign, enqueueActions, sendTo, setup } from 'xstate';
import type {
  Address,
  Cancel,
  Copy,
  DocumentClose,
  DocumentRead,
  DocumentReport,
  Outcome,
  Reply,
  Sealed,
} from './messages.ts';
import { effect, includes, refuse, reply, required, without } from './helpers.ts';

export interface ReadInput {
  readonly project: Sealed<'project'>;
  readonly path: string;
  readonly encoding?: string;
  readonly previous?: Sealed<'reading'>;
}

/** An unsupported file gives a reading but no copy. */
export interface ReadOutput {
  readonly reading: Sealed<'reading'>;
  readonly copy?: Copy;
}

export interface DocumentInput {
  readonly session: Address<Reply | DocumentReport | DocumentRead | DocumentClose>;
  readonly project: Sealed<'project'>;
  readonly path: string;
  readonly copy?: Copy;
  /** Requests that wait for their turn, oldest first. */
  readonly held: readonly DocumentRead[];
}

export interface DocumentContext extends DocumentInput {
  /** Requests that the read in flight will answer. */
  readonly readers: readonly DocumentRead[];
  /** The encoding that this read was asked for. */
  readonly encoding?: string;
}

type Verdict = { type: 'copy.accepted'; copy: Copy } | { type: 'copy.declined' };

const readOutcome = (copy: Copy | undefined): Outcome => ({ kind: 'read', reading: required(copy).reading });

/** How many requests at the front ask for the same thing, and so can share a turn. */
function turnLength(held: readonly DocumentRead[]): number {
  const first = required(held[0]);
  const end = held.findIndex(({ type, encoding }) => type !== first.type || encoding !== first.encoding);
  return end === -1 ? held.length : end;
}

export const documentMachine = setup({
  types: {
    input: {} as DocumentInput,
    context: {} as DocumentContext,
    events: {} as DocumentRead | DocumentClose | Cancel | Verdict,
  },
  actors: { read: effect<ReadOutput, ReadInput>('read') },
  guards: {
    'has no copy and no caller': ({ context }) => !context.copy && context.held.length === 0,
    'has no caller': ({ context }) => context.held.length === 0,
    'the copy answers the next': ({ context: { copy, held } }) =>
      held[0]?.type === 'document.open' && !!copy && (held[0].encoding ?? copy.encoding) === copy.encoding,
    'has a copy': ({ context }) => !!context.copy,
    'the next is a reload': ({ context }) => context.held[0]?.type === 'document.reload',
    // Not "any encoding will do": a read in another caller's encoding may fail for that reason alone.
    'wants the same read': ({ context, event }) =>
      event.type === 'document.open' && event.encoding === context.encoding,
    'names no encoding': ({ event }) => event.type === 'document.open' && event.encoding === undefined,
    'is waiting here': ({ context, event }) =>
      event.type === 'cancel' && (includes(context.readers, event) || includes(context.held, event)),
    'is the last reader': ({ context, event }) =>
      event.type === 'cancel' && context.readers.length === 1 && includes(context.readers, event),
    'is text': (_, { copy }: ReadOutput) => !!copy,
  },
  actions: {
    hold: assign(({ context, event }) => {
      assertEvent(event, ['document.open', 'document.reload']);
      return { held: [...context.held, event] };
    }),
    'take the next turn': assign(({ context: { held, copy } }) => {
      const length = turnLength(held);
      const encoding = held[0]?.encoding ?? copy?.requestedEncoding;
      return { readers: held.slice(0, length), held: held.slice(length), encoding };
    }),
    'join the read': assign(({ context, event }) => {
      assertEvent(event, 'document.open');
      return { readers: [...context.readers, event] };
    }),
    reply: enqueueActions(({ context, enqueue }, outcome: Outcome) => {
      enqueue.assign({ readers: [] });
      enqueue.sendTo(context.session, reply(context.readers, outcome));
    }),
    'reply with the last good copy': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'document.open');
      enqueue.sendTo(context.session, reply([event], readOutcome(context.copy)));
    }),
    'offer the copy': enqueueActions(({ context: { session, path }, enqueue }, { copy }: ReadOutput) => {
      enqueue.sendTo(session, { type: 'copy.offered', path, copy: required(copy) });
    }),
    'keep the copy': assign(({ event }) => {
      assertEvent(event, 'copy.accepted');
      return { copy: event.copy };
    }),
    'let the caller go': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ readers: without(context.readers, event), held: without(context.held, event) });
      enqueue.sendTo(context.session, refuse([event], 'cancelled'));
    }),
    'turn the others away': enqueueActions(({ context: { session, readers, held }, event, enqueue }) => {
      assertEvent(event, 'document.close');
      enqueue.assign({ readers: [], held: [], copy: undefined });
      const others = [...readers, ...held];
      if (others.length > 0) enqueue.sendTo(session, refuse(others, 'closed-meanwhile'));
      enqueue.sendTo(session, reply([event], { kind: 'closed' }));
    }),
    'report the end': sendTo(
      ({ context }) => context.session,
      ({ context }) => ({ type: 'closed', path: context.path }),
    ),
    'hand back to the session': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'document.*');
      enqueue.sendTo(context.session, event);
    }),
  },
}).createMachine({
  id: 'document',
  description: 'One for each open path. Keeps the last good copy.',
  context: ({ input }) => ({ ...input, readers: [] }),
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
            'take the next turn',
            { type: 'reply', params: ({ context }) => readOutcome(context.copy) },
          ],
        },
        { guard: 'has a copy', target: 'reading.reloading', actions: 'take the next turn' },
        {
          guard: 'the next is a reload',
          actions: [
            'take the next turn',
            { type: 'reply', params: { kind: 'refused', refusal: 'not-open' } },
          ],
        },
        { target: 'reading.loading', actions: 'take the next turn' },
      ],
    },
    reading: {
      invoke: {
        id: 'read',
        src: 'read',
        input: ({ context: { project, path, encoding, copy } }) => ({
          project,
          path,
          encoding,
          previous: copy?.reading,
        }),
        onDone: [
          {
            guard: { type: 'is text', params: ({ event }) => event.output },
            target: 'offering',
            actions: { type: 'offer the copy', params: ({ event }) => event.output },
          },
          {
            target: 'choosing',
            actions: {
              type: 'reply',
              params: ({ event }) => ({ kind: 'read', reading: event.output.reading }),
            },
          },
        ],
        onError: {
          target: 'choosing',
          actions: { type: 'reply', params: ({ event }) => ({ kind: 'failed', error: event.error }) },
        },
      },
      on: { cancel: { guard: 'is the last reader', target: 'choosing', actions: 'let the caller go' } },
      initial: 'loading',
      states: {
        loading: {
          on: { 'document.open': { guard: 'wants the same read', actions: 'join the read' } },
        },
        reloading: {
          on: { 'document.open': { guard: 'names no encoding', actions: 'reply with the last good copy' } },
        },
      },
    },
    offering: {
      description: 'The session decides whether the copy fits.',
      on: {
        'copy.accepted': {
          target: 'choosing',
          actions: ['keep the copy', { type: 'reply', params: ({ event }) => readOutcome(event.copy) }],
        },
        'copy.declined': {
          target: 'choosing',
          actions: { type: 'reply', params: { kind: 'refused', refusal: 'too-many-bytes' } },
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
    // Not a final state: see "Children end by report" in docs/architecture.md.
    closed: {
      entry: 'report the end',
      on: { 'document.*': { actions: 'hand back to the session' } },
    },
  },
});
