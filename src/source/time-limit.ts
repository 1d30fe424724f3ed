// The last resort of a host that forbids threads: only the timeout of node:vm can interrupt a regular expression and
// leave its thread running. Node gives each timeout an event loop of its own, and aborts the process if there are no
// descriptors for that. The check below can lose a race with the host's own opens.
import { closeSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import type vm from 'node:vm';
import { VfsError } from '../api/errors.ts';
import { isExhaustion, systemCodeOf } from './errors.ts';

/** A timeout takes four. The rest is for the threads that open files meanwhile. */
const SPARE_DESCRIPTORS = 16;

/** Made on first use, so that other hosts do not load node:vm, which Electron's renderers do not support. */
let runner: { script: vm.Script; sandbox: vm.Context } | undefined;

function makeRunner(): NonNullable<typeof runner> {
  // Node before 20.16 lacks the first way, and some bundlers break the second.
  const { getBuiltinModule } = process as { getBuiltinModule?: (name: string) => unknown };
  const { Script, createContext } = (getBuiltinModule ?? createRequire(process.execPath))(
    'node:vm',
  ) as typeof vm;
  return { script: new Script('run()'), sandbox: createContext({ run: undefined }) };
}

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

/** Runs `work`, and if it takes longer than `timeoutMs`, breaks it off and throws `tooSlow()`. */
export function runWithin<Result>(timeoutMs: number, work: () => Result, tooSlow: () => Error): Result {
  const cause = shortageOf(SPARE_DESCRIPTORS);
  if (cause)
    throw new VfsError('IO_ERROR', 'The pattern could not be run: too many files are open', { cause });
  const { script, sandbox } = (runner ??= makeRunner());
  sandbox.run = work;
  try {
    return script.runInContext(sandbox, { timeout: Math.ceil(timeoutMs) }) as Result;
  } catch (error) {
    throw systemCodeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? tooSlow() : error;
  } finally {
    sandbox.run = undefined;
  }
}
