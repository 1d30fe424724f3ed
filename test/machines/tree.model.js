// The tree alone: queries, cancellations, and jobs that commit or fail, in every order.
import assert from 'node:assert/strict';
import { createActor } from 'xstate';
import { treeMachine } from '../../machines/tree.ts';
import { pathsThroughEveryEdge } from './support/paths.js';
import {
  cancellations,
  listeners,
  oneByOne,
  refused,
  replyTo,
  sealed,
  unusedId,
} from './support/surroundings.js';

const MAX_HELD = 3;

const { session, queries, job, take } = listeners('session', 'queries', 'job');
const input = { session, queries };

const query = (requestId, needsTree) => ({ type: 'query', requestId, needsTree });
const commit = (differs) => ({ type: 'commit', job, snapshot: sealed('snapshot'), differs });
const scanFailed = () => ({ type: 'scan.failed', error: sealed('error') });

const events = ({ context: { held } }) => [
  query(unusedId(held), false),
  ...(held.size < MAX_HELD ? [query(unusedId(held), true)] : []),
  ...cancellations(held),
  commit(true),
  commit(false),
  scanFailed(),
];

/** The rules, written without the machine. `after` gives the messages that an event must cause. */
class Expected {
  tree = { revision: 0 };
  waiting = [];

  get state() {
    if (this.tree.snapshot) return 'ready';
    return this.tree.failure ? 'unavailable' : 'empty';
  }

  after(event) {
    const { revision, snapshot } = this.tree;
    switch (event.type) {
      case 'query':
        return this.#answer(event);
      case 'cancel': {
        const index = this.waiting.findIndex(({ requestId }) => requestId === event.requestId);
        return index === -1 ? [] : [replyTo(this.waiting.splice(index, 1), refused('cancelled'))];
      }
      case 'commit': {
        this.tree = { revision: revision + Number(event.differs), snapshot: event.snapshot };
        const revisions = { previousRevision: revision, revision: this.tree.revision };
        return [['job', { type: 'committed', revisions }], ...this.#answerWaiting()];
      }
      case 'scan.failed':
        if (!snapshot) this.tree = { revision, failure: event.error };
        return this.#answerWaiting();
    }
  }

  #answer(query) {
    const { tree } = this;
    if (tree.snapshot || !query.needsTree) return [['queries', { type: 'run', queries: [query], tree }]];
    if (tree.failure) return [replyTo([query], { kind: 'failed', error: tree.failure })];
    this.waiting.push(query);
    return [];
  }

  #answerWaiting() {
    return this.waiting.splice(0).flatMap((query) => this.#answer(query));
  }
}

function start(inspect) {
  const actor = createActor(treeMachine, { input, inspect }).start();
  const expected = new Expected();
  const step = (event) => {
    actor.send(event);
    assert.deepEqual(take().flatMap(oneByOne), expected.after(event));
    assert.equal(actor.getSnapshot().value, expected.state);
  };
  return {
    step,
    finish() {
      for (const event of [query(8, true), scanFailed(), query(9, true)]) step(event);
      actor.stop();
    },
  };
}

export const treeModel = {
  machines: [treeMachine],
  scenarios: [
    { name: 'a new tree', paths: () => pathsThroughEveryEdge(treeMachine, { input, events }), start },
  ],
};
