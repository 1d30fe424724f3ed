// What a document remembers, and the guards and actions that its statechart names.
import { assertEvent, assign, enqueueActions, sendTo, setup } from 'xstate';
import { effect, refuse, reply, required } from './helpers.ts';
import type {
  Address,
  Cancel,
  Copy,
  DocumentClose,
  DocumentName,
  DocumentRead,
  DocumentReport,
  Outcome,
  Reply,
  RoomRequest,
  Sealed,
  Verdict,
} from './messages.ts';
import { Queue } from './queue.ts';

export interface ReadInput extends DocumentName {
  readonly project: Sealed<'project'>;
  readonly encoding?: string;
  readonly previous?: Sealed<'reading'>;
  /** The bytes that the document already counts for. */
  readonly room: number;
}

/** Text that is read, or only the size of a file that is too large to read without room. */
export interface Claim {
  readonly bytes: number;
  readonly copy?: Copy;
}

/** An unsupported file gives a reading, and needs no room. */
export type ReadOutput = Partial<Claim> & { readonly reading?: Sealed<'reading'> };

export interface DocumentInput extends DocumentName {
  readonly session: Address<Reply | RoomRequest>;
  readonly parent: Address<DocumentReport | DocumentRead | DocumentClose>;
  readonly project: Sealed<'project'>;
  readonly copy?: Copy;
  /** Requests that wait for the read in flight to end. */
  readonly held: Queue<DocumentRead>;
}

export interface DocumentContext extends DocumentInput {
  /** Requests that the read in flight will answer. */
  readonly readers: Queue<DocumentRead>;
  /** The encoding that this read was asked for. */
  readonly encoding?: string;
  /** The latest that this read has made. */
  readonly claim?: Claim;
}

export const readOutcome = (from: Pick<ReadOutput, 'reading'> | undefined): Outcome => ({
  kind: 'read',
  reading: required(from?.reading),
});

/** Tells the session that the document needs room for `copy` and no more. */
export const release = ({ consumer, path }: DocumentName, copy?: Copy): RoomRequest => ({
  type: 'room.released',
  consumer,
  path,
  bytes: copy?.size,
});

export const documentSetup = setup({
  types: {
    input: {} as DocumentInput,
    context: {} as DocumentContext,
    events: {} as DocumentRead | DocumentClose | Cancel | Verdict,
  },
  actors: { read: effect<ReadOutput, ReadInput>('read') },
  guards: {
    'has no copy and no caller': ({ context }) => !context.copy && context.held.size === 0,
    'has no caller': ({ context }) => context.held.size === 0,
    'the copy answers the next': ({ context: { copy, held } }) =>
      !!copy &&
      held.oldest?.type === 'document.open' &&
      (held.oldest.encoding ?? copy.encoding) === copy.encoding,
    'the next reloads nothing': ({ context }) =>
      !context.copy && context.held.oldest?.type === 'document.reload',
    // The encoding must be the same, because a read in another caller's encoding may fail for that reason alone.
    'wants the same first read': ({ context, event }) =>
      !context.copy && event.type === 'document.open' && event.encoding === context.encoding,
    'takes the copy as it is': ({ context, event }) =>
      !!context.copy && event.type === 'document.open' && event.encoding === undefined,
    'is waiting here': ({ context, event }) =>
      event.type === 'cancel' && (context.readers.has(event) || context.held.has(event)),
    'is the last reader': ({ context, event }) =>
      event.type === 'cancel' && context.readers.size === 1 && context.readers.has(event),
    'is unsupported': (_, { reading }: ReadOutput) => !!reading,
    'has read the text': ({ context }) => !!context.claim?.copy,
  },
  actions: {
    // Callers

    hold: assign(({ context, event }) => {
      assertEvent(event, ['document.open', 'document.reload']);
      return { held: context.held.with(event) };
    }),
    // Requests at the front that ask for the same thing share a read.
    'take the next callers': assign(({ context }) => {
      const { type, encoding } = required(context.held.oldest);
      const [readers, held] = context.held.takeWhile(
        (next) => next.type === type && next.encoding === encoding,
      );
      return { readers, held, encoding: encoding ?? context.copy?.requestedEncoding };
    }),
    'join the read': assign(({ context, event }) => {
      assertEvent(event, 'document.open');
      return { readers: context.readers.with(event) };
    }),
    'let the caller go': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ readers: context.readers.without(event), held: context.held.without(event) });
      enqueue.sendTo(context.session, refuse([event], 'cancelled'));
    }),
    'answer the callers': enqueueActions(({ context, enqueue }, outcome: Outcome) => {
      enqueue.assign({ readers: Queue.of<DocumentRead>(), claim: undefined });
      if (context.claim) enqueue.sendTo(context.session, release(context, context.copy));
      enqueue.sendTo(context.session, reply(context.readers, outcome));
    }),
    'reply with the last good copy': sendTo(
      ({ context }) => context.session,
      ({ context, event }) => {
        assertEvent(event, 'document.open');
        return reply([event], readOutcome(context.copy));
      },
    ),

    // Room

    'claim room': enqueueActions(({ context, enqueue, self }, output: ReadOutput) => {
      const { session, consumer, path } = context;
      const bytes = required(output.bytes);
      enqueue.assign({ claim: { bytes, copy: output.copy } });
      enqueue.sendTo(session, { type: 'room.claimed', document: self, consumer, path, bytes });
    }),
    'keep the new copy': enqueueActions(({ context: { parent, path, claim }, enqueue }) => {
      const copy = required(claim?.copy);
      enqueue.assign({ copy, claim: undefined });
      enqueue.sendTo(parent, { type: 'copied', path, copy });
    }),

    // Closing

    'turn the others away': enqueueActions(({ context: { session, readers, held }, event, enqueue }) => {
      assertEvent(event, 'document.close');
      const nobody = Queue.of<DocumentRead>();
      enqueue.assign({ readers: nobody, held: nobody, copy: undefined, claim: undefined });
      if (readers.size + held.size > 0)
        enqueue.sendTo(session, refuse([...readers, ...held], 'closed-meanwhile'));
      enqueue.sendTo(session, reply([event], { kind: 'closed' }));
    }),
    'report the end': enqueueActions(({ context, enqueue }) => {
      enqueue.sendTo(context.session, release(context));
      enqueue.sendTo(context.parent, { type: 'closed', path: context.path });
    }),
    'hand back to the consumer': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'document.*');
      enqueue.sendTo(context.parent, event);
    }),
  },
});
