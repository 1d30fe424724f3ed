// The serving side of JSON-RPC over a channel: ids, cancellation, how much may wait, and an orderly end. It knows no
// method.
import type { Channel } from './channel.ts';
import {
  CANCEL_REQUEST,
  ERROR_NUMBER,
  refusal,
  unknownMethod,
  type Outcome,
  type Refusal,
  type Request,
  type RequestId,
} from './messages.ts';
import { Peer } from './peer.ts';
import { encodeError, MAX_REQUEST_BYTES } from './protocol.ts';

export interface Call {
  readonly params: unknown;
  readonly abort: AbortController;
  /** Resolves when the reply has left this process, where the connection tells. */
  reply(outcome: Outcome): Promise<void>;
}

/** A handler replies once, and does not reject. */
export type Handlers = ReadonlyMap<string, (call: Call) => Promise<void>>;

export interface Responder {
  /** Resolves when nothing more can be sent or received. */
  readonly closed: Promise<void>;
  /** Sends the replies that are owed, then closes. */
  finish(): void;
}

/** Reading goes on while replies wait, so that a cancellation or `close` can overtake this much. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
/** About what a waiting call holds on the heap besides its parameters. */
const CALL_BYTES = 4096;
/** How long an ending conversation may go without a reply leaving. */
const GRACE_MS = 5000;

export class ChannelResponder implements Responder {
  readonly closed: Promise<void>;
  readonly #peer: Peer;
  readonly #hold: Channel['hold'];
  readonly #handlers: Handlers;
  readonly #unanswered = new Map<RequestId, AbortController>();
  #backlogBytes = 0;
  #isHeld = false;
  #state: 'open' | 'input ended' | 'finishing' | 'closed' = 'open';
  #grace: ReturnType<typeof setTimeout> | undefined;

  constructor(channel: Channel, handlers: Handlers) {
    this.#hold = channel.hold;
    this.#handlers = handlers;
    let resolveClosed: () => void;
    this.closed = new Promise((resolve) => (resolveClosed = resolve));
    this.#peer = new Peer(channel, MAX_REQUEST_BYTES, {
      message: (message, bytes) => 'method' in message && this.#receive(message, bytes),
      refused: (reply) => this.#refuse(reply),
      ended: () => this.#state === 'open' && this.#enter('input ended'),
      closed: () => {
        this.#enter('closed');
        resolveClosed();
      },
    });
  }

  finish(): void {
    if (this.#state !== 'closed') this.#enter('finishing');
  }

  #receive({ id, method, params }: Request, bytes: number): void {
    if (id === undefined) {
      if (method === CANCEL_REQUEST) this.#unanswered.get((Object(params) as { id: RequestId }).id)?.abort();
      return;
    }
    if (this.#unanswered.has(id)) {
      const problem = `The id ${(typeof id === 'string' ? JSON.stringify(id) : String(id)).slice(0, 80)} belongs to a request that is still running`;
      this.#refuse(refusal(null, ERROR_NUMBER.invalidRequest, problem));
      return;
    }
    const handle = this.#handlers.get(method);
    if (!handle) {
      this.#refuse(unknownMethod(id, method), bytes);
      return;
    }
    const abort = new AbortController();
    this.#unanswered.set(id, abort);
    void this.#owe(handle({ params, abort, reply: (outcome) => this.#reply(id, outcome) }), bytes);
  }

  #reply(id: RequestId, outcome: Outcome): Promise<void> {
    this.#unanswered.delete(id);
    return this.#peer
      .send({ id, ...outcome })
      .catch((error: unknown) => this.#peer.send({ id, error: encodeError(error) }));
  }

  #refuse(reply: Refusal, bytes = 0): void {
    void this.#owe(this.#peer.send(reply), bytes);
  }

  async #owe(reply: Promise<void>, bytes: number): Promise<void> {
    this.#backlogBytes += CALL_BYTES + bytes;
    this.#regulateInput();
    await reply;
    this.#backlogBytes -= CALL_BYTES + bytes;
    this.#regulateInput();
    this.#watchEnd();
  }

  #regulateInput(): void {
    const isFull = this.#backlogBytes > MAX_BACKLOG_BYTES;
    if (isFull === this.#isHeld || this.#state === 'closed') return;
    this.#isHeld = isFull;
    if (this.#hold) this.#hold(isFull);
    else this.#peer.close();
  }

  #enter(state: 'input ended' | 'finishing' | 'closed'): void {
    this.#state = state;
    this.#watchEnd();
  }

  #watchEnd(): void {
    clearTimeout(this.#grace);
    if (this.#state === 'open' || this.#state === 'closed') return;
    if (this.#backlogBytes === 0) this.#peer.close();
    else this.#grace = setTimeout(() => this.#loseGrace(), GRACE_MS);
  }

  #loseGrace(): void {
    // A client that has closed the session may never read again. One whose input has ended can be a slow pipeline.
    if (this.#state === 'finishing') this.#peer.close();
    else if (!this.#peer.isWaitingForReader) for (const call of this.#unanswered.values()) call.abort();
  }
}
