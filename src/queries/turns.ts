// Each call under way takes its slice of every turn of the event loop, so a burst of calls that compute has to queue.
import type { Semaphore } from '../scheduling/semaphore.ts';
import { Pace, throwIfCancelled } from '../async/pace.ts';

export function inTurn<Result>(
  turns: Semaphore,
  signal: AbortSignal,
  work: (pace: Pace) => Promise<Result>,
): Promise<Result> {
  // The clock runs while it waits, or many short calls would add up to one long stall.
  const pace = new Pace(signal);
  return turns.run({ party: 'owner', signal }, async () => {
    throwIfCancelled(signal);
    if (pace.due) await pace.rest();
    return work(pace);
  });
}
