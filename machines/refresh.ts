// One refresh job: it scans once for all its callers, and hands the result to the tree.
// The first scan is a job without callers, so nobody can cancel it.
import { assertEvent, enqueueActions, setup } from 'xstate';
import type {
  Address,
  Cancel,
  Committed,
  JobReport,
  Refresh,
  Reply,
  Sealed,
  TreeRequest,
} from './messages.ts';
import { MAX_CALLERS_TOLD } from './batch.ts';
import { effect, fail, refuse, reply, required } from './helpers.ts';
import { Queue } from './queue.ts';

export interface ScanInput {
  readonly project: Sealed<'project'>;
  readonly base?: Sealed<'snapshot'>;
  readonly requests: readonly Refresh[];
}

export interface ScanOutput {
  readonly snapshot: Sealed<'snapshot'>;
  readonly changes: Sealed<'changes'>;
  readonly differs: boolean;
}

export interface RefreshInput {
  readonly session: Address<Reply | JobReport>;
  readonly tree: Address<TreeRequest>;
  readonly project: Sealed<'project'>;
  /** The snapshot to build on. The first scan has none. */
  readonly base?: Sealed<'snapshot'>;
  readonly callers: Queue<Refresh>;
}

export interface RefreshContext extends RefreshInput {
  readonly changes?: Sealed<'changes'>;
}

export const refreshMachine = setup({
  types: {
    input: {} as RefreshInput,
    context: {} as RefreshContext,
    events: {} as Cancel | Committed,
  },
  actors: { scan: effect<ScanOutput, ScanInput>('scan') },
  guards: {
    'is a caller': ({ context, event }) => event.type === 'cancel' && context.callers.has(event),
    'is the last caller': ({ context, event }) =>
      event.type === 'cancel' && context.callers.size === 1 && context.callers.has(event),
  },
  actions: {
    'let the caller go': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ callers: context.callers.without(event) });
      enqueue.sendTo(context.session, refuse([event], 'cancelled'));
    }),
    'hand to the tree': enqueueActions(({ context, enqueue, self }, scan: ScanOutput) => {
      const { snapshot, changes, differs } = scan;
      enqueue.assign({ changes });
      enqueue.sendTo(context.tree, { type: 'commit', job: self, snapshot, differs });
    }),
    'reply with the changes': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'committed');
      const { session, callers, changes } = context;
      const { revisions } = event;
      const [told, rest] = callers.takeWhile((_, index) => index < MAX_CALLERS_TOLD);
      enqueue.sendTo(session, reply(told, { kind: 'refreshed', changes: required(changes), revisions }));
      const unmoved = { ...revisions, previousRevision: revisions.revision };
      if (rest.size > 0) enqueue.sendTo(session, reply(rest, { kind: 'refreshed', revisions: unmoved }));
    }),
    'report the failure': enqueueActions(({ context, enqueue }, { error }: { error: unknown }) => {
      enqueue.sendTo(context.tree, { type: 'scan.failed', error });
      enqueue.sendTo(context.session, fail(context.callers, error));
    }),
    'report the end': enqueueActions(({ context, enqueue }) => {
      enqueue.assign({ callers: Queue.of<Refresh>() });
      enqueue.sendTo(context.session, { type: 'job.finished' });
    }),
  },
}).createMachine({
  id: 'refresh',
  description: 'One at a time. Scans once for all its callers.',
  context: ({ input }) => input,
  initial: 'scanning',
  states: {
    scanning: {
      invoke: {
        id: 'scan',
        src: 'scan',
        input: ({ context: { project, base, callers } }) => ({ project, base, requests: [...callers] }),
        onDone: {
          target: 'committing',
          actions: { type: 'hand to the tree', params: ({ event }) => event.output },
        },
        onError: {
          target: 'finished.failed',
          actions: { type: 'report the failure', params: ({ event }) => ({ error: event.error }) },
        },
      },
      on: {
        cancel: [
          { guard: 'is the last caller', target: 'finished.cancelled', actions: 'let the caller go' },
          { guard: 'is a caller', actions: 'let the caller go' },
        ],
      },
    },
    committing: {
      description: 'The tree answers at once.',
      on: {
        committed: { target: 'finished.committed', actions: 'reply with the changes' },
      },
    },
    // Not a final state: see `closed` in document.ts.
    finished: {
      entry: 'report the end',
      initial: 'committed',
      states: { committed: {}, failed: {}, cancelled: {} },
    },
  },
});
