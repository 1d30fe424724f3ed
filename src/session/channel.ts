// Request and reply over the session's events. XState drops what is sent to a stopped actor, so this is where
// every call is made to settle.
import type { ActorRefFrom } from 'xstate';
import type { Command, Outcome } from '../../machines/messages.ts';
import { asVfsError, cancelled, sessionClosed, type VfsError } from '../api/errors.ts';
import { onAbort } from '../api/on-abort.ts';
import type { Project } from '../project/project.ts';
import type { Reader } from '../source/reader.ts';
import type { sessionLogic } from './effects.ts';
import { unseal } from './seal.ts';

export type SessionActor = ActorRefFrom<typeof sessionLogic>;

type WithoutId<Each> = Each extends unknown ? Omit<Each, 'requestId'> : never;

/** A command before it has its request id. */
export type Draft = WithoutId<Command>;

interface Pending {
  resolve(outcome: Outcome): void;
  reject(error: VfsError): void;
  /** Stops listening to the caller's signal. */
  release?(): void;
}

function failureOf(session: SessionActor): VfsError | undefined {
  const { status, output, error } = session.getSnapshot();
  if (status === 'error') return asVfsError(error);
  return output?.status === 'failed' ? asVfsError(output.error) : undefined;
}

export class Channel {
  /** Dropped at the end: a stopped actor keeps its children, and with them the tree and every text. */
  #session: SessionActor | undefined;
  #failure: VfsError | undefined;
  #lastReader: Reader | undefined;
  readonly #pending = new Map<number, Pending>();
  #lastRequestId = 0;
  #closing: Promise<void> | undefined;

  constructor(session: SessionActor) {
    this.#session = session;
    session.on('reply', ({ requestIds, outcome }) => {
      for (const requestId of requestIds) this.#take(requestId)?.resolve(outcome);
    });
    const finish = (): void => {
      this.#failure = failureOf(session);
      this.#lastReader = this.project?.reader;
      this.#session = undefined;
      for (const requestId of this.#pending.keys())
        this.#take(requestId)?.reject(this.end ?? sessionClosed());
    };
    session.subscribe({ complete: finish, error: finish });
  }

  /** The project, from when its root is verified. */
  get project(): Project | undefined {
    const opened = this.#session?.getSnapshot().context.opened;
    return opened && unseal(opened.project);
  }

  /** Why the session takes no more commands, once that is so. */
  get end(): VfsError | undefined {
    if (this.#session?.getSnapshot().status === 'active') return undefined;
    return (this.#session ? failureOf(this.#session) : this.#failure) ?? sessionClosed();
  }

  request(draft: Draft, signal: AbortSignal | undefined): Promise<Outcome> {
    const refusal = this.end ?? (signal?.aborted ? cancelled() : undefined);
    if (refusal) return Promise.reject(refusal);
    const requestId = ++this.#lastRequestId;
    return new Promise((resolve, reject) => {
      const cancel = { type: 'cancel', requestId, path: 'path' in draft ? draft.path : undefined } as const;
      const release = signal && onAbort(signal, () => this.#session?.send(cancel));
      this.#pending.set(requestId, { resolve, reject, release });
      this.#session?.send({ ...draft, requestId });
    });
  }

  /** Resolves once the session's I/O has let go of its files. */
  async close(): Promise<void> {
    const reader = this.project?.reader ?? this.#lastReader;
    if (!this.end) this.#session?.send({ type: 'close' });
    await (this.#closing ??= reader?.drained());
  }

  #take(requestId: number): Pending | undefined {
    const pending = this.#pending.get(requestId);
    this.#pending.delete(requestId);
    pending?.release?.();
    return pending;
  }
}
