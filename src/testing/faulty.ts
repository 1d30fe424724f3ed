import { ERROR_CODES, cancelled, invalidArgument, pathError } from '../api/errors.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { assertSource } from '../source/errors.ts';
import { SOURCE_OPERATIONS, intercept, type SourceOperation } from '../source/wrappers/intercept.ts';
import type { ProjectSource, SourceFile } from '../source/port.ts';

/** Which operations to disturb, and how. A delay comes first, then a hold, then a failure. */
export interface FaultRule {
  /** Default: any. */
  operation?: SourceOperation;
  /** Default: any. */
  path?: string | RegExp;
  /** Let this many matching operations pass first. */
  skip?: number;
  /** Disturb this many. Default: all. */
  times?: number;
  /** Follows a test's fake clock. */
  delayMs?: number;
  /** Keep the operation waiting until the fault is released or the operation is cancelled. */
  hold?: boolean;
  /** An error, a system code such as `'EMFILE'`, or a `VfsError` code. */
  fail?: string | Error;
}

export interface Fault {
  /** Resolves when the first operation meets this fault. */
  readonly reached: Promise<void>;
  /** How many operations have met it. */
  readonly hits: number;
  /** Ends the fault. Held operations go on, or fail with `error`. */
  release(error?: string | Error): void;
}

export interface FaultySource extends ProjectSource {
  inject(rule: FaultRule): Fault;
  /** Files opened and not yet closed. */
  readonly openFiles: number;
}

type Intercepted = Parameters<Parameters<typeof intercept>[1]>[0];
type Failure = string | Error | undefined;
type Resume = (failure?: Failure) => void;

function toError(failure: string | Error, path: string): Error {
  if (typeof failure !== 'string') return failure;
  const code = ERROR_CODES.find((known) => known === failure);
  return code
    ? pathError(code, path)
    : Object.assign(new Error(`${failure}: injected fault`), { code: failure });
}

/** Waits until `start` resumes it or `signal` aborts. Either way it then calls the function that `start` gave. */
function wait(signal: AbortSignal | undefined, start: (resume: Resume) => () => void): Promise<Failure> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw cancelled();
    const stop = start((failure) => {
      stop();
      stopListening?.();
      resolve(failure);
    });
    const stopListening: (() => void) | undefined =
      signal &&
      onAbort(signal, () => {
        stop();
        stopListening?.();
        reject(cancelled());
      });
  });
}

class InjectedFault implements Fault {
  readonly reached: Promise<void>;
  hits = 0;
  readonly #rule: FaultRule;
  readonly #held = new Set<Resume>();
  #onReached = (): void => undefined;
  #seen = 0;
  #isReleased = false;

  constructor(rule: FaultRule) {
    // A misspelt operation would never match, and its test would wait for ever.
    if (rule.operation !== undefined && !SOURCE_OPERATIONS.includes(rule.operation)) {
      throw invalidArgument(
        `faultySource: there is no operation "${rule.operation}", only ${SOURCE_OPERATIONS.join(', ')}`,
      );
    }
    this.#rule = rule;
    this.reached = new Promise((resolve) => (this.#onReached = resolve));
  }

  release(error?: string | Error): void {
    this.#isReleased = true;
    for (const resume of this.#held) resume(error);
  }

  claims(call: Intercepted): boolean {
    const { operation = call.operation, path = call.path, skip = 0, times = Infinity } = this.#rule;
    const matches =
      operation === call.operation &&
      (typeof path === 'string' ? path === call.path : call.path.search(path) >= 0);
    return matches && !this.#isReleased && this.#seen++ >= skip && this.hits < times;
  }

  async disturb({ path, signal }: Intercepted): Promise<void> {
    this.hits++;
    this.#onReached();
    const { delayMs, hold, fail } = this.#rule;
    if (delayMs !== undefined) {
      await wait(signal, (resume) => {
        // The global timer, because a fake clock does not replace those of node:timers/promises.
        const timer = globalThis.setTimeout(resume, delayMs);
        return () => globalThis.clearTimeout(timer);
      });
    }
    const failure = (hold && !this.#isReleased ? await this.#hold(signal) : undefined) ?? fail;
    if (failure !== undefined) throw toError(failure, path);
  }

  #hold(signal: AbortSignal | undefined): Promise<Failure> {
    return wait(signal, (resume) => {
      this.#held.add(resume);
      return () => this.#held.delete(resume);
    });
  }
}

/**
 * `source` with operations that a test delays, holds or fails.
 *
 * @example
 * const source = faultySource(memorySource({ 'a.pbs': '' }));
 * const slowRead = source.inject({ operation: 'read', path: 'a.pbs', hold: true });
 * const opening = (await openProject(source)).openDocument('a.pbs');
 * await slowRead.reached;
 * slowRead.release('EIO'); // opening rejects with IO_ERROR
 */
export function faultySource(source: ProjectSource, rules: readonly FaultRule[] = []): FaultySource {
  assertSource(source, 'faultySource: the source');
  const faults = rules.map((rule) => new InjectedFault(rule));
  const openFiles = new Set<SourceFile>();

  const disturbed = intercept(source, async (call, proceed) => {
    const disturb = async (): Promise<void> => faults.find((fault) => fault.claims(call))?.disturb(call);
    // As on a real system, a close that reports an error has still let go of the file.
    if (call.operation !== 'close') await disturb();
    const result = await proceed();
    if (call.operation === 'close') await disturb();
    return result;
  });

  return {
    ...disturbed,
    async open(path, signal) {
      const file = await disturbed.open(path, signal);
      openFiles.add(file);
      return {
        ...file,
        close() {
          openFiles.delete(file);
          return file.close();
        },
      };
    },
    get openFiles() {
      return openFiles.size;
    },
    inject(rule) {
      const fault = new InjectedFault(rule);
      faults.push(fault);
      return fault;
    },
  };
}
