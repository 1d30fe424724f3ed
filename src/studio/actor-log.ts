// Keeps what the Actors workspace shows: the session's actors, and its latest events with each request's time to its
// reply. Viewers get what changed a few times a second, so a burst costs them no more than its last events.
import { setTimeout } from 'node:timers';
import type { WebSocket } from 'ws';
import {
  isMachineSnapshot,
  type AnyActorRef,
  type AnyEventObject,
  type AnyTransitionDefinition,
  type InspectionEvent,
  type Observer,
  type Snapshot,
} from 'xstate';
import { activeStateIdsOf, parentOf, transitionsOf } from '../../machines/xstate-internals.ts';
import {
  MAX_KEPT,
  type ActorNews,
  type ActorView,
  type LoggedEvent,
  type Setback,
  type Standing,
} from './actor-news.ts';
import { requestIdsIn, setbackIn } from './event-facts.ts';
import { trim, type TrimLimits } from './trim.ts';
import { Viewers } from './viewers.ts';

const EVENT: TrimLimits = { depth: 4, items: 10, characters: 300 };
const PAUSE_MS = 100;
/** A refresh job lives for milliseconds, so the machines that ended last stay to be looked at. */
const MAX_ENDED = 5;

interface Watched {
  view: ActorView;
  /** Sent to it and not yet handled. */
  mailbox: WeakMap<object, LoggedEvent>;
  /** Taken for the event that it is handling. */
  transitions: string[];
  /** Those of the event that it is handling, or last handled. */
  requestIds: number[];
}

function markOf(transition: AnyTransitionDefinition): string {
  const { source } = transition;
  const eventType = transition.eventType as string;
  const branches = eventType ? source.transitions.get(eventType) : source.always;
  return `${source.id} ${eventType || 'always'} ${branches?.indexOf(transition) ?? 0}`;
}

function standingOf(snapshot: Snapshot<unknown>, transitions: string[]): Standing | undefined {
  if (!isMachineSnapshot(snapshot)) return undefined;
  return { machine: snapshot.machine.id, states: activeStateIdsOf(snapshot), transitions };
}

export class ActorLog {
  readonly #viewers = new Viewers<ActorNews>();
  /** By key, parents before their children. */
  readonly #actors = new Map<string, Watched>();
  readonly #endedKeys: string[] = [];
  readonly #events = { requests: [] as LoggedEvent[], inner: [] as LoggedEvent[] };
  readonly #unanswered = new Map<unknown, { logged: LoggedEvent; since: number }>();
  readonly #unsent = { keys: new Set<string>(), events: new Set<LoggedEvent>() };
  #isSendDue = false;
  #count = 0;

  /** For the `inspect` option of `openProject`. */
  readonly observer: Observer<InspectionEvent> = {
    next: (inspected) => {
      const actor = inspected.actorRef as AnyActorRef;
      if (inspected.type === '@xstate.actor') this.#introduce(actor);
      const watched = this.#actors.get(actor.sessionId);
      if (!watched) return;
      if (inspected.type === '@xstate.event')
        this.#log(watched, inspected.event, inspected.sourceRef as AnyActorRef | undefined);
      if (inspected.type === '@xstate.microstep') {
        watched.transitions.push(...transitionsOf(inspected).map(markOf));
        // An actor's own messages leave only after its steps.
        watched.requestIds = watched.mailbox.get(inspected.event)?.requestIds ?? watched.requestIds;
      }
      if (inspected.type === '@xstate.snapshot') this.#update(watched, inspected.event, inspected.snapshot);
    },
  };

  addViewer(viewer: WebSocket): void {
    const actors = Array.from(this.#actors.values(), ({ view }) => view);
    const events = [...this.#events.requests, ...this.#events.inner];
    this.#viewers.add(viewer, [{ isComplete: true, actors, forgottenKeys: [], events }]);
  }

  #introduce(actor: AnyActorRef): void {
    const view = {
      key: actor.sessionId,
      id: actor.id,
      parentKey: parentOf(actor)?.sessionId,
      hasEnded: false,
    };
    this.#actors.set(view.key, { view, mailbox: new WeakMap(), transitions: [], requestIds: [] });
    this.#changed(view.key);
    // The session emits its replies, and inspection leaves emitted events out.
    if (parentOf(actor)) return;
    actor.on('reply', (reply: AnyEventObject) =>
      this.#answer(reply.requestIds as number[], setbackIn(reply)),
    );
  }

  #log(receiver: Watched, event: AnyEventObject, source: AnyActorRef | undefined): void {
    const sender = source && this.#actors.get(source.sessionId);
    const logged: LoggedEvent = {
      number: ++this.#count,
      // At once, or the log would keep alive the texts and trees that events carry.
      event: { ...(trim(event, EVENT) as object), type: event.type },
      from: source && { key: source.sessionId, id: source.id },
      to: { key: receiver.view.key, id: receiver.view.id },
      requestIds: requestIdsIn(event) ?? sender?.requestIds ?? [],
    };
    for (const requestId of logged.requestIds) this.#involve(requestId, receiver.view.key);
    // The caller stops waiting at once, and if its consumer is closing no reply may follow.
    if (event.type === 'cancel') this.#answer(logged.requestIds, { kind: 'cancelled' });
    else if (!source && 'requestId' in event) {
      logged.request = {};
      this.#unanswered.set(event.requestId, { logged, since: performance.now() });
    }
    if (event.type === 'xstate.init') receiver.requestIds = logged.requestIds;
    if (event.type === 'reply' && sender?.view.standing) {
      sender.view.setback = setbackIn(event);
      this.#changed(sender.view.key);
    }
    receiver.mailbox.set(event, logged);
    this.#changed(logged);
    const kind = logged.request ? 'requests' : 'inner';
    const oldest = this.#events[kind].push(logged) > MAX_KEPT[kind] && this.#events[kind].shift();
    if (oldest) this.#unsent.events.delete(oldest);
  }

  #involve(requestId: number, key: string): void {
    const logged = this.#waiting(requestId);
    if (!logged || logged.actorKeys?.includes(key)) return;
    (logged.actorKeys ??= []).push(key);
    this.#changed(logged);
  }

  /** A request that has no reply yet, and is still kept. */
  #waiting(requestId: number): LoggedEvent | undefined {
    const logged = this.#unanswered.get(requestId)?.logged;
    return logged && logged.number >= (this.#events.requests[0]?.number ?? 0) ? logged : undefined;
  }

  #answer(requestIds: number[], setback: Setback | undefined): void {
    for (const requestId of requestIds) {
      const logged = this.#waiting(requestId);
      const since = this.#unanswered.get(requestId)?.since ?? 0;
      this.#unanswered.delete(requestId);
      if (!logged) continue;
      logged.request = { tookMs: performance.now() - since, setback };
      this.#changed(logged);
    }
  }

  #update({ view, mailbox, transitions }: Watched, event: object, snapshot: Snapshot<unknown>): void {
    const standing = standingOf(snapshot, transitions.splice(0));
    const logged = mailbox.get(event);
    if (logged) logged.standing = standing;
    if (standing?.transitions.length || !view.standing) view.standing = standing;
    this.#changed(view.key);
    if (snapshot.status === 'active' || view.hasEnded) return;
    view.hasEnded = true;
    if (standing) this.#endedKeys.push(view.key);
    // A promise tells its parent after its last snapshot, and that event belongs to its requests too.
    else queueMicrotask(() => this.#actors.delete(view.key));
    for (const key of this.#endedKeys.splice(0, this.#endedKeys.length - MAX_ENDED)) {
      this.#actors.delete(key);
      this.#changed(key);
    }
  }

  #changed(what: string | LoggedEvent): void {
    if (this.#viewers.isEmpty) return;
    if (typeof what === 'string') this.#unsent.keys.add(what);
    else this.#unsent.events.add(what);
    if (!this.#isSendDue) setTimeout(() => this.#send(), PAUSE_MS).unref();
    this.#isSendDue = true;
  }

  #send(): void {
    const { keys, events } = this.#unsent;
    this.#viewers.send({
      actors: [...keys].flatMap((key) => this.#actors.get(key)?.view ?? []),
      forgottenKeys: [...keys].filter((key) => !this.#actors.has(key)),
      events: [...events],
    });
    keys.clear();
    events.clear();
    this.#isSendDue = false;
  }
}
