// Ends the wait of calls on an embedded session that is not going to start. XState tells nobody when a host is stopped
// before its start, and React leaves an unmounted host looking as if it had not started yet.
import { clearTimeout, setTimeout } from 'node:timers';
import type { AnyActorRef } from 'xstate';
import { unref } from '../async/timers.ts';
import { ancestorsOf, isStopped } from '../../machines/xstate-internals.ts';
import { VfsError, sessionClosed } from '../api/errors.ts';
import type { HostWatch } from './channel.ts';

const CHECK_MS = 50;

const NOT_RUNNING =
  'The project session is not running: its host was stopped before start(), or React has unmounted or hidden it';

/** The checks of all sessions, which share a listener so that Node does not warn of a leak. */
const checks = new Set<() => void>();

function checkAll(): void {
  for (const check of [...checks]) check();
}

export class StartWatch implements HostWatch {
  readonly #actor: AnyActorRef;
  #state: 'unstarted' | 'running' | 'stopped' = 'unstarted';
  readonly #waiting = new Set<(reason: VfsError) => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(actor: AnyActorRef) {
    this.#actor = actor;
  }

  started(): void {
    this.#state = 'running';
    this.#stopWatching();
  }

  stopped(): void {
    this.#state = 'stopped';
  }

  hasEnded(): boolean {
    return (this.#actor.getSnapshot() as { status: string }).status === 'stopped';
  }

  expectStart(giveUp: (reason: VfsError) => void): void {
    if (this.#state === 'running') return;
    this.#waiting.add(giveUp);
    if (this.#timer) return;
    // A host that never starts must not keep its process alive, and one that was stopped must still get its answers.
    this.#checkLater();
    if (checks.size === 0) process.on('beforeExit', checkAll);
    checks.add(this.#check);
    // By then the stop that is under way has shown whether it is for good.
    queueMicrotask(() => this.hasEnded() && this.#giveUp(sessionClosed()));
  }

  readonly #check = (): void => {
    const actors = [this.#actor, ...ancestorsOf(this.#actor)];
    if (this.#state === 'stopped' || actors.some(isStopped))
      this.#giveUp(new VfsError('SESSION_CLOSED', NOT_RUNNING));
    else if (this.#timer !== undefined) this.#checkLater();
  };

  #giveUp(reason: VfsError): void {
    for (const giveUp of this.#waiting) giveUp(reason);
    this.#stopWatching();
  }

  #stopWatching(): void {
    this.#waiting.clear();
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (checks.delete(this.#check) && checks.size === 0) process.off('beforeExit', checkAll);
  }

  #checkLater(): void {
    clearTimeout(this.#timer);
    this.#timer = unref(setTimeout(this.#check, CHECK_MS));
  }
}
