// What the machines share: replies to requests, and declared effects.
import { fromPromise, type PromiseActorLogic } from 'xstate';
import type { Outcome, Refusal, Reply, Request } from './messages.ts';

export const reply = (requests: Iterable<Request>, outcome: Outcome): Reply => ({
  type: 'reply',
  requestIds: Array.from(requests, (request) => request.requestId),
  outcome,
});

export const refuse = (requests: Iterable<Request>, refusal: Refusal): Reply =>
  reply(requests, { kind: 'refused', refusal });

export const fail = (requests: Iterable<Request>, error: unknown): Reply =>
  reply(requests, { kind: 'failed', error });

/** Declares I/O that a machine needs. `src/session/` provides it. */
export const effect = <Output, Input>(name: string): PromiseActorLogic<Output, Input> =>
  fromPromise<Output, Input>(() => Promise.reject(new Error(`The effect "${name}" was not provided`)));

/** A context value that the current state guarantees, which the types cannot say. */
export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error('A machine is missing a value that its state guarantees');
  return value;
}
