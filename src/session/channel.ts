// A channel connects one party's facade to that party's actor. It holds calls until the actor is in its state `serving`,
// and turns a command and its reply into a promise. It rejects that promise on a cancellation, or when the party ends.
import type { Copies } from '../../machines/copies.ts';
import type { Command, Outcome } from '../../machines/messages.ts';
import type { ConsumerActor } from '../../machines/session-context.ts';
import { cancelled, sessionClosed, type VfsError } from '../api/errors.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { Slices } from '../async/slices.ts';
import { History } from '../queries/changes/history.ts';
import type { Party, Session } from './session.ts';

type WithoutId<Each> = Each extends unknown ? Omit<Each, 'requestId'> : never;

/** A command before it has its request id. */
export type Draft = WithoutId<Command>;

type Signal = AbortSignal | undefined;

/** Tells whether the host of an embedded session is running. The session's machine runs only while the host does. */
export interface HostWatch {
  /** Whether the host has stopped the session for good. */
  readonly hasEnded: () => boolean;
  /** Calls `giveUp` once if the machine is not running and no start is to be expected. */
  readonly expectStart: (giveUp: (reason: VfsError) => void) => void;
}

export class Channel implements Party {
  readonly session: Session;
  readonly host: HostWatch | undefined;
  readonly id: string;
  #consumer: ConsumerActor | undefined;
  #history = new History();
  #end: VfsError | undefined;
  /** For each call that waits, the function that rejects it. */
  readonly #waiting = new Set<(reason: VfsError) => void>();
  readonly #outbox = new Slices(() => !!this.#consumer);
  /** One reply can answer thousands of calls, so they are settled a slice at a time. */
  readonly #inbox = new Slices();

  constructor(session: Session, id: string, host?: HostWatch) {
    this.session = session;
    this.host = host;
    this.id = id;
    session.join(id, this);
  }

  /** The error for every later call, once the party has ended. */
  get ended(): VfsError | undefined {
    return this.#end;
  }

  get history(): History {
    return this.#history;
  }

  get documents(): Copies | undefined {
    return this.#consumer?.getSnapshot().context.documents;
  }

  connect(consumer: ConsumerActor | undefined): void {
    this.#consumer = consumer;
    if (consumer) {
      this.#outbox.resume();
      return;
    }
    this.#history = new History();
    if (this.#waiting.size > 0) this.host?.expectStart(this.#rejectAll);
  }

  end(reason: VfsError): void {
    this.#end ??= reason;
    this.#rejectAll(reason);
    this.connect(undefined);
    this.session.leave(this.id);
  }

  /** Runs `start` once the party's actor serves, in the order of the calls. */
  whenServing<Result>(signal: Signal, start: () => Promise<Result>): Promise<Result> {
    if (!this.#consumer && !this.#refusal) this.host?.expectStart(this.#rejectAll);
    return this.wait(signal, (proceed) => {
      // Calls that are made together must arrive together, or a burst of refreshes would share no scan.
      if (this.#consumer && this.#outbox.isEmpty) proceed(start);
      else this.#outbox.add(() => proceed(start));
    });
  }

  request(draft: Draft, signal: Signal): Promise<Outcome> {
    const { session } = this;
    const consumer = this.#consumer;
    if (!consumer) return Promise.reject(this.#refusal ?? sessionClosed());
    let requestId = 0;
    const send = (proceed: (next: () => Promise<Outcome>) => void): void => {
      requestId = session.expectReply((outcome) => {
        session.forget(requestId);
        proceed(() => new Promise((resolve) => this.#inbox.add(() => resolve(outcome))));
      });
      consumer.send({ ...draft, requestId });
    };
    return this.wait(signal, send, () => {
      session.forget(requestId);
      const path = draft.type === 'query' || draft.type === 'refresh' ? undefined : draft.path;
      if (!session.end) consumer.send({ type: 'cancel', requestId, path });
    });
  }

  /**
   * Waits until `begin` calls `proceed` with the next step. If the call is cancelled or the party ends before that, it
   * rejects, `withdraw` runs, and the next step never does.
   */
  wait<Result>(
    signal: Signal,
    begin: (proceed: (next: () => Promise<Result>) => void) => void,
    withdraw?: () => void,
  ): Promise<Result> {
    const refusal = this.#refusal ?? (signal?.aborted ? cancelled() : undefined);
    if (refusal) return Promise.reject(refusal);
    return new Promise((resolve, reject) => {
      const stopWaiting = (): boolean => {
        stopListening?.();
        return this.#waiting.delete(cutOff);
      };
      const cutOff = (reason: VfsError): void => {
        stopWaiting();
        withdraw?.();
        this.#inbox.add(() => reject(reason));
      };
      const stopListening = signal && onAbort(signal, () => cutOff(cancelled()));
      this.#waiting.add(cutOff);
      begin((next) => {
        // While the party ends, withdrawing one call may answer another, which must still be cut off.
        if (!this.#end && stopWaiting()) resolve(next());
      });
    });
  }

  get #refusal(): VfsError | undefined {
    return this.#end ?? (!this.#consumer && this.host?.hasEnded() ? sessionClosed() : undefined);
  }

  readonly #rejectAll = (reason: VfsError): void => {
    this.#outbox.clear();
    for (const cutOff of this.#waiting) cutOff(reason);
  };
}
