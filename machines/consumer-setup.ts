// What a consumer remembers, and the guards and actions that its statechart names.
import {
  assertEvent,
  assign,
  enqueueActions,
  sendTo,
  setup,
  type ActorRefFrom,
  type ErrorActorEvent,
  type Spawner,
} from 'xstate';
import { release } from './document-setup.ts';
import { documentMachine } from './document.ts';
import { fail, reply, required, withEntry } from './helpers.ts';
import type {
  Address,
  Cancel,
  Command,
  ConsumerReport,
  Copy,
  DocumentRead,
  DocumentReport,
  Outcome,
  Refresh,
  Reply,
  RoomRequest,
  RoutedQuery,
  SavedDocument,
  Sealed,
} from './messages.ts';
import { Queue } from './queue.ts';

export interface ConsumerInput {
  readonly id: string;
  readonly session: Address<Reply | Refresh | Cancel | RoomRequest | ConsumerReport>;
  readonly tree: Address<RoutedQuery>;
  readonly project: Sealed<'project'>;
  readonly maxOpenDocuments: number;
  /** The documents to open before the first command is served. */
  readonly saved?: readonly SavedDocument[];
}

export interface OpenDocument {
  readonly actor: ActorRefFrom<typeof documentMachine>;
  /** Absent while the document is loading. */
  readonly copy?: Copy;
}

export interface ConsumerContext extends ConsumerInput {
  /** By path, in the order they were opened. */
  readonly documents: ReadonlyMap<string, OpenDocument>;
}

type ConsumerEvent = Command | Cancel | DocumentReport | ErrorActorEvent;

interface Scope {
  readonly context: ConsumerContext;
  readonly self: Address<ConsumerEvent>;
  readonly spawn: Spawner<{ src: 'document'; logic: typeof documentMachine; id: string | undefined }>;
}

/** The id of a request that no caller waits for. */
const NOBODY = 0;

function spawnDocument({ context, self, spawn }: Scope, path: string, copy?: Copy, request?: DocumentRead) {
  const { session, project, id: consumer } = context;
  const held = request ? Queue.of(request) : Queue.of<DocumentRead>();
  const input = { session, parent: self, project, consumer, path, copy, held };
  return { actor: spawn('document', { id: `document:${path}`, input }), copy };
}

const documentAt = ({ documents }: ConsumerContext, event: ConsumerEvent): OpenDocument | undefined =>
  'path' in event && event.path !== undefined ? documents.get(event.path) : undefined;

export const consumerSetup = setup({
  types: { input: {} as ConsumerInput, context: {} as ConsumerContext, events: {} as ConsumerEvent },
  actors: { document: documentMachine },
  // A host's handler may make a call while it decodes a saved document, and that call waits for the restore to end.
  delays: { restoreTimeout: 30_000 },
  guards: {
    'has the document': ({ context, event }) => !!documentAt(context, event),
    // This bounds the actors. The session counts the documents of all parties when each claims room.
    'may load another': ({ context }) => context.documents.size < context.maxOpenDocuments,
    'no document is loading': ({ context }) => [...context.documents.values()].every(({ copy }) => copy),
  },
  actions: {
    // Restoring

    'reopen the saved documents': assign((scope) => {
      const { saved = [], maxOpenDocuments } = scope.context;
      const documents = saved.slice(0, maxOpenDocuments).map(({ path, encoding, copy }) => {
        const open = { type: 'document.open', requestId: NOBODY, path, encoding } as const;
        return [path, spawnDocument(scope, path, copy, copy ? undefined : open)] as const;
      });
      return { documents: new Map(documents) };
    }),
    'forget the saved documents': assign({ saved: undefined }),
    'report that it serves': sendTo(
      ({ context }) => context.session,
      ({ context }) => ({ type: 'consumer.serving', id: context.id }),
    ),

    // Routing

    reply: enqueueActions(({ context, event, enqueue }, outcome: Outcome) => {
      assertEvent(event, 'document.*');
      enqueue.sendTo(context.session, reply([event], outcome));
    }),
    'pass to the session': sendTo(
      ({ context }) => context.session,
      ({ event }) => {
        assertEvent(event, ['refresh', 'cancel']);
        return event;
      },
    ),
    'pass to the tree': sendTo(
      ({ context }) => context.tree,
      ({ context, event }) => {
        assertEvent(event, 'query');
        return { ...event, documents: context.documents };
      },
    ),
    'pass to the document': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, ['document.*', 'cancel']);
      enqueue.sendTo(required(documentAt(context, event)).actor, event);
    }),

    // Documents

    'spawn the document': assign((scope) => {
      const { context, event } = scope;
      assertEvent(event, 'document.open');
      const document = spawnDocument(scope, event.path, undefined, event);
      return { documents: withEntry(context.documents, event.path, document) };
    }),
    'note the copy': assign(({ context, event }) => {
      assertEvent(event, 'copied');
      const { actor } = required(documentAt(context, event));
      return { documents: withEntry(context.documents, event.path, { actor, copy: event.copy }) };
    }),
    'stop the document': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'closed');
      enqueue.stopChild(required(documentAt(context, event)).actor);
      enqueue.assign({ documents: withEntry(context.documents, event.path, undefined) });
    }),
    'restart the document': enqueueActions(({ context: { session, documents }, event, enqueue }) => {
      assertEvent(event, 'xstate.error.actor.*');
      const { actor, copy } = required(
        [...documents.values()].find(({ actor }) => actor.id === event.actorId),
      );
      const { context: crashed } = actor.getSnapshot();
      enqueue.sendTo(session, fail([...crashed.readers, ...crashed.held], event.error));
      enqueue.sendTo(session, release(crashed, copy));
      enqueue.stopChild(actor);
      enqueue.assign((scope) => ({
        documents: withEntry(documents, crashed.path, spawnDocument(scope, crashed.path, copy)),
      }));
    }),
  },
});
