import type { CancellationToken } from 'vscode-jsonrpc';
import { invalidArgument } from '../api/errors.ts';
import { callWithParams, METHOD_NAMES, type MethodName } from '../api/methods.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { openEndpoint, type Connection } from './endpoint.ts';
import { encodeError, encodeResult, MAX_REQUEST_BYTES, PROTOCOL_VERSION, wireName } from './protocol.ts';

/** How long requests may run on after the input ends: enough for a piped script, without outliving a dead client. */
const GRACE_MS = 5000;

/** These keep nothing, so no limit of the session bounds their replies. They wait until the client has read on. */
const BULK_METHODS: readonly MethodName[] = ['readDocument', 'readBytes'];
const BULK_IN_FLIGHT = 4;

const ignore = (): undefined => undefined;

function checkVersion(params: unknown): void {
  const asked = (params as { protocolVersion?: unknown } | null | undefined)?.protocolVersion;
  if (asked === PROTOCOL_VERSION) return;
  const got = asked === undefined ? 'nothing' : JSON.stringify(asked).slice(0, 40);
  throw invalidArgument(`initialize: protocolVersion must be ${PROTOCOL_VERSION}, but got ${got}`);
}

/**
 * Answers JSON-RPC requests from `vfs`. Resolves when the connection ends or the client closes the session. A
 * connection that merely ends leaves the session open, so one session can serve many.
 *
 * @example
 * await using vfs = await openProject('games/star-hopper');
 * await serveProject(vfs, { input: process.stdin, output: process.stdout });
 */
export async function serveProject(vfs: ProjectVfs, connection: Connection): Promise<void> {
  const running = new Set<AbortController>();
  let abandoned = false;
  let grace: ReturnType<typeof setTimeout> | undefined;
  const abandon = (): void => {
    abandoned = true;
    for (const call of running) call.abort();
  };
  const endpoint = openEndpoint(connection, {
    maxMessageBytes: MAX_REQUEST_BYTES,
    onInputEnd: () => (grace ??= setTimeout(abandon, GRACE_MS)),
  });

  const answer = (name: string, run: (params: unknown, signal: AbortSignal) => Promise<unknown>): void => {
    // vscode-jsonrpc spreads positional parameters, and always puts the token last.
    endpoint.rpc.onRequest(name, async (...args: unknown[]) => {
      const token = args.pop() as CancellationToken;
      const call = new AbortController();
      if (token.isCancellationRequested || abandoned) call.abort();
      else token.onCancellationRequested(() => call.abort());
      running.add(call);
      try {
        return encodeResult(await run(args.length > 1 ? args : args[0], call.signal));
      } catch (error) {
        throw encodeError(error);
      } finally {
        running.delete(call);
      }
    });
  };

  const lines: Promise<unknown>[] = [];
  const inTurn = (call: () => Promise<unknown>): Promise<unknown> => {
    const before = lines.length < BULK_IN_FLIGHT ? undefined : lines.shift();
    const result = Promise.resolve(before)
      .then(() => endpoint.flushed())
      .then(call);
    lines.push(result.then(ignore, ignore));
    return result;
  };

  answer('initialize', async (params, signal) => {
    checkVersion(params);
    return { protocolVersion: PROTOCOL_VERSION, project: await vfs.getProject({ signal }) };
  });
  for (const method of METHOD_NAMES) {
    answer(wireName(method), async (params, signal) => {
      const call = (): Promise<unknown> => callWithParams(vfs, method, params, signal);
      const result = await (BULK_METHODS.includes(method) ? inTurn(call) : call());
      if (method === 'close') endpoint.finish();
      return result;
    });
  }

  endpoint.listen();
  await endpoint.closed;
  clearTimeout(grace);
  abandon();
}
