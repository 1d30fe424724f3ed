import { cancelled, invalidArgument, sessionClosed, type VfsError } from '../api/errors.ts';
import { callWithParams, METHOD_NAMES, type MethodName } from '../api/methods.ts';
import { isRecord } from '../api/parameters.ts';
import { VERSION } from '../api/version.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { consumerFacades, OWNER, type PartyId } from '../scheduling/party.ts';
import { Throttle } from './throttle.ts';
import { borrowedResponder } from './borrowed.ts';
import type { Connection } from './connection.ts';
import { nextTurn } from '../scheduling/next-turn.ts';
import { isBorrowed, openChannel } from './open-channel.ts';
import { OPENRPC } from './openrpc.generated.ts';
import { encodeError, PROTOCOL_VERSION, wireName, type Greeting } from './protocol.ts';
import { ChannelResponder, type IncomingRequest } from './responder.ts';

let connections = 0;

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
export function serveProject(vfs: ProjectVfs, connection: Connection): Promise<void> {
  return serveParty(vfs, connection, `${consumerFacades.has(vfs) ? 'consumer' : 'host'}:${++connections}`);
}

/** The server ends with its owner's connection, so that one is never cut off and has only the bounds of its own. */
export const serveOwner = (vfs: ProjectVfs, connection: Connection): Promise<void> =>
  serveParty(vfs, connection, OWNER);

async function serveParty(vfs: ProjectVfs, connection: Connection, party: PartyId): Promise<void> {
  const running = new Set<IncomingRequest>();
  let endedBy: VfsError | undefined;

  const fail = (call: IncomingRequest, error: unknown): Promise<void> =>
    call.reply({ error: encodeError(endedBy && call.abort.signal.reason === endedBy ? endedBy : error) });

  const answer = (
    call: IncomingRequest,
    run: () => Promise<unknown>,
    onEncoded?: () => void,
  ): Promise<void> =>
    run().then(
      (result) => call.reply({ result: result ?? null }, onEncoded),
      (error: unknown) => fail(call, error),
    );

  const throttled =
    (method: MethodName, run: (params: unknown, signal: AbortSignal) => Promise<unknown>) =>
    (call: IncomingRequest): Promise<void> => {
      if (endedBy) return fail(call, endedBy);
      const { params, abort } = call;
      running.add(call);
      return throttle
        .run(method, params, abort.signal, (onEncoded) =>
          answer(call, () => run(params, abort.signal), onEncoded),
        )
        .catch((error: unknown) => fail(call, error))
        .finally(() => running.delete(call));
    };

  async function greet(params: unknown, signal: AbortSignal): Promise<Greeting> {
    checkVersion(params);
    return { protocolVersion: PROTOCOL_VERSION, version: VERSION, project: await vfs.getProject({ signal }) };
  }

  async function close(params: unknown): Promise<void> {
    if (!isRecord(params ?? {})) throw invalidArgument('close: the parameters must be an object');
    endedBy = sessionClosed();
    // What came just before and can be answered from memory is answered.
    await nextTurn();
    for (const call of running) call.abort.abort(endedBy);
    await vfs.close().finally(() => responder.finish());
  }

  const handlers = new Map<string, (call: IncomingRequest) => Promise<void>>([
    ...METHOD_NAMES.map((method) => {
      const handle = throttled(method, (params, signal) => callWithParams(vfs, method, params, signal));
      return [wireName(method), handle] as const;
    }),
    [wireName('close'), (call) => answer(call, () => close(call.params))],
    ['rpc.discover', (call) => answer(call, () => Promise.resolve(OPENRPC))],
    ['initialize', throttled('getProject', greet)],
  ]);
  const responder = isBorrowed(connection)
    ? borrowedResponder(connection, handlers)
    : new ChannelResponder(openChannel(connection, 'server'), handlers, party === OWNER);
  const throttle: Throttle = new Throttle(vfs, party, responder);

  await responder.closed;
  endedBy ??= cancelled();
  for (const call of running) call.abort.abort(endedBy);
}
