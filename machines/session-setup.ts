// The children, guards and actions that the session's statechart names.
import { assertEvent, assign, enqueueActions, fromCallback, setup } from 'xstate';
import { documentMachine } from './document.ts';
import { effect, fail, refuse, reply, required, without } from './helpers.ts';
import type { Cancel, Outcome, Reply, Run, Sealed } from './messages.ts';
import { refreshMachine } from './refresh.ts';
import {
  bytesBesides,
  documentById,
  withDocument,
  type Opened,
  type SessionContext,
  type SessionEnd,
  type SessionEvent,
} from './session-context.ts';
import { treeMachine } from './tree.ts';

const CRASH = 'xstate.error.actor.*';

export const sessionSetup = setup({
  types: {
    context: {} as SessionContext,
    events: {} as SessionEvent,
    emitted: {} as Reply,
    output: {} as SessionEnd,
  },
  actors: {
    open: effect<Opened, { settings: unknown }>('open'),
    // One runner for all queries: an actor for each would make a burst of them quadratic.
    queries: fromCallback<Run | Cancel, Sealed<'project'>>(() => undefined),
    tree: treeMachine,
    refresh: refreshMachine,
    document: documentMachine,
  },
  guards: {
    'has the document': ({ context, event }) => {
      assertEvent(event, 'document.*');
      return context.documents.has(event.path);
    },
    'has room for a document': ({ context }) =>
      context.documents.size < required(context.opened).maxOpenDocuments,
    'has room for the bytes': ({ context, event }) => {
      assertEvent(event, 'copy.offered');
      return bytesBesides(context, event.path) + event.copy.size <= required(context.opened).maxOpenBytes;
    },
    'was the running job': ({ context, event }) =>
      event.type === 'job.finished' && event.jobId === context.jobs[0]?.id,
    'a document crashed': ({ context, event }) =>
      'actorId' in event && !!documentById(context, event.actorId),
    'a job crashed': ({ context, event }) =>
      'actorId' in event && context.jobs.some(({ id }) => id === event.actorId),
  },
  actions: {
    // Opening and ending

    hold: assign(({ context, event }) => {
      assertEvent(event, ['query', 'refresh', 'document.*']);
      return { held: [...context.held, event] };
    }),
    'cancel the held command': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ held: without(context.held, event) });
      enqueue.emit(refuse([event], 'cancelled'));
    }),
    // Through the mailbox and one at a time, so that each command finds the children's reports on the one before.
    'release the oldest held command': enqueueActions(({ context, enqueue, self }) => {
      const [oldest, ...held] = context.held;
      if (!oldest) return;
      enqueue.assign({ held });
      enqueue.sendTo(self, oldest);
      enqueue.sendTo(self, { type: 'release' });
    }),
    'spawn the tree and the query runner': assign(({ spawn, self }, opened: Opened) => {
      const queries = spawn('queries', { id: 'queries', input: opened.project });
      const tree = spawn('tree', { id: 'tree', input: { session: self, queries } });
      return { opened: { ...opened, queries, tree } };
    }),
    'forget the settings': assign({ settings: undefined }),
    'keep the error': assign(({ event }) => {
      assertEvent(event, CRASH);
      return { end: { status: 'failed', error: event.error } };
    }),
    'let go of everything': assign({ held: [], documents: () => new Map(), jobs: [], opened: undefined }),

    // Routing

    reply: enqueueActions(({ event, enqueue }, outcome: Outcome) => {
      assertEvent(event, 'document.*');
      enqueue.emit(reply([event], outcome));
    }),
    'pass to the facade': enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'reply');
      enqueue.emit(event);
    }),
    'pass to the tree': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'query');
      enqueue.sendTo(required(context.opened).tree, { ...event, documents: context.documents });
    }),
    'pass to the document': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'document.*');
      enqueue.sendTo(required(context.documents.get(event.path)).actor, event);
    }),
    'pass to whoever may hold it': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      const { tree, queries } = required(context.opened);
      const document = event.path === undefined ? undefined : context.documents.get(event.path);
      for (const child of document ? [document.actor] : [tree, queries, ...context.jobs])
        enqueue.sendTo(child, event);
    }),

    // Documents

    'spawn the document': assign(({ context, event, spawn, self }) => {
      assertEvent(event, 'document.open');
      const { path } = event;
      const input = { session: self, project: required(context.opened).project, path, held: [event] };
      const actor = spawn('document', { id: `document:${path}`, input });
      return { documents: withDocument(context, path, { actor }) };
    }),
    'accept the copy': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'copy.offered');
      const { actor } = required(context.documents.get(event.path));
      enqueue.assign({ documents: withDocument(context, event.path, { actor, copy: event.copy }) });
      enqueue.sendTo(actor, { type: 'copy.accepted', copy: event.copy });
    }),
    'decline the copy': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'copy.offered');
      enqueue.sendTo(required(context.documents.get(event.path)).actor, { type: 'copy.declined' });
    }),
    'stop the document': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'closed');
      enqueue.stopChild(required(context.documents.get(event.path)).actor);
      enqueue.assign({ documents: withDocument(context, event.path, undefined) });
    }),
    'restart the document': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, CRASH);
      const { actor, copy } = required(documentById(context, event.actorId));
      const { session, project, path, readers, held } = actor.getSnapshot().context;
      enqueue.emit(fail([...readers, ...held], event.error));
      enqueue.stopChild(actor);
      enqueue.assign(({ spawn }) => {
        const restarted = spawn('document', {
          id: actor.id,
          input: { session, project, path, copy, held: [] },
        });
        return { documents: withDocument(context, path, { actor: restarted, copy }) };
      });
    }),

    // Refresh jobs

    'spawn a job': assign(({ context, event, spawn, self }) => {
      const { project, tree } = required(context.opened);
      const input = { session: self, tree, project, requests: event.type === 'refresh' ? [event] : [] };
      const job = spawn('refresh', { id: `refresh:${context.jobCount}`, input });
      return { jobs: [...context.jobs, job], jobCount: context.jobCount + 1 };
    }),
    'start the oldest job': enqueueActions(({ context, enqueue }) => {
      enqueue.sendTo(required(context.opened).tree, { type: 'lend', job: required(context.jobs[0]) });
    }),
    'join the queued job': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'refresh');
      enqueue.sendTo(required(context.jobs[1]), event);
    }),
    'stop the job': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'job.finished');
      enqueue.stopChild(event.jobId);
      enqueue.assign({ jobs: context.jobs.filter(({ id }) => id !== event.jobId) });
    }),
    'fail the job': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, CRASH);
      const job = required(context.jobs.find(({ id }) => id === event.actorId));
      enqueue.emit(fail(job.getSnapshot().context.requests, event.error));
      if (job === context.jobs[0]) {
        enqueue.sendTo(required(context.opened).tree, { type: 'scan.failed', error: event.error });
      }
      enqueue.raise({ type: 'job.finished', jobId: job.id });
    }),
  },
});
