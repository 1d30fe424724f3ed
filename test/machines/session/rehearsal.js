// The session and its real children as one piece of logic that @xstate/graph can walk. A pure transition would
// leave the children still, so each node is reached by running the machines, with effects that end on command.
import { SimulatedClock, createActor, fromCallback, fromPromise } from 'xstate';
import { consumerMachine } from '../../../machines/consumer.ts';
import { documentMachine } from '../../../machines/document.ts';
import { reply } from '../../../machines/helpers.ts';
import { refreshMachine } from '../../../machines/refresh.ts';
import { sessionMachine } from '../../../machines/session.ts';
import { foldSpelling } from '../../../src/source/spelling.ts';
import { identify } from '../support/paths.js';
import { refused, sealed } from '../support/surroundings.js';
import { BYTES, CONSUMER, LIMITS, LONG_MS, OWNER, childToCrash, crash, descendantsOf } from './moves.js';

const endless = fromPromise(() => new Promise(() => undefined));

/** Answers `getTree` at once, and keeps a `checksum` until it is cancelled or its read ends. */
const queries = fromCallback(({ receive, sendBack }) => {
  let reading = [];
  receive((event) => {
    if (event.type === 'run') {
      reading.push(...event.queries.filter(({ needsTree }) => !needsTree));
      return sendBack(
        reply(
          event.queries.filter(({ needsTree }) => needsTree),
          { kind: 'answered' },
        ),
      );
    }
    const over = reading.filter(({ requestId }) => event.type !== 'cancel' || requestId === event.requestId);
    reading = reading.filter((query) => !over.includes(query));
    sendBack(reply(over, event.type === 'cancel' ? refused('cancelled') : { kind: 'answered' }));
  });
});

const logic = sessionMachine.provide({
  actors: {
    open: endless,
    queries,
    refresh: refreshMachine.provide({ actors: { scan: endless } }),
    consumer: consumerMachine.provide({
      actors: { document: documentMachine.provide({ actors: { read: endless } }) },
    }),
  },
});

const COMMANDS = {
  getTree: { type: 'query', needsTree: true },
  checksum: { type: 'query', needsTree: false },
  refresh: { type: 'refresh', paths: [''] },
  openDocument: { type: 'document.open' },
  reloadDocument: { type: 'document.reload' },
  closeDocument: { type: 'document.close' },
};

function outputOf({ type, result }, { encoding, saved }) {
  if (type === 'open ends') return { project: sealed('project'), foldSpelling, ...LIMITS, saved };
  if (type === 'scan ends')
    return { snapshot: sealed('snapshot'), changes: sealed('changes'), differs: true };
  const reading = sealed('reading');
  const size = BYTES[result];
  if (result === 'binary') return { reading };
  return { bytes: size, copy: { reading, size, encoding: encoding ?? 'utf-8', requestedEncoding: encoding } };
}

const serialOf = ({ actor }) => Number(actor.sessionId.split(':')[1]);

class Rehearsal {
  /** The calls that have no reply yet, by request id. */
  pending = new Map();
  hasConsumer = false;
  #calls = 0;
  #clock = new SimulatedClock();

  constructor(moves, { saved }) {
    const input = { origin: sealed('origin'), saved: saved && new Map([[OWNER, saved]]) };
    const session = createActor(logic, { input, clock: this.#clock }).start();
    this.session = session;
    session.on('reply', ({ requestIds }) => requestIds.forEach((id) => this.pending.delete(id)));
    session.on('consumer.serving', ({ id }) => this.#callsOf(id).forEach((call) => this.#send(call)));
    for (const move of moves) this.#play(move);
  }

  /** The effects in flight, oldest first, each with the move that ends it. */
  get effects() {
    return descendantsOf(this.session)
      .filter(([, actor]) => actor.logic === endless)
      .map(([, actor]) => ({ actor, type: `${actor.id} ends`, path: actor.getSnapshot().input.path }))
      .sort((a, b) => serialOf(a) - serialOf(b));
  }

  isIn(state, party) {
    return !!this.#actorOf(party)?.getSnapshot().matches(state);
  }

  #actorOf(party) {
    return this.session.getSnapshot().context.opened?.consumers.get(party);
  }

  #callsOf(party) {
    return [...this.pending.keys()].filter((requestId) => this.pending.get(requestId).party === party);
  }

  #send(requestId) {
    const { party, method, path, encoding } = this.pending.get(requestId);
    this.#actorOf(party).send({ ...COMMANDS[method], requestId, path, encoding });
  }

  /** As in the facade, a call waits until its party serves, and is refused once that has closed. */
  #call(move) {
    if (move.party === CONSUMER && !this.hasConsumer) return void ++this.#calls;
    this.pending.set(++this.#calls, move);
    if (this.isIn('serving', move.party)) this.#send(this.#calls);
  }

  #cancel(requestId) {
    const { party, path } = this.pending.get(requestId);
    if (this.isIn('serving', party)) this.#actorOf(party).send({ type: 'cancel', requestId, path });
    else this.pending.delete(requestId);
  }

  #addConsumer() {
    this.hasConsumer = true;
    this.session.send({ type: 'consumer.add', id: CONSUMER });
  }

  #closeConsumer() {
    this.hasConsumer = false;
    for (const call of this.#callsOf(CONSUMER)) if (this.pending.has(call)) this.#cancel(call);
    this.session.send({ type: 'consumer.remove', id: CONSUMER });
  }

  /** Two parties' reads of one file end together. */
  #endEffects(move) {
    for (const { actor, type, path } of this.effects) {
      if (type !== move.type || path !== move.path) continue;
      if (move.result === 'error') actor.send({ type: 'xstate.promise.reject', data: sealed('error') });
      else actor.send({ type: 'xstate.promise.resolve', data: outputOf(move, actor.getSnapshot().input) });
    }
  }

  #play(move) {
    const { session } = this;
    const { type } = move;
    if (session.getSnapshot().status !== 'active') return;
    if (type === 'call') this.#call(move);
    else if (type === 'cancel') this.#cancel(move.call);
    else if (type === 'crash') crash(childToCrash(session, move));
    else if (type === 'time passes') this.#clock.increment(LONG_MS);
    else if (type === 'close') session.send({ type });
    else if (type === 'consumer joins') this.#addConsumer();
    else if (type === 'consumer closes') this.#closeConsumer();
    else if (type === 'host crashes') session.send({ type: 'host.crashed' });
    else if (type === 'host leaves') session.stop();
    else if (type === 'checksum ends') session.getSnapshot().children.queries.send({ type });
    else this.#endEffects(move);
  }
}

function nodeAfter(moves, given) {
  const played = new Rehearsal(moves, given);
  const { session, pending, effects } = played;
  const { status, value } = session.getSnapshot();
  const isOver = status !== 'active';
  const below = descendantsOf(session);
  const machines = [session, ...below.map(([, actor]) => actor)].map((actor) =>
    identify(actor.getSnapshot()),
  );
  return {
    moves,
    identity: JSON.stringify(isOver ? [status, value] : [machines, [...pending.values()]]),
    isOver,
    hasConsumer: played.hasConsumer,
    isOpen: played.isIn('serving', OWNER),
    isRestoring: played.isIn('restoring', OWNER),
    pending: isOver ? new Map() : pending,
    effects: isOver ? [] : effects.map(({ type, path }) => ({ type, path })),
    children: isOver ? [] : below.map(([name]) => name),
  };
}

/** Logic whose events are moves. It starts where `prologue` leads. */
export const rehearsal = (prologue, given) => ({
  getInitialSnapshot: () => nodeAfter(prologue, given),
  transition: ({ moves }, move) => nodeAfter([...moves, move], given),
});
