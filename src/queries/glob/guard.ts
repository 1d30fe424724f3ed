// Where the host forbids threads, only a timeout can interrupt a glob that backtracks. A timeout also strikes when the
// machine is busy, so processor time tells the two apart.
import { VfsError } from '../../api/errors.ts';
import type { Pace } from '../../async/pace.ts';
import { runWithin } from '../../source/time-limit.ts';

const TOO_SLOW =
  'The pattern takes too long to match. Use fewer wildcards, and write \\( and \\) for parentheses in a name';

export const tooSlow = (): VfsError => new VfsError('LIMIT_EXCEEDED', TOO_SLOW);

/** A step of a plain glob takes about a hundredth of this. */
const STEP_CPU_MS = 150;
const FIRST_TIMEOUT_MS = 200;
/** One overrun may be the work of the garbage collector or of another thread. */
const MAX_OVERRUNS = 2;

const timedOut = new Error('The step timed out');

/** Runs `step`, which must be safe to break off and to run again. */
export async function guarded<Result>(step: () => Result, pace: Pace): Promise<Result> {
  for (let timeoutMs = FIRST_TIMEOUT_MS, overruns = 0; overruns < MAX_OVERRUNS;) {
    if (pace.due) await pace.rest();
    const before = process.cpuUsage();
    try {
      return runWithin(timeoutMs, step, () => timedOut);
    } catch (error) {
      if (error !== timedOut) throw error;
    }
    if (process.cpuUsage(before).user / 1000 >= STEP_CPU_MS) overruns++;
    else timeoutMs *= 2;
  }
  throw tooSlow();
}
