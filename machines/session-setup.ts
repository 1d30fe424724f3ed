// The children, guards and actions that the session's statechart names.
import { assertEvent, assign, emit, enqueueActions, fromCallback, setup, type EventObject } from 'xstate';
import { nextBatch } from './batch.ts';
import { Children } from './children.ts';
import { consumerMachine } from './consumer.ts';
import { effect, fail, refuse, required } from './helpers.ts';
import type { Address, Cancel, Run, Sealed } from './messages.ts';
import { refreshMachine } from './refresh.ts';
import { OWNER, Room } from './room.ts';
import {
  emptyContext,
  type OpenOutput,
  type SessionContext,
  type SessionEmitted,
  type SessionEnd,
  type SessionEvent,
  type SessionStart,
} from './session-context.ts';
import { treeMachine } from './tree.ts';

const CRASH = 'xstate.error.actor.*';

function spawnParty(context: SessionContext, session: Address<SessionEvent>, id: string): void {
  const { consumers, room, tree, project, foldSpelling, maxOpenDocuments } = required(context.opened);
  const saved = context.saved?.get(id);
  context.saved?.delete(id);
  room.openAccount(id);
  // Copies that have outlived a stop of the session take their room without a claim.
  for (const { path, copy } of saved ?? []) room.count({ consumer: id, path }, copy?.size);
  consumers.start(id, { id, session, tree, project, foldSpelling, maxOpenDocuments, saved });
}

export const sessionSetup = setup({
  types: {
    input: {} as SessionStart,
    context: {} as SessionContext,
    events: {} as SessionEvent,
    emitted: {} as SessionEmitted,
    output: {} as SessionEnd,
  },
  actors: {
    host: fromCallback<EventObject>(() => undefined),
    open: effect<OpenOutput, SessionStart>('open'),
    // One runner for all queries: an actor for each would make a burst of them quadratic.
    queries: fromCallback<Run | Cancel, Sealed<'project'>>(() => undefined),
    tree: treeMachine,
    refresh: refreshMachine,
    consumer: consumerMachine,
  },
  guards: {
    'is one document too many': ({ context, event }) =>
      event.type === 'room.claimed' && !required(context.opened).room.fits(event, 'documents'),
    'has too many bytes': ({ context, event }) =>
      event.type === 'room.claimed' && !required(context.opened).room.fits(event, 'bytes'),
    'has a backlog': ({ context }) => context.backlog.size > 0,
    'is in the backlog': ({ context, event }) => event.type === 'cancel' && context.backlog.has(event),
    'the job crashed': ({ context, event }) => 'actorId' in event && event.actorId === context.job?.id,
  },
  actions: {
    // Opening and ending

    'spawn the tree and the query runner': assign(
      ({ context: { revision }, spawn, self }, { saved, ...opened }: OpenOutput) => {
        const queries = spawn('queries', { id: 'queries', input: opened.project });
        const tree = spawn('tree', { id: 'tree', input: { session: self, queries, revision } });
        const consumers = new Children<typeof consumerMachine>(self, 'consumer');
        const room = new Room({ documents: opened.maxOpenDocuments, bytes: opened.maxOpenBytes });
        return { saved, opened: { ...opened, queries, tree, consumers, room } };
      },
    ),
    'keep the error': assign(({ event }) => {
      assertEvent(event, CRASH);
      return { end: { status: 'failed', error: event.error } };
    }),
    'let go of everything': assign(emptyContext),

    // Parties

    'give the facade the project': emit({ type: 'opened' }),
    'put it on the waiting list': assign(({ context, event }) => {
      assertEvent(event, 'consumer.add');
      return { waiting: [...context.waiting, event.id] };
    }),
    'take it off the waiting list': assign(({ context, event }) => {
      assertEvent(event, 'consumer.remove');
      context.saved?.delete(event.id);
      return { waiting: context.waiting.filter((id) => id !== event.id) };
    }),
    'spawn the owner': enqueueActions(({ context, self }) => spawnParty(context, self, OWNER)),
    'spawn the waiting consumers': assign(({ context, self }) => {
      for (const id of context.waiting) spawnParty(context, self, id);
      return { waiting: [] };
    }),
    'spawn the consumer': enqueueActions(({ context, event, self }) => {
      assertEvent(event, 'consumer.add');
      spawnParty(context, self, event.id);
    }),
    'stop the consumer': enqueueActions(({ context, event }) => {
      assertEvent(event, 'consumer.remove');
      const { consumers, room } = required(context.opened);
      consumers.stop(event.id);
      room.closeAccount(event.id);
    }),
    'pass to the facade': emit(({ event }) => {
      assertEvent(event, ['reply', 'consumer.serving']);
      return event;
    }),
    'pass to whoever may hold it': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      const { tree, queries } = required(context.opened);
      for (const child of [tree, queries, context.job]) if (child) enqueue.sendTo(child, event);
    }),

    // Room for documents

    'count the bytes': ({ context, event }) => {
      assertEvent(event, 'room.*');
      required(context.opened).room.count(event, event.bytes);
    },
    grant: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'room.claimed');
      enqueue.sendTo(event.document, { type: 'room.granted' });
    }),
    refuse: enqueueActions(({ context, event, enqueue }, unit: 'documents' | 'bytes') => {
      assertEvent(event, 'room.claimed');
      const own = required(context.opened).room.heldBy(event.consumer, unit);
      enqueue.sendTo(event.document, { type: 'room.refused', refusal: `too-many-${unit}`, own });
    }),

    // Refresh jobs

    'add to the backlog': assign(({ context, event }) => {
      assertEvent(event, 'refresh');
      return { backlog: context.backlog.with(event) };
    }),
    'take it off the backlog': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ backlog: context.backlog.without(event) });
      enqueue.emit(refuse([event], 'cancelled'));
    }),
    'spawn a job for the next batch': assign(({ context, spawn, self }) => {
      const { project, tree } = required(context.opened);
      const [callers, backlog] = nextBatch(context.backlog);
      // One job runs at a time, so this is still the tree's snapshot when the job commits.
      const base = tree.getSnapshot().context.tree.snapshot;
      const input = { session: self, tree, project, base, callers };
      const job = spawn('refresh', { id: `refresh:${context.jobCount}`, input });
      return { job, backlog, jobCount: context.jobCount + 1 };
    }),
    'stop the job': enqueueActions(({ context, enqueue }) => {
      enqueue.stopChild(required(context.job));
      enqueue.assign({ job: undefined });
    }),
    'fail the job': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, CRASH);
      enqueue.emit(fail(required(context.job).getSnapshot().context.callers, event.error));
      enqueue.sendTo(required(context.opened).tree, { type: 'scan.failed', error: event.error });
      enqueue.raise({ type: 'job.finished' });
    }),
  },
});
