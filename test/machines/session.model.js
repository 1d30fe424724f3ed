// The whole session: paths from its rehearsal, played on the real facade. One graph of every move would be far too
// large, so each scenario takes the moves that bear on each other.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { consumerMachine } from '../../machines/consumer.ts';
import { documentMachine } from '../../machines/document.ts';
import { refreshMachine } from '../../machines/refresh.ts';
import { sessionMachine } from '../../machines/session.ts';
import { treeMachine } from '../../machines/tree.ts';
import { ExpectedSession } from './session/expected-session.js';
import { byConsumer, call, movesAt } from './session/moves.js';
import { rehearsal } from './session/rehearsal.js';
import { Stage } from './session/stage.js';
import { pathsThroughEveryEdge } from './support/paths.js';

const DOCUMENTS = ['a.pbs', 'b.pbs', 'c.pbs'];
const [A, B, C] = DOCUMENTS;
const ENCODING = 'windows-1252';

/** Far more turns of the event loop than any move takes. No clock is involved, so load cannot fail a test. */
const MAX_TURNS = 200;

/** In one scenario. A mistake that makes the graph endless fails here, and does not hang. */
const MAX_EDGES = 3000;

const opened = { type: 'open ends', result: 'folder' };
const joined = { type: 'consumer joins' };
const scanned = { type: 'scan ends', result: 'nothing new' };
const openAndClose = (path) => [call('openDocument', path), call('closeDocument', path)];

const SCENARIOS = [
  {
    name: 'commands that come while it opens',
    calls: [
      call('getTree'),
      call('checksum'),
      call('refresh'),
      call('reloadDocument', A),
      ...openAndClose(A),
    ],
    maxPending: 2,
    ends: { 'open ends': ['folder', 'error'] },
    endsWhenOpen: true,
  },
  {
    name: 'early commands that reach the limit on documents',
    prologue: [call('openDocument', A), call('openDocument', B)],
    calls: [call('closeDocument', A), call('openDocument', C)],
    maxPending: 4,
    ends: { 'open ends': ['folder'] },
    endsWhenOpen: true,
  },
  {
    name: 'scans and refreshes',
    prologue: [opened],
    calls: [call('getTree'), call('refresh')],
    maxPending: 3,
    ends: { 'scan ends': ['new file', 'nothing new', 'error'] },
    crashes: /^(tree|refresh|the host)$/,
  },
  {
    name: 'one document in two encodings',
    prologue: [opened, scanned],
    calls: [call('openDocument', A, ENCODING), call('reloadDocument', A), ...openAndClose(A)],
    maxPending: 2,
    ends: { 'read ends': ['short', 'error'] },
    crashes: /\.pbs$/,
  },
  {
    name: 'documents at the limits',
    prologue: [opened, scanned],
    calls: [...openAndClose(A), call('openDocument', B), call('openDocument', C)],
    maxPending: 2,
    ends: { 'read ends': ['short', 'binary'] },
  },
  {
    name: 'documents that compete for room',
    prologue: [opened, scanned],
    calls: [...openAndClose(A), call('openDocument', B)],
    maxPending: 2,
    ends: { 'read ends': ['short', 'text'] },
    crashes: /\.pbs$/,
  },
  {
    name: 'commands that come while it is restored',
    saved: [{ path: A, encoding: ENCODING }, { path: B }],
    calls: [call('refresh'), ...openAndClose(A)],
    maxPending: 1,
    ends: { 'open ends': ['folder'], 'read ends': ['text', 'error'] },
    crashes: /(\.pbs|the host)$/,
    passesTime: true,
    endsWhenOpen: true,
  },
  {
    name: 'a consumer that comes while the owner is restored',
    saved: [{ path: A }],
    prologue: [joined],
    calls: [byConsumer(call('openDocument', B))],
    maxPending: 1,
    ends: { 'open ends': ['folder'], 'read ends': ['text', 'error'] },
    passesTime: true,
    endsWhenOpen: true,
  },
  {
    name: 'a query, a refresh and a document at once',
    prologue: [opened, scanned],
    calls: [call('checksum'), call('refresh'), call('openDocument', A)],
    maxPending: 2,
    ends: { 'scan ends': ['new file'], 'read ends': ['text'] },
    crashes: /(tree|refresh|\.pbs)$/,
  },
  {
    name: 'two parties and one document',
    prologue: [opened, joined, scanned],
    calls: [...openAndClose(A), ...[...openAndClose(A), call('reloadDocument', A)].map(byConsumer)],
    maxPending: 2,
    ends: { 'read ends': ['short', 'error'] },
    crashes: /^consumer.*\.pbs$/,
  },
  {
    name: 'two parties at the limits',
    prologue: [opened, joined, scanned],
    calls: [...openAndClose(A), ...[call('openDocument', B), call('openDocument', C)].map(byConsumer)],
    maxPending: 1,
    ends: { 'read ends': ['short', 'text'] },
  },
  {
    name: 'two parties that share the tree',
    prologue: [opened, joined],
    calls: [call('refresh'), ...[call('refresh'), call('getTree')].map(byConsumer)],
    maxPending: 2,
    ends: { 'scan ends': ['new file'] },
  },
];

/** What the children do when they are tested alone, but on no path of the whole session, and why each is kept. */
const NOT_TAKEN = {
  'document.busy.claiming: room.granted #2':
    'It needs a file larger than an eighth of the heap. test/faults/large-opens.test.js has those.',
  'document.closed: document.*':
    'It needs a call from inside a move, as from a source that hears its read aborted. test/session/documents.test.js has one.',
};

function start(scenario, inspect) {
  const expected = new ExpectedSession(DOCUMENTS, scenario);
  const stage = new Stage(expected.disk, DOCUMENTS, scenario, inspect);

  async function settle() {
    const wanted = expected.observe();
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      await setImmediate();
      if (isDeepStrictEqual(stage.observe(), wanted)) break;
    }
    // Calls that waited in the facade go out a turn later, and nothing else may follow.
    await setImmediate();
    assert.deepEqual(stage.observe(), wanted);
  }

  async function step(move) {
    expected.play(move);
    await stage.play(move);
    await settle();
  }

  /** Shows what the path left behind: all work ends, and the session must still tell the truth, and close. */
  async function finish() {
    while (expected.nextEnding) await step(expected.nextEnding);
    await step(call('getTree'));
    for (const [party, documents] of expected.parties) {
      for (const path of documents.keys()) await step({ ...call('openDocument', path), party });
      const listed = await stage.facades[party].listDocuments();
      assert.deepEqual(
        listed.map(({ path }) => path),
        [...documents.keys()],
      );
    }
    await step({ type: 'close' });
  }

  return settle().then(() => ({ step, finish }));
}

function pathsOf({ prologue = [], endsWhenOpen, ...scenario }) {
  const paths = pathsThroughEveryEdge(rehearsal(prologue, scenario), {
    events: (node) => movesAt(node, scenario),
    limit: MAX_EDGES,
    serializeState: ({ identity }) => identity,
    stopWhen: ({ isOpen }) => endsWhenOpen && isOpen,
  });
  return paths.map((path) => [...prologue, ...path]);
}

export const sessionModel = {
  machines: [sessionMachine, consumerMachine],
  children: [treeMachine, refreshMachine, documentMachine],
  notTaken: NOT_TAKEN,
  scenarios: SCENARIOS.map((scenario) => ({
    name: scenario.name,
    paths: () => pathsOf(scenario),
    start: (inspect) => start(scenario, inspect),
  })),
};
