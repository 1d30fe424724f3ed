import { CancellationTokenSource, ConnectionError, ErrorCodes, ResponseError } from 'vscode-jsonrpc';
import { cancelled, sessionClosed, VfsError } from '../api/errors.ts';
import { createVfs, type MethodName, type Result } from '../api/methods.ts';
import { onAbort } from '../api/on-abort.ts';
import type { CallOptions, ProjectVfs } from '../api/vfs.ts';
import { byteLength } from './channels.ts';
import { openEndpoint, type Connection, type Endpoint } from './endpoint.ts';
import { decodeError, decodeResult, MAX_REQUEST_BYTES, PROTOCOL_VERSION, wireName } from './protocol.ts';

/** Leaves room for the envelope. The server cannot name the request in refusing a larger one. */
const MAX_PARAMS_BYTES = MAX_REQUEST_BYTES - 256;

const closedBecause = (why: string): VfsError =>
  new VfsError('SESSION_CLOSED', `${sessionClosed().message}: ${why}`);

const connectionEnded = (): VfsError => closedBecause('the connection to its server ended');

const isDisconnection = (error: unknown): boolean =>
  error instanceof ConnectionError ||
  (error instanceof ResponseError &&
    (error.code === ErrorCodes.PendingResponseRejected || error.code === ErrorCodes.MessageWriteError));

/** Sends requests, and sees to it that each one settles whatever becomes of the server. */
class Caller {
  readonly #endpoint: Endpoint;
  readonly #pending = new Set<(error: VfsError) => void>();
  #endedBy: VfsError | undefined;
  #closing: Promise<void> | undefined;

  constructor(connection: Connection) {
    this.#endpoint = openEndpoint(connection, {
      maxMessageBytes: Infinity,
      // There is no telling whose reply it was, so nobody may be left waiting.
      onRefusal: (problem) => this.hangUp(closedBecause(`its server broke the protocol. ${problem}`)),
    });
    void this.#endpoint.closed.then(() => this.hangUp(connectionEnded()));
    this.#endpoint.listen();
  }

  async request(name: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    if (this.#endedBy) throw this.#endedBy;
    if (signal?.aborted) throw cancelled();
    if (byteLength(JSON.stringify(params)) > MAX_PARAMS_BYTES) {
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
    this.#endpoint.finish();
  }

  async #closeSession(): Promise<void> {
    if (this.#endedBy) return;
    this.#rejectAll(sessionClosed());
    // A server that died instead of answering has closed its session too.
    await this.#send(wireName('close'), {}).catch(() => undefined);
    this.#endpoint.finish();
    await this.#endpoint.closed;
  }

  #rejectAll(reason: VfsError): void {
    this.#endedBy ??= reason;
    for (const reject of this.#pending) reject(this.#endedBy);
  }

  async #send(name: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    const cancellation = new CancellationTokenSource();
    let interrupt: (error: VfsError) => void = () => undefined;
    const interrupted = new Promise<never>((_, reject) => (interrupt = reject));
    const cancel = (): void => {
      interrupt(cancelled());
      cancellation.cancel();
    };
    this.#pending.add(interrupt);
    const release = signal && onAbort(signal, cancel);
    try {
      return await Promise.race([
        interrupted,
        this.#endpoint.rpc.sendRequest(name, params, cancellation.token),
      ]);
    } catch (error) {
      if (error instanceof VfsError) throw error;
      throw isDisconnection(error) ? (this.#endedBy ?? connectionEnded()) : decodeError(error);
    } finally {
      this.#pending.delete(interrupt);
      release?.();
    }
  }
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
  try {
    await caller.request('initialize', { protocolVersion: PROTOCOL_VERSION }, options.signal);
  } catch (error) {
    caller.hangUp(sessionClosed());
    throw error;
  }
  return createVfs(
    async <M extends MethodName>(method: M, params: unknown, signal?: AbortSignal): Promise<Result<M>> => {
      const reply = method === 'close' ? caller.close() : caller.request(wireName(method), params, signal);
      return decodeResult(method, await reply);
    },
  );
}
