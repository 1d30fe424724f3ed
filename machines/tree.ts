// The tree holds the committed snapshot and its revision, and decides when a query may run.
// It does no I/O: refresh jobs build snapshots, and the query runner reads them.
import { assertEvent, assign, enqueueActions, sendTo, setup } from 'xstate';
import type { Address, Cancel, Reply, RoutedQuery, Run, TreeRequest, TreeState } from './messages.ts';
import { fail, refuse } from './helpers.ts';
import { Queue } from './queue.ts';

export interface TreeInput {
  readonly session: Address<Reply>;
  readonly queries: Address<Run>;
  /** Revisions count on from this one, so that a restarted session never gives an old number to a new tree. */
  readonly revision?: number;
}

export interface TreeContext extends TreeInput {
  readonly tree: TreeState;
  readonly held: Queue<RoutedQuery>;
}

export const treeMachine = setup({
  types: {
    input: {} as TreeInput,
    context: {} as TreeContext,
    events: {} as RoutedQuery | Cancel | TreeRequest,
  },
  guards: {
    'needs the tree': ({ event }) => event.type === 'query' && event.needsTree,
    'is held here': ({ context, event }) => event.type === 'cancel' && context.held.has(event),
  },
  actions: {
    hold: assign(({ context, event }) => {
      assertEvent(event, 'query');
      return { held: context.held.with(event) };
    }),
    run: sendTo(
      ({ context }) => context.queries,
      ({ context, event }): Run => {
        assertEvent(event, 'query');
        return { type: 'run', queries: [event], tree: context.tree };
      },
    ),
    'run the held queries': enqueueActions(({ context: { queries, held, tree }, enqueue }) => {
      if (held.size === 0) return;
      enqueue.assign({ held: Queue.of<RoutedQuery>() });
      enqueue.sendTo(queries, { type: 'run', queries: [...held], tree });
    }),
    'fail the held queries': enqueueActions(({ context: { session, held, tree }, enqueue }) => {
      if (held.size === 0) return;
      enqueue.assign({ held: Queue.of<RoutedQuery>() });
      enqueue.sendTo(session, fail(held, tree.failure));
    }),
    'cancel the query': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ held: context.held.without(event) });
      enqueue.sendTo(context.session, refuse([event], 'cancelled'));
    }),
    'reply with the failure': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'query');
      enqueue.sendTo(context.session, fail([event], context.tree.failure));
    }),
    'keep the failure': assign(({ context, event }) => {
      assertEvent(event, 'scan.failed');
      return { tree: { ...context.tree, failure: event.error } };
    }),
    'commit the snapshot': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'commit');
      const previousRevision = context.tree.revision;
      const revision = event.differs ? previousRevision + 1 : previousRevision;
      enqueue.assign({ tree: { revision, snapshot: event.snapshot } });
      enqueue.sendTo(event.job, { type: 'committed', revisions: { previousRevision, revision } });
    }),
  },
}).createMachine({
  id: 'tree',
  description: 'One for each session. Holds the snapshot and its revision.',
  context: ({ input: { revision = 0, ...input } }) => ({ ...input, tree: { revision }, held: Queue.of() }),
  on: {
    query: { actions: 'run' },
    commit: { target: '.ready', actions: 'commit the snapshot' },
  },
  initial: 'empty',
  states: {
    empty: {
      description: 'The first scan is running.',
      on: {
        query: { guard: 'needs the tree', actions: 'hold' },
        cancel: { guard: 'is held here', actions: 'cancel the query' },
        'scan.failed': { target: 'unavailable', actions: 'keep the failure' },
      },
    },
    unavailable: {
      description: 'No scan has succeeded. A refresh may.',
      entry: 'fail the held queries',
      on: {
        query: { guard: 'needs the tree', actions: 'reply with the failure' },
        'scan.failed': { actions: 'keep the failure' },
      },
    },
    ready: {
      description: 'A failed refresh leaves the snapshot alone.',
      entry: 'run the held queries',
    },
  },
});
