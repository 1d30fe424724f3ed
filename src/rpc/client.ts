import { cancelled, invalidArgument, sessionClosed, VfsError } from '../api/errors.ts';
import { createVfs, type MethodName, type Params, type Result } from '../api/methods.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import type { CallOptions, ProjectVfs } from '../api/vfs.ts';
import { borrowedRequester } from './borrowed.ts';
import { fromBase64, toUtf8 } from './bytes.ts';
import type { Connection } from './connection.ts';
import { isBorrowed, openChannel } from './open-channel.ts';
import { decodeError, MAX_REQUEST_BYTES, PROTOCOL_VERSION, wireName, type Greeting } from './protocol.ts';
import { channelRequester, type OnEnd, type Requester } from './requester.ts';

/** Leaves space for the envelope. */
const MAX_PARAMS_BYTES = MAX_REQUEST_BYTES - 256;

/** Sends requests, and sees to it that each one settles whatever becomes of the server. */
class Caller {
  readonly #requester: Requester;
  readonly #pending = new Set<(error: VfsError) => void>();
  #endedBy: VfsError | undefined;
  #closing: Promise<void> | undefined;

  constructor(connection: Connection) {
    const onEnd: OnEnd = (problem, cause) => {
      const ended = (why: string, options?: ErrorOptions): void =>
        this.hangUp(new VfsError('SESSION_CLOSED', `${sessionClosed().message}: ${why}`, options));
      if (problem) ended(`its server broke the protocol. ${problem}`);
      else if (cause instanceof Error)
        ended(`the connection to its server failed: ${cause.message}`, { cause });
      else ended('the connection to its server ended');
    };
    this.#requester = isBorrowed(connection)
      ? borrowedRequester(connection, onEnd)
      : channelRequester(openChannel(connection, 'client'), onEnd);
  }

  async request(name: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    if (this.#endedBy) throw this.#endedBy;
    if (signal?.aborted) throw cancelled();
    if (toUtf8(JSON.stringify(params)).length > MAX_PARAMS_BYTES) {
      throw new VfsError(
        'LIMIT_EXCEEDED',
        `${name}: the request is over the limit of ${MAX_REQUEST_BYTES} bytes`,
      );
    }
    return this.#send(name, params, signal);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#closeSession());
  }

  hangUp(reason: VfsError): void {
    this.#rejectAll(reason);
    this.#requester.close();
  }

  async #closeSession(): Promise<void> {
    if (this.#endedBy) return;
    this.#rejectAll(sessionClosed());
    // A server that died instead of answering has closed its session too.
    await this.#send(wireName('close'), {}).catch(() => undefined);
    this.#requester.close();
  }

  #rejectAll(reason: VfsError): void {
    this.#endedBy ??= reason;
    for (const reject of this.#pending) reject(this.#endedBy);
  }

  async #send(name: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    let interrupt: (error: VfsError) => void = () => undefined;
    let stopListening: (() => void) | undefined;
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.add((interrupt = reject));
        const cancel = this.#requester.send(name, params, (outcome) =>
          'error' in outcome ? reject(decodeError(outcome.error, name)) : resolve(outcome.result),
        );
        stopListening =
          signal &&
          onAbort(signal, () => {
            reject(cancelled());
            cancel();
          });
      });
    } finally {
      this.#pending.delete(interrupt);
      stopListening?.();
    }
  }
}

/**
 * A server ignores options that it does not know. One without a `version` also ignores the `paths` of `refresh` and
 * `getChanges`, but then looks at everything, which is only slower.
 */
function refuseNewerFeatures(method: MethodName, params: unknown): void {
  const tooOld = (what: string): VfsError => invalidArgument(`${method}: the server is too old for ${what}`);
  if (method === 'matchPaths' && (params as Params<'matchPaths'>).fallBackToIgnored)
    throw tooOld('the option fallBackToIgnored');
  if (method !== 'searchText') return;
  const { query, regex, multiline } = params as Params<'searchText'>;
  if (multiline) throw tooOld('the option multiline');
  // It would read them as plain brackets.
  if (regex && query.match(/\\./gs)?.some((escape) => escape === '\\<' || escape === '\\>'))
    throw tooOld('\\< and \\>: use \\b');
}

/**
 * Connects to a server and returns its project, with the same interface as a local one. When the connection
 * ends, pending and later calls reject with `SESSION_CLOSED`. `signal` cancels the handshake.
 *
 * @example
 * const server = spawn('prometeu-vfs', ['serve', 'games/star-hopper']);
 * await using vfs = await connectProject({ input: server.stdout, output: server.stdin });
 */
export async function connectProject(connection: Connection, options: CallOptions = {}): Promise<ProjectVfs> {
  const caller = new Caller(connection);
  let greeting: Greeting | null | undefined;
  try {
    greeting = (await caller.request(
      'initialize',
      { protocolVersion: PROTOCOL_VERSION },
      options.signal,
    )) as Greeting | null;
  } catch (error) {
    caller.hangUp(sessionClosed());
    throw error;
  }
  return createVfs(
    async <M extends MethodName>(method: M, params: unknown, signal?: AbortSignal): Promise<Result<M>> => {
      if (!greeting?.version) refuseNewerFeatures(method, params);
      const reply = method === 'close' ? caller.close() : caller.request(wireName(method), params, signal);
      const result = await reply;
      return (method === 'readBytes' ? fromBase64(result as string) : (result ?? undefined)) as Result<M>;
    },
  );
}
