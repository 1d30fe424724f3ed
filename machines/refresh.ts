// One refresh job: it gathers callers while queued, scans once for all of them, and offers the result to the
// tree. The first scan is a job without callers, so nobody can cancel it.
import { assertEvent, assign, enqueueActions, setup } from 'xstate';
import type {
  Address,
  Cancel,
  JobReport,
  Refresh,
  Reply,
  Sealed,
  TreeAnswer,
  TreeRequest,
} from './messages.ts';
import { effect, fail, includes, refuse, reply, required, without } from './helpers.ts';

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
  readonly session: Address<Reply | JobReport | Refresh>;
  readonly tree: Address<TreeRequest>;
  readonly project: Sealed<'project'>;
  readonly requests: readonly Refresh[];
}

export interface RefreshContext extends RefreshInput {
  readonly base?: Sealed<'snapshot'>;
  readonly changes?: Sealed<'changes'>;
}

export const refreshMachine = setup({
  types: {
    input: {} as RefreshInput,
    context: {} as RefreshContext,
    events: {} as Refresh | Cancel | TreeAnswer,
  },
  actors: { scan: effect<ScanOutput, ScanInput>('scan') },
  guards: {
    'is a caller': ({ context, event }) => event.type === 'cancel' && includes(context.requests, event),
    'is the last caller': ({ context, event }) =>
      event.type === 'cancel' && context.requests.length === 1 && includes(context.requests, event),
  },
  actions: {
    join: assign(({ context, event }) => {
      assertEvent(event, 'refresh');
      return { requests: [...context.requests, event] };
    }),
    'hand back to the session': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'refresh');
      enqueue.sendTo(context.session, event);
    }),
    'let the caller go': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'cancel');
      enqueue.assign({ requests: without(context.requests, event) });
      enqueue.sendTo(context.session, refuse([event], 'cancelled'));
    }),
    'keep the base': assign(({ event }) => {
      assertEvent(event, 'start');
      return { base: event.base };
    }),
    'offer to the tree': enqueueActions(({ context, enqueue, self }, scan: ScanOutput) => {
      const { snapshot, changes, differs } = scan;
      enqueue.assign({ changes });
      enqueue.sendTo(context.tree, { type: 'commit', job: self, base: context.base, snapshot, differs });
    }),
    'reply with the changes': enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'committed');
      const changes = required(context.changes);
      enqueue.sendTo(
        context.session,
        reply(context.requests, { kind: 'refreshed', changes, revisions: event.revisions }),
      );
    }),
    'report the failure': enqueueActions(({ context, enqueue }, { error }: { error: unknown }) => {
      enqueue.sendTo(context.tree, { type: 'scan.failed', error });
      enqueue.sendTo(context.session, fail(context.requests, error));
    }),
    'report the end': enqueueActions(({ context, enqueue, self }) => {
      enqueue.assign({ requests: [] });
      enqueue.sendTo(context.session, { type: 'job.finished', jobId: self.id });
    }),
  },
}).createMachine({
  id: 'refresh',
  description: 'At most two at a time. Scans once for all its callers.',
  context: ({ input }) => input,
  on: {
    // A scan that has begun may have missed what this caller did, so it needs another job.
    refresh: { actions: 'hand back to the session' },
    cancel: { guard: 'is a caller', actions: 'let the caller go' },
  },
  initial: 'queued',
  states: {
    queued: {
      on: {
        refresh: { actions: 'join' },
        start: { target: 'scanning', actions: 'keep the base' },
        cancel: { guard: 'is the last caller', target: 'finished.cancelled', actions: 'let the caller go' },
      },
    },
    scanning: {
      invoke: {
        id: 'scan',
        src: 'scan',
        input: ({ context: { project, base, requests } }) => ({ project, base, requests }),
        onDone: {
          target: 'committing',
          actions: { type: 'offer to the tree', params: ({ event }) => event.output },
        },
        onError: {
          target: 'finished.failed',
          actions: { type: 'report the failure', params: ({ event }) => ({ error: event.error }) },
        },
      },
      on: {
        cancel: { guard: 'is the last caller', target: 'finished.cancelled', actions: 'let the caller go' },
      },
    },
    committing: {
      on: {
        committed: { target: 'finished.committed', actions: 'reply with the changes' },
        start: { target: 'scanning', actions: 'keep the base' },
      },
    },
    // Not a final state: see "Children end by report" in docs/architecture.md.
    finished: {
      entry: 'report the end',
      initial: 'committed',
      states: { committed: {}, failed: {}, cancelled: {} },
    },
  },
});
