// What the machines share: lists of waiting requests, replies to them, and declared effects.
import { fromPromise, type PromiseActorLogic } from 'xstate';
import type { Outcome, Refusal, Reply, Request } from './messages.ts';

export const includes = (requests: readonly Request[], { requestId }: Request): boolean =>
  requests.some((request) => request.requestId === requestId);

export const without = <R extends Request>(requests: readonly R[], { requestId }: Request): R[] =>
  requests.filter((request) => request.requestId !== requestId);

export const reply = (requests: readonly Request[], outcome: Outcome): Reply => ({
  type: 'reply',
  requestIds: requests.map((request) => request.requestId),
  outcome,
});

export const refuse = (requests: readonly Request[], refusal: Refusal): Reply =>
  reply(requests, { kind: 'refused', refusal });

export const fail = (requests: readonly Request[], error: unknown): Reply =>
  reply(requests, { kind: 'failed', error });

/** Declares I/O that a machine needs. `src/session/` provides it. */
export const effect = <Output, Input>(name: string): PromiseActorLogic<Output, Input> =>
  fromPromise<Output, Input>(() => Promise.reject(new Error(`The effect "${name}" was not provided`)));

/** A context value that the current state guarantees, which the types cannot say. */
export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error('A machine is missing a value that its state guarantees');
  return value;
}
