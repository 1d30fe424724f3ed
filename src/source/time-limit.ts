// Only the timeout of node:vm can interrupt a regular expression that backtracks, and leave its thread running. Node
// gives each timeout an event loop of its own, and aborts the process if there are no descriptors for that.
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import vm from 'node:vm';
import { VfsError } from '../api/errors.ts';
import { isExhaustion, systemCodeOf } from './errors.ts';

/** A timeout takes four. The rest is for the threads that open files meanwhile. */
const SPARE_DESCRIPTORS = 16;

const script = new vm.Script('run()');
/** Made on first use, since the host and every worker load this file, and most never run a pattern. */
let sandbox: vm.Context | undefined;

function shortageOf(descriptors: number): unknown {
  const held: number[] = [];
  try {
    while (process.platform !== 'win32' && held.length < descriptors) held.push(openSync(devNull, 'r'));
    return undefined;
  } catch (error) {
    return isExhaustion(error) ? error : undefined;
  } finally {
    for (const descriptor of held) closeSync(descriptor);
  }
}

/** Whether several threads can use `runWithin` at once, where the check of one could take what another has just found. */
export const allowsParallelTimeouts = (): boolean => !shortageOf(3 * SPARE_DESCRIPTORS);

/** Runs `work`, and if it takes longer than `timeoutMs`, breaks it off and throws `tooSlow()`. */
export function runWithin<Result>(timeoutMs: number, work: () => Result, tooSlow: () => Error): Result {
  const cause = shortageOf(SPARE_DESCRIPTORS);
  if (cause)
    throw new VfsError('IO_ERROR', 'The pattern could not be run: too many files are open', { cause });
  sandbox ??= vm.createContext({ run: undefined });
  sandbox.run = work;
  try {
    return script.runInContext(sandbox, { timeout: Math.ceil(timeoutMs) }) as Result;
  } catch (error) {
    throw systemCodeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? tooSlow() : error;
  } finally {
    sandbox.run = undefined;
  }
}
