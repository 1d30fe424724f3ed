// Tells the session when an actor above it has thrown. XState leaves the children of such an actor running.
import { fromCallback, type AnyActorRef, type EventObject } from 'xstate';
import { ancestorsOf, beforeEachEvent } from '../../machines/xstate-internals.ts';

const hasCrashed = (actor: AnyActorRef): boolean =>
  (actor.getSnapshot() as { status: string }).status === 'error';

export const hostWatch = fromCallback<EventObject>(({ self, system, sendBack }) => {
  const hosts = ancestorsOf(self).slice(1);
  if (hosts.length === 0) return undefined;
  const check = (): void => {
    if (hosts.some(hasCrashed)) sendBack({ type: 'host.crashed' });
  };
  queueMicrotask(check);
  const subscription = beforeEachEvent(system, hosts, () => queueMicrotask(check));
  return () => subscription.unsubscribe();
});
