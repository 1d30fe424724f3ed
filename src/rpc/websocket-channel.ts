// Whole messages over a WebSocket.
import { newTextDecoder } from '../scheduling/web-classes.ts';
import { concatenate } from './bytes.ts';
import { deliver, holdOf, type Channel, type Pausable } from './channel.ts';
import type { WebSocketLike } from './connection.ts';

const CONNECTING = 0;
const OPEN = 1;
const SOCKET_BUFFER_BYTES = 1024 * 1024;
const DRAIN_CHECK_MS = 10;

/** What the `ws` package adds to the standard: it takes text as bytes, and says when they have left. */
interface NodeSocket extends Required<Pausable> {
  send(text: Uint8Array, options: { binary: false; fin: boolean }, done: () => void): void;
}

const isNodeSocket = (socket: object): socket is NodeSocket => 'pause' in socket && 'terminate' in socket;

const decoder = newTextDecoder();

async function sendText(
  socket: WebSocketLike,
  body: readonly Uint8Array[],
  progressed: () => void,
): Promise<void> {
  if (isNodeSocket(socket)) {
    for (const piece of body) {
      await new Promise<void>((resolve) =>
        socket.send(piece, { binary: false, fin: piece === body.at(-1) }, resolve),
      );
      progressed();
    }
    return;
  }
  socket.send(decoder.decode(concatenate(body)));
  // A standard socket has no event for this.
  for (let left; socket.readyState === OPEN && (left = socket.bufferedAmount ?? 0) > SOCKET_BUFFER_BYTES;) {
    await new Promise((resolve) => setTimeout(resolve, DRAIN_CHECK_MS));
    if (socket.bufferedAmount !== left) progressed();
  }
}

export function webSocketChannel(socket: WebSocketLike): Channel {
  const connected = new Promise<void>((resolve) => {
    if (socket.readyState !== CONNECTING) resolve();
    for (const event of ['open', 'close'] as const) socket.addEventListener(event, () => resolve());
  });
  const hold = isNodeSocket(socket) ? holdOf(socket) : undefined;
  let progressed = (): void => undefined;
  return {
    listen(listener, maxBytes) {
      progressed = () => listener.progressed();
      socket.binaryType = 'arraybuffer';
      socket.addEventListener('message', ({ data }) => {
        deliver(listener, typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer), maxBytes);
      });
      for (const event of ['close', 'error'] as const)
        socket.addEventListener(event, () => listener.broken());
      if (socket.readyState > OPEN) queueMicrotask(() => listener.broken());
    },
    async send(body) {
      await connected;
      if (socket.readyState === OPEN) await sendText(socket, body, progressed);
    },
    hold,
    close() {
      // The peer's answer to the closing handshake has to be read.
      hold?.(false);
      socket.close();
    },
  };
}
