// The serving side of JSON-RPC over a channel: ids, cancellation, how much may wait, and an orderly end. It knows no
// method.
import { VfsError } from '../api/errors.ts';
import { totalLength } from './bytes.ts';
import type { Channel } from './channel.ts';
import {
  CANCEL_REQUEST,
  ERROR_NUMBER,
  refusal,
  unknownMethod,
  type ResultOrError,
  type Refusal,
  type Request,
  type RequestId,
} from './messages.ts';
import { encode, Peer } from './peer.ts';
import { encodeError, MAX_REQUEST_BYTES } from './protocol.ts';
import { openRequests, unreadReplies, watchReader, type Tenant } from './memory-budget.ts';

export interface IncomingRequest {
  readonly params: unknown;
  readonly abort: AbortController;
  /** Resolves when the reply has left this process, where the connection tells. `onEncoded` says that it has left the heap. */
  reply(outcome: ResultOrError, onEncoded?: () => void): Promise<void>;
}

/** A handler replies once, and does not reject. */
export type Handlers = ReadonlyMap<string, (call: IncomingRequest) => Promise<void>>;

export interface Responder extends Tenant {
  /** Resolves when nothing more can be sent or received. */
  readonly closed: Promise<void>;
  /** Sends the replies that are owed, then closes. */
  finish(): void;
}

/** Reading goes on while replies wait, so that a cancellation or `close` can overtake this much. */
const MAX_BACKLOG_BYTES = 64 * 1024 * 1024;
/** About what a waiting call holds on the heap besides its parameters. */
const CALL_BYTES = 4096;
/** What a connection may still have waiting when the server is full of requests. */
const CROWDED_BACKLOG_BYTES = 16 * 1024;
/** Each connection may go past the bound by a request. From this load on, that must be a small one. */
const OVERLOAD = 1.5;
/** How long an ending conversation may go without a reply leaving. */
const GRACE_MS = 5000;

export class ChannelResponder implements Responder {
  readonly closed: Promise<void>;
  readonly #peer: Peer;
  readonly #channel: Channel;
  readonly #isOwner: boolean;
  readonly #handlers: Handlers;
  readonly #unanswered = new Map<RequestId, AbortController>();
  #backlogBytes = 0;
  /** Present while the input is held. */
  #held: AbortController | undefined;
  #state: 'open' | 'input ended' | 'finishing' | 'closed' = 'open';
  #grace: ReturnType<typeof setTimeout> | undefined;

  constructor(channel: Channel, handlers: Handlers, isOwner: boolean) {
    this.#channel = channel;
    this.#isOwner = isOwner;
    this.#handlers = handlers;
    let resolveClosed: () => void;
    this.closed = new Promise((resolve) => (resolveClosed = resolve));
    this.#peer = new Peer(channel, MAX_REQUEST_BYTES, {
      message: (message, bytes) => 'method' in message && this.#receive(message, bytes),
      refused: (reply) => this.#refuse(reply),
      ended: () => this.#state === 'open' && this.#enter('input ended'),
      leaving: isOwner ? undefined : watchReader(this),
      closed: () => {
        this.#held?.abort();
        this.#enter('closed');
        resolveClosed();
      },
    });
  }

  readonly evict = (): void => this.#peer.close();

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
    if (!this.#isOwner && bytes > CROWDED_BACKLOG_BYTES && openRequests.load > OVERLOAD) {
      const problem = 'Too many requests wait in the server: send this one again later';
      this.#refuse({ id, error: encodeError(new VfsError('LIMIT_EXCEEDED', problem)) });
      return;
    }
    const abort = new AbortController();
    this.#unanswered.set(id, abort);
    void this.#owe(handle({ params, abort, reply: this.#reply.bind(this, id) }), bytes);
  }

  /** Not `async`, which would keep `outcome` on the heap until the client has read it. */
  #reply(id: RequestId, outcome: ResultOrError, onEncoded?: () => void): Promise<void> {
    this.#unanswered.delete(id);
    return encode({ id, ...outcome })
      .catch((error: unknown) => encode({ id, error: encodeError(error) }))
      .then(async (body) => {
        const bytes = this.#isOwner ? 0 : totalLength(body);
        unreadReplies.add(this, bytes);
        onEncoded?.();
        await this.#peer.send(body);
        unreadReplies.add(this, -bytes);
      });
  }

  #refuse(reply: Refusal, bytes = 0): void {
    void this.#owe(this.#peer.send(reply), bytes);
  }

  async #owe(reply: Promise<void>, bytes: number): Promise<void> {
    this.#addToBacklog(CALL_BYTES + bytes);
    await reply;
    this.#addToBacklog(-CALL_BYTES - bytes);
    this.#watchEnd();
  }

  #addToBacklog(bytes: number): void {
    this.#backlogBytes += bytes;
    if (!this.#isOwner) openRequests.add(this, bytes);
    const { hold, holdsAtOnce } = this.#channel;
    const isCrowded =
      holdsAtOnce && openRequests.load > 1 && openRequests.heldBy(this) > CROWDED_BACKLOG_BYTES;
    const isFull = isCrowded || this.#backlogBytes > MAX_BACKLOG_BYTES;
    if (isFull === !!this.#held || this.#state === 'closed') return;
    this.#held?.abort();
    this.#held = isFull ? new AbortController() : undefined;
    if (hold) hold(isFull);
    else this.#peer.close();
    if (isCrowded && this.#held)
      void openRequests.vacancy(this, this.#held.signal).then(() => this.#addToBacklog(0));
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
