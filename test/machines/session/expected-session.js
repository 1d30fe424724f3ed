// What a host must see after each move, written without the machines. It also keeps the disk, and so knows the truth.
import { createHash } from 'node:crypto';
import { ExpectedDocument } from '../expected-document.js';
import { BYTES, CONSUMER, LIMITS, OWNER, SUMMED } from './moves.js';

const REFUSALS = {
  cancelled: 'CANCELLED',
  'closed-meanwhile': 'CANCELLED',
  'not-open': 'NOT_OPEN',
};

const WAITING = 'nothing yet';

export class ExpectedSession {
  disk = new Map([[SUMMED, 'pixels']]);
  /** `opening`, `restoring`, `open`, or how the session ended. */
  phase = 'opening';
  /** For each party that has not closed, its documents by path. */
  parties = new Map([[OWNER, new Map()]]);
  /** `{ revision, files }` once a scan has succeeded. */
  tree;
  #scanError;
  #endError;
  /** The party of each call, and what it was told. */
  #callers = [];
  #told = [];
  #early = [];
  #treeQueries = [];
  #checksums = [];
  /** The callers of the job that runs, if one does. */
  #job;
  #backlog = [];
  /** The reads under way, oldest first. */
  #reads = [];
  #saved;
  #host = 'active';
  #writes = 0;

  constructor(documentPaths, { saved = [] }) {
    this.#saved = saved;
    for (const path of documentPaths) this.disk.set(path, '');
  }

  play(move) {
    const { type, path, result } = move;
    if (type === 'call') this.#call({ ...move, requestId: this.#callers.push(move.party) });
    else if (type === 'cancel') this.#cancel(move.call);
    else if (type === 'crash') this.#crash(move);
    else if (type === 'time passes') this.#serve();
    else if (type === 'close') this.#end('closed', 'SESSION_CLOSED');
    else if (type === 'consumer joins') this.parties.set(CONSUMER, new Map());
    else if (type === 'consumer closes') this.#closeConsumer();
    else if (type === 'host crashes') this.#crashHost();
    else if (type === 'host leaves') this.#end('stopped', 'SESSION_CLOSED');
    else if (type === 'open ends') this.#endOpening(result);
    else if (type === 'scan ends') this.#endScan(result);
    else if (type === 'read ends') this.#endRead(path, result);
    else this.#tell(this.#checksums.splice(0), createHash('sha256').update('pixels').digest('hex'));
    for (const documents of this.parties.values())
      for (const [path, document] of documents) if (document.isClosed) documents.delete(path);
    if (this.phase === 'restoring' && this.#documents.every(({ document }) => document.copy)) this.#serve();
    const reads = this.#documents.flatMap(({ document }) => document.read ?? []);
    this.#reads = [...new Set([...this.#reads.filter((read) => reads.includes(read)), ...reads])];
    if (!this.#job && this.#backlog.length > 0) this.#job = this.#backlog.splice(0);
  }

  /** A move that brings some work in flight to a good end, while there is any. */
  get nextEnding() {
    if (this.phase === 'opening') return { type: 'open ends', result: 'folder' };
    if (this.#job) return { type: 'scan ends', result: 'new file' };
    if (this.#checksums.length > 0) return { type: 'checksum ends' };
    const [reading] = this.#beingRead;
    return reading && { type: 'read ends', path: reading.path, result: 'text' };
  }

  /** The same shape as `Stage.observe`. */
  observe() {
    const { phase } = this;
    const each = (list, name) => list.map(() => name);
    const jobs = this.#job ? [this.#job] : [];
    const isOpen = phase === 'restoring' || phase === 'open';
    const parties = phase === 'open' ? 'admitting' : 'restoring';
    const children = [
      ...(phase === 'opening' ? ['host', 'open'] : []),
      ...(isOpen ? ['host', 'tree', 'queries'] : []),
      ...(phase === 'restoring' ? [OWNER] : []),
      ...(phase === 'open' ? this.parties.keys() : []),
      ...(this.#job ? ['refresh', 'refresh > scan'] : []),
      ...this.#documents.map(({ name }) => name),
      ...this.#beingRead.map(({ name }) => `${name} > read`),
    ].sort();
    return {
      told: this.#callers.map((_, index) => this.#told[index] ?? WAITING),
      repliedTwice: [],
      state: isOpen ? { open: { parties, room: {}, refreshes: this.#job ? 'scanning' : 'idle' } } : phase,
      children,
      liveActors: this.#endError
        ? []
        : ['vfs', 'session', ...children.map((name) => name.split(' > ').at(-1))].sort(),
      keptAfterEnd: [],
      host: this.#host,
      inFlight: [
        ...(phase === 'opening' ? ['stat /'] : []),
        ...each(jobs, 'readDirectory /'),
        ...each(this.#checksums, `read /${SUMMED}`),
        ...this.#beingRead.map(({ path }) => `open /${path}`),
      ].sort(),
      openFiles: this.#checksums.length,
      operationsAfterEnd: [],
    };
  }

  get #documents() {
    return [...this.parties].flatMap(([party, documents]) =>
      [...documents].map(([path, document]) => ({ name: `${party} > document:${path}`, path, document })),
    );
  }

  get #beingRead() {
    return this.#reads.map((read) => this.#documents.find(({ document }) => document.read === read));
  }

  #tell(requests, answer) {
    for (const { requestId } of requests) if (requestId) this.#told[requestId - 1] = answer;
  }

  #call(request) {
    if (this.#endError) this.#tell([request], this.#endError);
    else if (!this.parties.has(request.party)) this.#tell([request], 'SESSION_CLOSED');
    else if (this.phase !== 'open') this.#early.push(request);
    else if (request.method === 'checksum') this.#checksums.push(request);
    else if (request.method === 'refresh') this.#backlog.push(request);
    else if (request.method !== 'getTree') this.#callDocument(request);
    else if (this.tree ?? this.#scanError) this.#tell([request], this.tree ?? this.#scanError);
    else this.#treeQueries.push(request);
  }

  #callDocument(request) {
    const { party, method, path } = request;
    const documents = this.parties.get(party);
    if (!documents.has(path)) {
      if (method === 'closeDocument') return this.#tell([request], 'closed');
      if (method === 'reloadDocument') return this.#tell([request], 'NOT_OPEN');
      if (documents.size === LIMITS.maxOpenDocuments) return this.#tell([request], 'LIMIT_EXCEEDED');
      const tell = (requests, { kind, reading, error, refusal }) =>
        this.#tell(requests, reading ?? error ?? REFUSALS[refusal] ?? kind);
      documents.set(path, new ExpectedDocument(tell));
    }
    if (method === 'closeDocument') {
      documents.get(path).close(request);
      documents.delete(path);
    } else
      documents
        .get(path)
        .ask({ ...request, type: method === 'openDocument' ? 'document.open' : 'document.reload' });
  }

  #cancel(requestId) {
    for (const { document } of this.#documents) document.cancel(requestId);
    for (const list of [this.#early, this.#treeQueries, this.#checksums, this.#backlog, this.#job ?? []]) {
      const index = list.findIndex((request) => request.requestId === requestId);
      if (index === -1) continue;
      this.#tell(list.splice(index, 1), 'CANCELLED');
      if (list === this.#job && list.length === 0) this.#job = undefined;
    }
  }

  #crash({ child }) {
    if (child === 'tree') this.#end('failed', 'INTERNAL');
    else if (child === 'refresh') this.#failScan('INTERNAL');
    else this.#documents.find(({ name }) => name === child).document.dismiss({ error: 'INTERNAL' });
  }

  #closeConsumer() {
    const waiting = this.#callers.flatMap((party, index) =>
      party === CONSUMER && !this.#told[index] ? { requestId: index + 1 } : [],
    );
    for (const { requestId } of waiting) this.#cancel(requestId);
    this.#tell(waiting, 'SESSION_CLOSED');
    this.parties.delete(CONSUMER);
  }

  #crashHost() {
    this.#host = 'error';
    this.#end('closed', 'SESSION_CLOSED');
  }

  #endOpening(result) {
    if (result === 'error') return this.#end('failed', 'IO_ERROR');
    this.phase = 'restoring';
    this.#job = [];
    for (const document of this.#saved)
      this.#callDocument({ ...document, party: OWNER, method: 'openDocument' });
  }

  #serve() {
    this.phase = 'open';
    for (const request of this.#early.splice(0)) this.#call(request);
  }

  #endJob() {
    const callers = this.#job;
    this.#job = undefined;
    return callers;
  }

  #endScan(result) {
    if (result === 'error') return this.#failScan('IO_ERROR');
    if (result === 'new file') this.disk.set(`new-${++this.#writes}`, '');
    const { revision: previousRevision = 0, files: known = [] } = this.tree ?? {};
    const files = [...this.disk.keys()].sort();
    const added = files.filter((name) => !known.includes(name));
    this.tree = { revision: previousRevision + Math.sign(added.length), files };
    this.#tell(this.#endJob(), { previousRevision, revision: this.tree.revision, added });
    this.#tell(this.#treeQueries.splice(0), this.tree);
  }

  #failScan(code) {
    this.#scanError = code;
    this.#tell([...this.#endJob(), ...this.#treeQueries.splice(0)], code);
  }

  #endRead(path, result) {
    const size = BYTES[result];
    const text = `${++this.#writes}`.padEnd(size);
    if (result !== 'error')
      this.disk.set(path, result === 'binary' ? Uint8Array.of(0, 0, 0, 1, 2, 0, 3) : text);
    for (const { document } of this.#beingRead.filter((each) => each.path === path)) {
      const requestedEncoding = document.read.encoding;
      const encoding = requestedEncoding ?? 'utf-8';
      if (result === 'error') document.endRead({ error: 'IO_ERROR' });
      else if (result === 'binary') document.endRead({ reading: 'binary' });
      else if (!this.#fits(document, size)) document.endRead({ error: 'LIMIT_EXCEEDED' });
      else document.keep({ reading: { text, encoding }, size, encoding, requestedEncoding });
    }
  }

  /** The owner's copies count only when they are past an eighth of a limit. A new text replaces the document's own. */
  #fits(document, size) {
    const sizesOf = (party) =>
      [...(this.parties.get(party)?.values() ?? [])].flatMap((each) =>
        each === document ? size : (each.copy?.size ?? []),
      );
    const [owners, consumers] = [sizesOf(OWNER), sizesOf(CONSUMER)];
    const sum = (sizes) => sizes.reduce((total, each) => total + each, 0);
    const isWithin = (limit, own, others) => others + (own * 8 <= limit ? 0 : own) <= limit;
    return (
      isWithin(LIMITS.maxOpenDocuments, owners.length, consumers.length) &&
      isWithin(LIMITS.maxOpenBytes, sum(owners), sum(consumers))
    );
  }

  #end(phase, code) {
    if (this.#endError) return;
    this.phase = phase;
    this.#endError = code;
    this.#told = this.#callers.map((_, index) => this.#told[index] ?? code);
    this.parties.clear();
    this.#job = undefined;
    this.#backlog = [];
    this.#checksums = [];
  }
}
