// One document alone: opens, reloads, cancellations and a close around reads that succeed, are refused or fail.
import assert from 'node:assert/strict';
import { createActor } from 'xstate';
import { documentMachine } from '../../machines/document.ts';
import { Queue } from '../../machines/queue.ts';
import { ExpectedDocument } from './expected-document.js';
import { pathsThroughEveryEdge } from './support/paths.js';
import {
  HeldEffect,
  cancellations,
  listeners,
  oneByOne,
  refused,
  replyTo,
  sealed,
  unusedId,
} from './support/surroundings.js';

const MAX_WAITING = 3;
const READ = 'xstate.done.actor.read';
const READ_FAILED = 'xstate.error.actor.read';

const { session, parent, take } = listeners('session', 'parent');
const project = sealed('project');
const path = 'main.pbs';
const name = { consumer: 'owner', path };
const read = new HeldEffect();
const logic = documentMachine.provide({ actors: { read: read.logic } });

const request = (type, requestId, encoding) => ({ type: `document.${type}`, requestId, path, encoding });

const copyIn = (requestedEncoding) => ({
  reading: sealed('reading'),
  size: 1,
  encoding: requestedEncoding ?? 'utf-8',
  requestedEncoding,
});

function events(snapshot) {
  const { readers, held, encoding } = snapshot.context;
  const waiting = [...readers, ...held];
  const id = unusedId(waiting);
  const copy = copyIn(encoding);
  const asks = ['open', 'reload'].flatMap((type) => [request(type, id), request(type, id, 'shift_jis')]);
  const readEnds = [
    { type: READ, output: { bytes: copy.size, copy } },
    { type: READ, output: { reading: sealed('reading') } },
    { type: READ, output: { bytes: 5 } },
    { type: READ_FAILED, error: sealed('error') },
  ];
  return [
    ...(waiting.length < MAX_WAITING ? asks : []),
    request('close', id),
    ...cancellations(waiting),
    ...(snapshot.children.read ? readEnds : []),
    // Also to a document that has withdrawn its claim.
    { type: 'room.granted' },
    { type: 'room.refused', refusal: 'too-many-bytes', own: 7 },
  ];
}

/** Turns what the document's callers must be told into the messages that its neighbours must get. */
class Expected {
  #messages = [];
  #actor;

  constructor(actor, { copy, held }) {
    this.#actor = actor;
    // One reply for each request, so that it does not matter which of them share a message.
    const tell = (requests, outcome) =>
      this.#messages.push(...requests.map((one) => replyTo([one], outcome)));
    this.document = new ExpectedDocument(tell, copy);
    for (const event of held) this.document.ask(event);
    this.#reportEnd();
  }

  get state() {
    const { copy, read } = this.document;
    if (!read) return copy ? 'open' : 'closed';
    return { busy: read.awaitsVerdict ? 'claiming' : 'reading' };
  }

  get reads() {
    const { copy, read } = this.document;
    if (!read || read.awaitsVerdict) return [];
    const room = read.claim?.bytes ?? copy?.size ?? 0;
    return [{ project, ...name, encoding: read.encoding, previous: copy?.reading, room }];
  }

  takeMessages() {
    return this.#messages.splice(0);
  }

  apply(event) {
    const { document } = this;
    const { read, copy } = document;
    if (event.type.startsWith('room.') && !read?.awaitsVerdict) return;
    if (document.isClosed) {
      if (event.type !== 'cancel') this.#messages.push(['parent', event]);
      return;
    }
    if (event.type === 'document.close') document.close(event);
    else if (event.type === 'cancel') document.cancel(event.requestId);
    else if (event.type === 'room.granted') this.#afterGrant(read);
    else if (event.type === 'room.refused') document.endRead({ ...refused(event.refusal), own: event.own });
    else if (event.type === READ_FAILED) document.endRead({ kind: 'failed', error: event.error });
    else if (event.type === READ) this.#afterRead(read, event.output);
    else document.ask(event);
    // Room that was claimed for a text that is not kept goes back.
    const isInVain = read?.claim && document.read !== read && document.copy === copy;
    if (isInVain && event.type !== 'document.close') this.#release(copy);
    this.#reportEnd();
  }

  #afterRead(read, output) {
    if (output.reading) return this.document.endRead({ kind: 'read', reading: output.reading });
    Object.assign(read, { claim: output, awaitsVerdict: true });
    const claim = { type: 'room.claimed', document: this.#actor, ...name, bytes: output.bytes };
    this.#messages.push(['session', claim]);
  }

  #afterGrant(read) {
    const { copy } = read.claim;
    read.awaitsVerdict = false;
    if (!copy) return this.document.readsStarted++;
    this.#messages.push(['parent', { type: 'copied', path, copy }]);
    this.document.keep(copy);
  }

  #release(copy) {
    this.#messages.push(['session', { type: 'room.released', ...name, bytes: copy?.size }]);
  }

  #reportEnd() {
    if (!this.document.isClosed) return;
    this.#release();
    this.#messages.push(['parent', { type: 'closed', path }]);
  }
}

/** Replies keep their order, and so do reports. How the two interleave is nobody's concern. */
const repliesFirst = (messages) =>
  messages.toSorted(([, a], [, b]) => (b.type === 'reply') - (a.type === 'reply'));

function scenario(title, given) {
  const input = { session, parent, project, ...name, ...given, held: Queue.of(...given.held) };
  function start(inspect) {
    read.reset();
    const actor = createActor(logic, { input, inspect }).start();
    const expected = new Expected(actor, given);
    function check() {
      assert.deepEqual(repliesFirst(take().flatMap(oneByOne)), repliesFirst(expected.takeMessages()));
      assert.deepEqual(actor.getSnapshot().value, expected.state);
      assert.deepEqual(read.inFlight, expected.reads);
      assert.equal(read.starts, expected.document.readsStarted);
    }
    async function step(event) {
      if (event.type.startsWith('xstate.')) await read.end(event);
      else actor.send(event);
      expected.apply(event);
      check();
    }
    async function finish() {
      for (const event of [request('open', 98), request('close', 99)]) await step(event);
      actor.stop();
    }
    check();
    return { step, finish };
  }
  return { name: title, paths: () => pathsThroughEveryEdge(documentMachine, { input, events }), start };
}

export const documentModel = {
  machines: [documentMachine],
  scenarios: [
    scenario('a first open', { held: [request('open', 1)] }),
    scenario('a restart with the last good copy', { held: [], copy: copyIn('shift_jis') }),
    scenario('a restart without a copy', { held: [] }),
  ],
};
