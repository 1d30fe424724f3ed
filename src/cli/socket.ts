// Listens on a Unix socket or a Windows named pipe, and looks after the socket's file.
import { once } from 'node:events';
import { existsSync, lstatSync, rmSync, type BigIntStats } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import nodePath from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../api/errors.ts';
import { warn } from './output.ts';
import { answers, codeOf, listenPrivately, MAX_PATH_BYTES, takeAlone, witnessOf } from './socket-guards.ts';

const IS_WINDOWS = process.platform === 'win32';
const PIPE_NAME = /^[\\/]{2}[.?][\\/]pipe[\\/].{1,247}$/i;
const IN_USE = 'another server is listening there';
const PROBES = 4;
const PROBE_PAUSE_MS = 100;

const fileAt = (path: string): BigIntStats | undefined =>
  lstatSync(path, { bigint: true, throwIfNoEntry: false });

/** Another server, or another file, may have taken the path since `socket` was seen there. */
function removeIfStillThere(path: string, socket: BigIntStats | undefined): void {
  const now = fileAt(path);
  if (now?.isSocket() && now.dev === socket?.dev && now.ino === socket.ino) rmSync(path, { force: true });
}

/** On macOS a live server with a full queue refuses connections too, so one refusal proves nothing. */
async function isLive(path: string, socket: BigIntStats): Promise<boolean> {
  const witness = witnessOf(path, socket.ino);
  if (fileAt(witness)) return (await answers(path)) || answers(witness);
  // Another program's socket has no witness, so its queue gets time to empty.
  for (let probes = 1; !(await answers(path)); probes++) {
    if (probes === PROBES) return false;
    await sleep(PROBE_PAUSE_MS);
  }
  return true;
}

/** A server that was killed leaves its socket behind. */
async function removeDeadSocket(path: string): Promise<void> {
  const found = fileAt(path);
  if (!found) return;
  if (!found.isSocket()) throw new Error('it exists and is not a socket');
  if (await isLive(path, found)) throw new Error(IN_USE);
  removeIfStillThere(path, found);
}

/** The server is never closed, because Node would then remove whatever has the path. */
function removeAtExit(path: string, socket: BigIntStats | undefined, witness: string): void {
  const remove = (): void => {
    try {
      removeIfStillThere(path, socket);
      rmSync(witness, { force: true });
    } catch (error) {
      warn(`cannot remove the socket "${path}": ${messageOf(error)}`);
    }
  };
  process.on('exit', remove);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  }
}

async function listenOnSocket(server: Server, written: string): Promise<void> {
  // Node takes a name that reads as a number for a TCP port.
  const path = Number.isNaN(Number(written)) ? written : `./${written}`;
  const bytes = Buffer.byteLength(path);
  if (bytes > MAX_PATH_BYTES)
    throw new Error(`the path has ${bytes} bytes, and a socket's may have ${MAX_PATH_BYTES}`);
  // Node would report this as EACCES.
  if (!existsSync(nodePath.dirname(path))) throw new Error('its folder does not exist');
  let socket: BigIntStats | undefined;
  const witness = await takeAlone(path, async () => {
    await removeDeadSocket(path);
    await listenPrivately(server, path);
    socket = lstatSync(path, { bigint: true });
    return socket.ino;
  });
  removeAtExit(path, socket, witness);
}

async function listenOnPipe(server: Server, path: string): Promise<void> {
  if (!PIPE_NAME.test(path))
    throw new Error('on Windows it must be \\\\.\\pipe\\NAME, and at most 256 characters long');
  // Windows refuses a second server by itself, but wine does not.
  if (await answers(path)) throw new Error(IN_USE);
  await once(server.listen({ path }), 'listening');
}

/** Listens until the process exits. */
export async function listen(path: string, onConnection: (socket: Socket) => void): Promise<void> {
  // A client that has ended its requests is still owed the replies.
  const server = createServer({ allowHalfOpen: true }, onConnection);
  try {
    await (IS_WINDOWS ? listenOnPipe : listenOnSocket)(server, path);
  } catch (cause) {
    const problem = codeOf(cause) === 'EADDRINUSE' ? IN_USE : messageOf(cause);
    throw new Error(`cannot listen on "${path}": ${problem}`, { cause });
  }
  server.on('error', (error) => warn(`cannot accept a connection: ${error.message}`));
}
