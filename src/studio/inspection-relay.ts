// Passes a session's inspection events on to inspector pages. Nothing is serialised while nobody is watching.
import type { WebSocket } from 'ws';
import type { AnyActorRef, InspectionEvent, Observer } from 'xstate';
import { configOf, parentOf } from '../../machines/xstate-internals.ts';
import type { RelayedEvent } from './inspection.ts';
import { trim, type TrimLimits } from './trim.ts';
import { Viewers } from './viewers.ts';

const DATA: TrimLimits = { depth: 7, items: 25, characters: 300 };
/** A statechart must arrive whole to be drawn. */
const DEFINITION: TrimLimits = { depth: 24, items: 500, characters: 2000 };

function introduce(actor: AnyActorRef, rootId: string, snapshot: unknown): RelayedEvent {
  const config = configOf(actor);
  return {
    type: '@xstate.actor',
    sessionId: actor.sessionId,
    rootId,
    id: actor.id,
    parentId: parentOf(actor)?.sessionId,
    definition: typeof config === 'object' ? trim(config, DEFINITION) : undefined,
    snapshot,
  };
}

function relayed(event: InspectionEvent): RelayedEvent | undefined {
  const about = { sessionId: event.actorRef.sessionId, rootId: event.rootId };
  switch (event.type) {
    case '@xstate.actor':
      // An actor is announced from its constructor, where reading its snapshot throws.
      return introduce(event.actorRef as AnyActorRef, event.rootId, { status: 'active' });
    case '@xstate.event':
      return {
        ...about,
        type: event.type,
        sourceId: event.sourceRef?.sessionId,
        event: trim(event.event, DATA),
      };
    case '@xstate.snapshot':
      return {
        ...about,
        type: event.type,
        event: trim(event.event, DATA),
        snapshot: trim(event.snapshot, DATA),
      };
    default:
      return undefined;
  }
}

export class InspectionRelay {
  readonly #viewers = new Viewers<RelayedEvent>();
  /** Each with its root's id, parents before their children. */
  readonly #liveActors = new Map<AnyActorRef, string>();

  /** For the `inspect` option of `openProject`. */
  readonly observer: Observer<InspectionEvent> = {
    next: (event) => {
      const actor = event.actorRef as AnyActorRef;
      if (event.type === '@xstate.actor') this.#liveActors.set(actor, event.rootId);
      if (event.type === '@xstate.snapshot' && event.snapshot.status !== 'active')
        this.#liveActors.delete(actor);
      const message = !this.#viewers.isEmpty && relayed(event);
      if (message) this.#viewers.send(message);
    },
  };

  addViewer(viewer: WebSocket): void {
    this.#viewers.add(viewer, this.#present());
  }

  /** The actors that are alive, and the state that each one is in. */
  *#present(): Generator<RelayedEvent> {
    for (const [actor, rootId] of this.#liveActors) {
      const snapshot = trim(actor.getSnapshot(), DATA);
      yield introduce(actor, rootId, snapshot);
      yield {
        type: '@xstate.snapshot',
        sessionId: actor.sessionId,
        rootId,
        event: { type: 'xstate.init' },
        snapshot,
      };
    }
  }
}
