// What a consumer remembers, and the guards and actions that its statechart names.
import { assertEvent, assign, enqueueActions, sendTo, setup, type ErrorActorEvent } from 'xstate';
import type { Children } from './children.ts';
import type { Copies } from './copies.ts';
import { release } from './document-setup.ts';
import { documentMachine } from './document.ts';
import { fail, reply, required } from './helpers.ts';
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
  readonly foldSpelling: (path: string) => string;
  readonly maxOpenDocuments: number;
  /** The documents to open before the first command is served. */
  readonly saved?: readonly SavedDocument[];
}

export interface ConsumerContext extends ConsumerInput {
  readonly children: Children<typeof documentMachine>;
  readonly documents: Copies;
}

type ConsumerEvent = Command | Cancel | DocumentReport | ErrorActorEvent;

interface ActionArguments {
  readonly context: ConsumerContext;
  readonly self: Address<ConsumerEvent>;
}

/** The id of a request that no caller waits for. */
const NOBODY = 0;

const idOf = (path: string): string => `document:${path}`;

function spawnDocument(
  { context, self }: ActionArguments,
  path: string,
  copy?: Copy,
  request?: DocumentRead,
): void {
  const { session, project, id: consumer } = context;
  const held = request ? Queue.of(request) : Queue.of<DocumentRead>();
  context.children.start(idOf(path), { session, parent: self, project, consumer, path, copy, held });
}

const documentAt = ({ children }: ConsumerContext, event: ConsumerEvent) =>
  'path' in event && event.path !== undefined ? children.get(idOf(event.path)) : undefined;

export const consumerSetup = setup({
  types: { input: {} as ConsumerInput, context: {} as ConsumerContext, events: {} as ConsumerEvent },
  actors: { document: documentMachine },
  // A host's handler may make a call while it decodes a saved document, and that call waits for the restore to end.
  delays: { restoreTimeout: 30_000 },
  guards: {
    'has the document': ({ context, event }) => !!documentAt(context, event),
    // This bounds the actors. The session counts the documents of all parties when each claims room.
    'is below maxOpenDocuments': ({ context }) => context.children.size < context.maxOpenDocuments,
    'no document is loading': ({ context }) => context.documents.loading === 0,
  },
  actions: {
    // Restoring

    'reopen the saved documents': assign((scope) => {
      const { saved = [], maxOpenDocuments } = scope.context;
      let { documents } = scope.context;
      for (const { path, encoding, copy } of saved.slice(0, maxOpenDocuments)) {
        const open = { type: 'document.open', requestId: NOBODY, path, encoding } as const;
        spawnDocument(scope, path, copy, copy ? undefined : open);
        documents = documents.with(path, copy);
      }
      return { documents };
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
    'refuse one document too many': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'document.open');
      const own = context.children.size;
      enqueue.sendTo(
        context.session,
        reply([event], { kind: 'refused', refusal: 'too-many-documents', own }),
      );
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
      enqueue.sendTo(required(documentAt(context, event)), event);
    }),

    // Documents

    'spawn the document': assign((scope) => {
      const { context, event } = scope;
      assertEvent(event, 'document.open');
      spawnDocument(scope, event.path, undefined, event);
      return { documents: context.documents.with(event.path) };
    }),
    'note the copy': assign(({ context, event }) => {
      assertEvent(event, 'copied');
      return { documents: context.documents.with(event.path, event.copy) };
    }),
    'stop the document': assign(({ context, event }) => {
      assertEvent(event, 'closed');
      context.children.stop(idOf(event.path));
      return { documents: context.documents.without(event.path) };
    }),
    'restart the document': enqueueActions(({ context, event, enqueue, self }) => {
      assertEvent(event, 'xstate.error.actor.*');
      const { context: crashed } = required(context.children.get(event.actorId)).getSnapshot();
      const { copy } = required(context.documents.get(crashed.path));
      enqueue.sendTo(context.session, fail([...crashed.readers, ...crashed.held], event.error));
      enqueue.sendTo(context.session, release(crashed, copy));
      spawnDocument({ context, self }, crashed.path, copy);
    }),
  },
});
