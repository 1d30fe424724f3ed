// A real session inside a host machine, called through the real facade, over a source whose I/O waits for the test.
import { SimulatedClock, createActor, createMachine } from 'xstate';
import { addConsumer, connectSession, memorySource, projectSession } from '../../../src/index.ts';
import { intercept } from '../../../src/source/wrappers/intercept.ts';
import { faultySource } from '../../../src/testing/index.ts';
import {
  CONSUMER,
  LIMITS,
  LONG_MS,
  OWNER,
  SUMMED,
  childToCrash,
  crash,
  descendantsOf,
  kindOf,
} from './moves.js';

const hostMachine = createMachine({
  context: ({ input }) => input,
  initial: 'working',
  states: {
    working: {
      invoke: { id: 'vfs', src: projectSession, input: ({ context }) => context },
      on: { leave: 'away', crash: { actions: () => JSON.parse('') } },
    },
    away: {},
  },
});

/** The first operation of each kind of work. */
const GATES = {
  'open ends': () => ({ operation: 'stat', path: '', times: 1 }),
  'scan ends': () => ({ operation: 'readDirectory', path: '' }),
  'checksum ends': () => ({ operation: 'read', path: SUMMED }),
  'read ends': (path) => ({ operation: 'open', path }),
};

const CALLS = {
  getTree: (vfs, { signal }) =>
    vfs
      .getTree('', { signal })
      .then(({ revision, root }) => ({ revision, files: root.children.map(({ name }) => name).sort() })),
  checksum: (vfs, { signal }) => vfs.checksum(SUMMED, { signal }),
  refresh: (vfs, { signal }) =>
    vfs
      .refresh('', { force: true, signal })
      .then(({ previousRevision, revision, added }) => ({ previousRevision, revision, added: added.sort() })),
  openDocument: (vfs, { path, ...options }) => vfs.openDocument(path, options).then(summary),
  reloadDocument: (vfs, { path, ...options }) => vfs.reloadDocument(path, options).then(summary),
  closeDocument: (vfs, { path, signal }) => vfs.closeDocument(path, { signal }).then(() => 'closed'),
};

const summary = ({ document, reason }) => reason ?? { text: document.text, encoding: document.encoding };

/** Anything that could keep a source, a tree or a text alive. */
const isHeavy = (key, value) =>
  key !== 'end' && typeof value === 'object' && (value.size ?? value.length) !== 0;

export class Stage {
  /** What each call was told, in the order of the calls. */
  #told = [];
  #controllers = [];
  #repliedIds = [];
  #inFlight = new Set();
  #operationsAfterEnd = [];
  #actors = [];
  #gates = new Map();
  #clock = new SimulatedClock();
  #source;
  #host;
  #session;

  /** `disk` is a map of files that the test changes as it goes. With `saved` documents, the host is a restored one. */
  constructor(disk, documentPaths, { saved }, inspect) {
    const changing = Object.fromEntries(
      ['resolve', 'stat', 'readDirectory', 'open'].map((name) => [
        name,
        (path) => memorySource(disk)[name](path),
      ]),
    );
    this.#source = faultySource({ root: 'game', ...changing });
    for (const type of ['open ends', 'scan ends']) this.#shutGate(type);
    for (const path of documentPaths) this.#shutGate('read ends', path);

    const root = intercept(this.#source, (call, proceed) => this.#watch(call, proceed));
    const input = { root, limits: LIMITS };
    const snapshot = saved && createActor(hostMachine, { input }).getPersistedSnapshot();
    if (saved) snapshot.children.vfs.snapshot.documents = saved;
    this.#host = createActor(hostMachine, {
      input,
      snapshot,
      clock: this.#clock,
      inspect: (event) => {
        if (event.type === '@xstate.actor') this.#actors.push(event.actorRef);
        inspect(event);
      },
    }).start();
    this.#host.subscribe({ error: () => undefined });
    this.#session = this.#actors.find(({ id }) => id === 'session');
    this.#session.on('reply', ({ requestIds }) => this.#repliedIds.push(...requestIds));
    this.facades = { [OWNER]: connectSession(this.#host.getSnapshot().children.vfs) };
  }

  play(move) {
    const { type, path, encoding } = move;
    if (type === 'call') {
      this.#shutGate('checksum ends');
      const controller = new AbortController();
      const index = this.#controllers.push(controller) - 1;
      this.#told[index] = 'nothing yet';
      void CALLS[move.method](this.facades[move.party], { path, encoding, signal: controller.signal })
        .catch((error) => (error.name === 'VfsError' ? error.code : error))
        .then((answer) => (this.#told[index] = answer));
    } else if (type === 'cancel') this.#controllers[move.call - 1].abort();
    else if (type === 'crash') crash(childToCrash(this.#session, move));
    else if (type === 'time passes') this.#clock.increment(LONG_MS);
    else if (type === 'close') return this.facades[OWNER].close();
    else if (type === 'consumer joins') this.facades[CONSUMER] = addConsumer(this.facades[OWNER]);
    else if (type === 'consumer closes') return this.facades[CONSUMER].close();
    else if (type === 'host crashes') this.#host.send({ type: 'crash' });
    else if (type === 'host leaves') this.#host.send({ type: 'leave' });
    else {
      this.#gates.get(`${type} ${path}`).release(move.result === 'error' ? 'EIO' : undefined);
      this.#gates.delete(`${type} ${path}`);
      // The next scan or read may begin within this move. A checksum reads twice, so its gate waits for a call.
      if (type === 'scan ends' || type === 'read ends') this.#shutGate(type, path);
    }
  }

  observe() {
    const live = this.#actors.filter((actor) => actor.getSnapshot().status === 'active');
    const { status, value, context } = this.#session.getSnapshot();
    return {
      told: this.#told,
      repliedTwice: this.#repliedIds.filter((id, index, ids) => id !== 0 && ids.indexOf(id) !== index),
      state: status === 'stopped' ? status : value,
      children:
        status === 'active'
          ? descendantsOf(this.#session)
              .map(([name]) => name)
              .sort()
          : [],
      liveActors: live
        .filter((actor) => actor !== this.#host)
        .map(({ id }) => kindOf(id))
        .sort(),
      keptAfterEnd: status === 'done' ? Object.keys(context).filter((key) => isHeavy(key, context[key])) : [],
      host: this.#host.getSnapshot().status,
      inFlight: [...this.#inFlight].map(({ operation, path }) => `${operation} /${path}`).sort(),
      openFiles: this.#source.openFiles,
      operationsAfterEnd: this.#operationsAfterEnd,
    };
  }

  #shutGate(type, path) {
    const key = `${type} ${path}`;
    if (!this.#gates.has(key))
      this.#gates.set(key, this.#source.inject({ ...GATES[type](path), hold: true }));
  }

  async #watch(call, proceed) {
    const isOver = this.#session && this.#session.getSnapshot().status !== 'active';
    if (isOver && call.operation !== 'close') this.#operationsAfterEnd.push(call);
    this.#inFlight.add(call);
    try {
      return await proceed();
    } finally {
      this.#inFlight.delete(call);
    }
  }
}
