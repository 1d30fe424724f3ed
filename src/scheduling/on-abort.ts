/** A signal is here only while somebody listens to it. */
const listenersOf = new Map<AbortSignal, Set<() => void>>();

function notify(this: AbortSignal): void {
  for (const listener of listenersOf.get(this) ?? []) listener();
  listenersOf.delete(this);
}

/**
 * Calls `listener` on abort, until the returned function is called. All listeners of a signal share one
 * registration, because Node warns of a leak when more than ten calls listen to the same signal.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersOf.get(signal) ?? new Set();
  listenersOf.set(signal, listeners.add(listener));
  signal.addEventListener('abort', notify);
  return () => {
    if (!listeners.delete(listener) || listeners.size > 0) return;
    signal.removeEventListener('abort', notify);
    listenersOf.delete(signal);
  };
}
