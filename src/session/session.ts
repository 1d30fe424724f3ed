// Runs the session's machine, and connects each party's channel to it. The machine can be stopped and started again, as
// React does with its host, while this object and the facades over it stay the same.
import { createActor, type ActorOptions, type ActorRefFrom, type AnyActorLogic } from 'xstate';
import type { Outcome } from '../../machines/messages.ts';
import type { ConsumerActor, SessionStart } from '../../machines/session-context.ts';
import { VfsError, asVfsError, sessionClosed } from '../api/errors.ts';
import { OWNER } from '../scheduling/party.ts';
import type { Reader } from '../source/reader.ts';
import type { Snapshot } from '../tree/snapshot.ts';
import { machineWithEffects } from './effects.ts';
import { unseal, type OpenProject } from './seal.ts';

const MAX_CONSUMERS = 1000;

export type SessionActor = ActorRefFrom<typeof machineWithEffects>;

/** A party's channel, as the session sees it. */
export interface Party {
  /** Gets the actor that takes the party's commands, and `undefined` when that has been stopped. */
  connect(consumer: ConsumerActor | undefined): void;
  end(reason: VfsError): void;
}

export class Session {
  /** Dropped when it ends: a stopped actor keeps its children, and with them the tree and every text. */
  #actor: SessionActor | undefined;
  #project: OpenProject | undefined;
  #reader: Reader | undefined;
  #end: VfsError | undefined;
  #failure: VfsError | undefined;
  #closing: Promise<void> | undefined;
  readonly #parties = new Map<string, Party>();
  readonly #awaitingReply = new Map<number, (outcome: Outcome) => void>();
  #lastRequestId = 0;
  #lastConsumerId = 0;

  /** The error for every later call, once the session has ended. */
  get end(): VfsError | undefined {
    return this.#end;
  }

  /** The error that ended the session. Closing it leaves none. */
  get failure(): VfsError | undefined {
    return this.#failure;
  }

  get actor(): SessionActor | undefined {
    return this.#actor;
  }

  /** The project, from when its root is verified. */
  get project(): OpenProject | undefined {
    return this.#project;
  }

  get snapshot(): Snapshot | undefined {
    const sealed = this.#actor?.getSnapshot().context.opened?.tree.getSnapshot().context.tree.snapshot;
    return sealed && unseal(sealed);
  }

  start(start: SessionStart, options: Pick<ActorOptions<AnyActorLogic>, 'id' | 'parent' | 'inspect'>): void {
    const saved = new Map([...(start.saved ?? [])].filter(([id]) => this.#parties.has(id)));
    const actor = createActor(machineWithEffects, { ...options, input: { ...start, saved } });
    this.#actor = actor;
    actor.on('opened', () => {
      const { opened } = actor.getSnapshot().context;
      this.#project = opened && unseal(opened.project);
      this.#reader = this.#project?.reader;
    });
    actor.on('consumer.serving', ({ id }) => {
      this.#parties.get(id)?.connect(actor.getSnapshot().context.opened?.consumers.get(id));
    });
    actor.on('reply', ({ requestIds, outcome }) => {
      for (const requestId of requestIds) this.#awaitingReply.get(requestId)?.(outcome);
    });
    actor.subscribe({
      complete: () => {
        const { output } = actor.getSnapshot();
        if (output) this.finish(output.status === 'failed' ? asVfsError(output.error) : undefined);
        else this.#stopped();
      },
      error: (error) => this.finish(asVfsError(error)),
    });
    actor.start();
    for (const id of this.#parties.keys()) this.#announce(id);
  }

  nextConsumerId(): string {
    return `consumer:${++this.#lastConsumerId}`;
  }

  join(id: string, party: Party): void {
    // The owner is one of the parties.
    if (this.#end || this.#parties.size > MAX_CONSUMERS) {
      const message = `A session has at most ${MAX_CONSUMERS.toLocaleString('en')} consumers at a time`;
      party.end(this.#end ?? new VfsError('LIMIT_EXCEEDED', message));
      return;
    }
    this.#parties.set(id, party);
    this.#announce(id);
  }

  leave(id: string): void {
    if (this.#parties.delete(id) && !this.#end) this.#actor?.send({ type: 'consumer.remove', id });
  }

  /** Gives a new request id. `onReply` gets its outcome, unless `forget` comes first. */
  expectReply(onReply: (outcome: Outcome) => void): number {
    this.#awaitingReply.set(++this.#lastRequestId, onReply);
    return this.#lastRequestId;
  }

  forget(requestId: number): void {
    this.#awaitingReply.delete(requestId);
  }

  /** Resolves once the session's I/O has let go of its files. */
  async close(): Promise<void> {
    this.#actor?.send({ type: 'close' });
    this.finish();
    await (this.#closing ??= this.#reader?.drained());
  }

  /** Ends every party for good. */
  finish(failure?: VfsError): void {
    if (this.#end) return;
    this.#failure = failure;
    this.#end = failure ?? sessionClosed();
    // The stack of an error keeps the objects of its frames alive until it is read, and here those are the actors.
    this.#end.stack?.toString();
    for (const party of this.#parties.values()) party.end(this.#end);
    this.#parties.clear();
    this.#stopped();
  }

  /** The machine spawns the owner by itself. */
  #announce(id: string): void {
    if (id !== OWNER) this.#actor?.send({ type: 'consumer.add', id });
  }

  /** XState drops what is sent to a stopped actor, so the commands that it had are answered here. */
  #stopped(): void {
    this.#actor = this.#project = undefined;
    this.#reader?.close();
    for (const party of this.#parties.values()) party.connect(undefined);
    for (const onReply of this.#awaitingReply.values()) onReply({ kind: 'failed', error: sessionClosed() });
    this.#awaitingReply.clear();
  }
}
