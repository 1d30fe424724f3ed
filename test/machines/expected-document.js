// What the callers of one document must be told, written without the machine. The session's paths use it too.
import { refused } from './support/surroundings.js';

export class ExpectedDocument {
  /** The last good copy. */
  copy;
  /** The read that is under way: `{ callers, encoding }`. */
  read;
  readsStarted = 0;
  #queue = [];
  #tell;

  /** `tell(requests, outcome)` hears each answer. */
  constructor(tell, copy) {
    this.#tell = tell;
    this.copy = copy;
  }

  get isClosed() {
    return !this.copy && !this.read;
  }

  ask(request) {
    const isOpenDuringRead = request.type === 'document.open' && this.read;
    if (isOpenDuringRead && !this.copy && request.encoding === this.read.encoding)
      this.read.callers.push(request);
    else if (isOpenDuringRead && this.copy && !request.encoding) this.#show([request]);
    else this.#queue.push(request);
    this.#serve();
  }

  cancel(requestId) {
    for (const list of [this.read?.callers ?? [], this.#queue]) {
      const index = list.findIndex((request) => request.requestId === requestId);
      if (index !== -1) this.#tell(list.splice(index, 1), refused('cancelled'));
    }
    if (this.read?.callers.length === 0) this.read = undefined;
    this.#serve();
  }

  keep(copy) {
    this.copy = copy;
    this.endRead({ kind: 'read', reading: copy.reading });
  }

  endRead(outcome) {
    this.#tell(this.read.callers, outcome);
    this.read = undefined;
    this.#serve();
  }

  /** Answers everyone who waits, and leaves the copy alone. */
  dismiss(outcome) {
    this.#tell([...(this.read?.callers ?? []), ...this.#queue.splice(0)], outcome);
    this.read = undefined;
  }

  close(request) {
    this.dismiss(refused('closed-meanwhile'));
    this.copy = undefined;
    this.#tell([request], { kind: 'closed' });
  }

  #show(requests) {
    this.#tell(requests, { kind: 'read', reading: this.copy.reading });
  }

  #serve() {
    while (!this.read && this.#queue.length > 0) {
      const { type, encoding } = this.#queue[0];
      const callers = [];
      while (this.#queue[0]?.type === type && this.#queue[0].encoding === encoding)
        callers.push(this.#queue.shift());

      if (type === 'document.reload' && !this.copy) this.#tell(callers, refused('not-open'));
      else if (type === 'document.open' && this.copy && [undefined, this.copy.encoding].includes(encoding))
        this.#show(callers);
      else {
        this.read = { callers, encoding: encoding ?? this.copy?.requestedEncoding };
        this.readsStarted++;
      }
    }
  }
}
