import { cancelled } from '../api/errors.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { throwIfCancelled } from './pace.ts';

export type Shared<Value> = (signal: AbortSignal) => Promise<Value>;

interface Run<Value> {
  readonly controller: AbortController;
  readonly result: Promise<Value>;
  callers: number;
}

/**
 * Does `work` once for all who ask, and keeps the result. The work stops when its last caller is cancelled. A failure
 * is not kept, so the next caller starts again.
 */
export function shared<Value>(work: (signal: AbortSignal) => Promise<Value>): Shared<Value> {
  let current: Run<Value> | undefined;
  let kept: Promise<Value> | undefined;

  function start(): Run<Value> {
    const controller = new AbortController();
    const run = { controller, result: work(controller.signal), callers: 0 };
    run.result.then(
      () => (kept ??= run.result),
      () => current === run && (current = undefined),
    );
    return run;
  }

  return async (signal) => {
    throwIfCancelled(signal);
    if (kept) return kept;
    const run = (current ??= start());
    run.callers++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(cancelled());
        if (--run.callers > 0) return;
        if (current === run) current = undefined;
        run.controller.abort();
      };
      const stopListening = onAbort(signal, leave);
      void run.result.then(resolve, reject).finally(stopListening);
    });
  };
}
