// One end of a conversation over a channel. It parses what arrives, and sends one message at a time.
import type { Channel } from './channel.ts';
import { ERROR_NUMBER, parseMessage, refusal, type Message, type Refusal } from './messages.ts';
import { refuseOversized } from './oversized.ts';
import { MAX_REPLY_BYTES } from './protocol.ts';
import { serialize } from './serialize.ts';

interface PeerListener {
  message(message: Message, bytes: number): void;
  refused(reply: Refusal): void;
  /** Nothing more will arrive, but the other end may still be reading. */
  ended(cause?: unknown): void;
  /** A message begins to leave, moves on, or has left. */
  leaving?(isLeaving: boolean): void;
  closed(): void;
}

export const encode = (message: Message): Promise<Uint8Array[]> =>
  serialize({ jsonrpc: '2.0', ...message }, MAX_REPLY_BYTES);

export class Peer {
  readonly #channel: Channel;
  readonly #listener: PeerListener;
  #lastSend: Promise<unknown> = Promise.resolve();
  /** Ends the wait for the message that is leaving, if there is one. */
  #giveUp: (() => void) | undefined;
  #isClosed = false;

  constructor(channel: Channel, maxBytes: number, listener: PeerListener) {
    this.#channel = channel;
    this.#listener = listener;
    channel.listen(
      {
        message: (body) => this.#receive(body),
        malformed: (problem) => listener.refused(refusal(null, ERROR_NUMBER.parseError, problem)),
        oversized: (bytes) =>
          refuseOversized(`The message has ${bytes} bytes, and the limit is ${maxBytes}`, (reply) =>
            listener.refused(reply),
          ),
        ended: (cause) => this.#isClosed || listener.ended(cause),
        progressed: () => listener.leaving?.(this.isWaitingForReader),
        broken: () => this.close(),
      },
      maxBytes,
    );
  }

  get isWaitingForReader(): boolean {
    return this.#giveUp !== undefined;
  }

  /** Resolves when the message has left, or the conversation is over. Rejects if it cannot be serialized. */
  send(message: Message | Uint8Array[]): Promise<void> {
    const sent = this.#lastSend.then(async () => {
      if (!this.#isClosed) await this.#write(Array.isArray(message) ? message : await encode(message));
    });
    this.#lastSend = sent.catch(() => undefined);
    return sent;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#channel.close();
    this.#giveUp?.();
    this.#listener.closed();
  }

  #receive(body: Uint8Array | string): void {
    if (this.#isClosed) return;
    const parsed = parseMessage(body);
    if ('refusal' in parsed) this.#listener.refused(parsed.refusal);
    else this.#listener.message(parsed.message, body.length);
  }

  async #write(body: Uint8Array[]): Promise<void> {
    if (this.#isClosed) return;
    await new Promise<void>((resolve) => {
      this.#giveUp = resolve;
      this.#listener.leaving?.(true);
      this.#channel.send(body).then(resolve, () => this.close());
    });
    this.#giveUp = undefined;
    this.#listener.leaving?.(false);
  }
}
