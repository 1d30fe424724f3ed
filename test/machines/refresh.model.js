// One refresh job alone: callers leave while it scans.
import assert from 'node:assert/strict';
import { createActor } from 'xstate';
import { Queue } from '../../machines/queue.ts';
import { refreshMachine } from '../../machines/refresh.ts';
import { pathsThroughEveryEdge } from './support/paths.js';
import { HeldEffect, cancellations, listeners, refused, replyTo, sealed } from './support/surroundings.js';

const SCANNED = 'xstate.done.actor.scan';
const SCAN_FAILED = 'xstate.error.actor.scan';

const { session, tree, take } = listeners('session', 'tree');
const project = sealed('project');
const base = sealed('snapshot');
const scan = new HeldEffect();
const logic = refreshMachine.provide({ actors: { scan: scan.logic } });

const refresh = (requestId) => ({ type: 'refresh', requestId, paths: [''], force: false });
const committed = { type: 'committed', revisions: { previousRevision: 4, revision: 5 } };
const scanned = (differs) => ({
  type: SCANNED,
  output: { snapshot: sealed('snapshot'), changes: sealed('changes'), differs },
});

const events = ({ context: { callers }, children }) => [
  ...cancellations(callers),
  committed,
  ...(children.scan ? [scanned(true), scanned(false), { type: SCAN_FAILED, error: sealed('error') }] : []),
];

/** The rules, written without the machine. `after` gives the messages that an event must cause. */
class Expected {
  state = 'scanning';

  constructor(job, callers) {
    this.job = job;
    this.callers = callers;
  }

  after(event) {
    switch (event.type) {
      case 'cancel':
        return this.#cancel(event);
      case SCANNED: {
        const { snapshot, changes, differs } = event.output;
        this.state = 'committing';
        this.changes = changes;
        return [['tree', { type: 'commit', job: this.job, snapshot, differs }]];
      }
      case SCAN_FAILED:
        return [
          ['tree', { type: 'scan.failed', error: event.error }],
          replyTo(this.callers, { kind: 'failed', error: event.error }),
          this.#end('failed'),
        ];
      case 'committed':
        if (this.state !== 'committing') return [];
        return [
          replyTo(this.callers, { kind: 'refreshed', changes: this.changes, revisions: event.revisions }),
          this.#end('committed'),
        ];
    }
  }

  #cancel(event) {
    const others = this.callers.filter(({ requestId }) => requestId !== event.requestId);
    // A result that the tree already has is committed whole.
    if (others.length === this.callers.length || this.state !== 'scanning') return [];
    this.callers = others;
    const isAbandoned = others.length === 0;
    return [replyTo([event], refused('cancelled')), ...(isAbandoned ? [this.#end('cancelled')] : [])];
  }

  #end(how) {
    this.state = { finished: how };
    this.callers = [];
    return ['session', { type: 'job.finished' }];
  }
}

function scenario(name, requests) {
  const input = { session, tree, project, base, callers: Queue.of(...requests) };
  function start(inspect) {
    scan.reset();
    const actor = createActor(logic, { id: 'refresh:1', input, inspect }).start();
    const expected = new Expected(actor, requests);
    async function step(event) {
      if (event.type.startsWith('xstate.')) await scan.end(event);
      else actor.send(event);
      assert.deepEqual(take(), expected.after(event));
      assert.deepEqual(actor.getSnapshot().value, expected.state);
      assert.deepEqual(scan.inFlight, expected.state === 'scanning' ? [{ project, base, requests }] : []);
      assert.equal(scan.starts, 1);
    }
    async function finish() {
      for (const event of [committed, ...cancellations([1, 2, 3].map(refresh))]) await step(event);
      actor.stop();
      assert.deepEqual(scan.inFlight, []);
    }
    return { step, finish };
  }
  return { name, paths: () => pathsThroughEveryEdge(refreshMachine, { input, events }), start };
}

export const refreshModel = {
  machines: [refreshMachine],
  scenarios: [scenario('the first scan', []), scenario('three refreshes', [1, 2, 3].map(refresh))],
};
