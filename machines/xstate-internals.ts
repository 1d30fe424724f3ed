// Every use of XState's private or unofficial parts. Any release in the peer range may change them, so each says why it
// is needed and what happens when it goes. `.ci/xstate` tests both ends of that range.
import type {
  Actor,
  AnyActorRef,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyTransitionDefinition,
  InspectionEvent,
  Subscription,
} from 'xstate';

/**
 * No public member leads from an actor to its parent. Without `_parent`, every actor looks like a root: a session misses
 * its host's crash or early stop, and the Code Editor shows the actors as a flat list.
 */
export const parentOf = (actor: AnyActorRef): AnyActorRef | undefined => actor._parent;

/** Nearest first. */
export function ancestorsOf(actor: AnyActorRef): AnyActorRef[] {
  const parent = parentOf(actor);
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

const STOPPED = 2;

/**
 * An actor that is stopped before its start tells nobody, and its snapshot stays `active`. Without `_processingStatus`,
 * calls on the session of such a host wait for a start that does not come.
 */
export const isStopped = (actor: AnyActorRef): boolean =>
  '_processingStatus' in actor && actor._processingStatus === STOPPED;

/**
 * Calls `listener` just before one of `actors` takes an event, which is when it can crash. Inspection is meant for
 * debugging, but an observer of errors would keep XState from reporting the crash as unhandled. If inspection stops
 * showing these events, a session keeps running after its host has crashed.
 */
export const beforeEachEvent = (
  system: AnyActorRef['system'],
  actors: readonly AnyActorRef[],
  listener: () => void,
): Subscription =>
  system.inspect(({ type, actorRef }) => {
    if (type === '@xstate.event' && actors.includes(actorRef as AnyActorRef)) listener();
  });

/**
 * The event by which XState stops an actor. `Children` sends it, since `stop()` is for root actors only, and an embedded
 * session learns from it that its host has stopped. Under another name, both keep running and hold their texts.
 */
export const STOP_EVENT = 'xstate.stop';

/**
 * The machine that `setup` or `provide` gave `parent` under the name `src`. Only `spawn` and `invoke` look it up
 * officially, and `Children` uses neither. Without `implementations`, starting such a child throws.
 */
export const childMachineOf = (parent: Actor<AnyStateMachine>, src: string): AnyStateMachine =>
  parent.logic.implementations.actors[src] as AnyStateMachine;

// The rest serves the Code Editor's views of the actors. The library works without it.

/** A snapshot's `value` has the keys of states, and the pictures need ids. Without `_nodes`, the actor log throws. */
export const activeStateIdsOf = (snapshot: AnyMachineSnapshot): string[] =>
  snapshot._nodes.map(({ id }) => id);

/** Nothing else tells which guarded branch was taken. Without `_transitions`, the actor log throws. */
export const transitionsOf = (
  microstep: Extract<InspectionEvent, { type: '@xstate.microstep' }>,
): AnyTransitionDefinition[] => microstep._transitions;

/** An actor reference does not declare its `logic`. Without it, Stately's inspector draws no statecharts. */
export const configOf = (actor: AnyActorRef): unknown =>
  (actor as { logic?: { config?: unknown } }).logic?.config;

/**
 * The undeclared members that @statelyai/inspect reads from a live actor, for a stand-in of one in another process. If it
 * reads others, its page shows the actors without their parents or statecharts.
 */
export const standInMembers = (parent: object | undefined, config: unknown): object => ({
  _parent: parent,
  logic: { config },
});
