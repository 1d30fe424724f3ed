// A `Call` is the context of one request: which party made it, its abort signal, and what has timed out for it so far.
// Every function between the facade and the `Reader` takes it as an argument.
import { throwIfCancelled } from '../async/pace.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import type { PartyId } from '../scheduling/party.ts';
import { Hangs } from './hangs.ts';
import type { ProjectSource, SourceEntry, SourceFile, SourceStat } from './port.ts';

export interface Call {
  readonly party: PartyId;
  readonly signal: AbortSignal;
  /** Whether it reads many files. Such calls get fewer descriptors, so that a read of one file need not wait. */
  readonly isBulk: boolean;
  readonly hangs: Hangs;
}

export const newCall = (party: PartyId, signal: AbortSignal): Call => ({
  party,
  signal,
  isBulk: false,
  hangs: new Hangs(),
});

/** Runs `work` as a part of `call`. Whatever it has started is cancelled when it ends. */
export async function inScope<Result>(call: Call, work: (call: Call) => Promise<Result>): Promise<Result> {
  throwIfCancelled(call.signal);
  const scope = new AbortController();
  const stopListening = onAbort(call.signal, () => scope.abort());
  try {
    return await work({ ...call, signal: scope.signal });
  } finally {
    stopListening();
    scope.abort();
  }
}

/**
 * The last arguments of a source's operation. `ProjectSource` has only the signal. The library's own sources also take
 * the call, so that the disk can serve parties in turn.
 */
export type Passed = [signal?: AbortSignal, call?: Call];

export interface OwnSource extends ProjectSource {
  resolve(path: string, ...passed: Passed): Promise<string>;
  stat(path: string, ...passed: Passed): Promise<SourceStat>;
  readDirectory(path: string, ...passed: Passed): Promise<readonly SourceEntry[]>;
  open(path: string, ...passed: Passed): Promise<SourceFile>;
  statAll?(paths: readonly string[], ...passed: Passed): Promise<readonly (SourceStat | undefined)[]>;
}
