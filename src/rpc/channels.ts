// Whole messages over a pair of streams or a WebSocket. The types are structural, so that neither Node's nor the
// DOM's declarations are needed.
import { frame, FrameReader, type FrameListener } from './framing.ts';

/** Two Node streams of bytes, such as a child's `stdout` and `stdin`, or one socket twice. */
export interface StreamPair {
  input: {
    on(event: 'data', listener: (chunk: Uint8Array | string) => void): unknown;
    on(event: 'end' | 'close' | 'error', listener: () => void): unknown;
    readonly destroyed: boolean;
    destroy(): unknown;
  };
  output: {
    on(event: 'error', listener: () => void): unknown;
    write(chunk: Uint8Array, done?: () => void): unknown;
    end(): unknown;
  };
}

/** A browser's WebSocket or one from the `ws` package, open or still connecting. */
export interface WebSocketLike {
  readonly readyState: number;
  binaryType: string;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
  send(text: string): void;
  close(): void;
}

export interface ChannelListener extends Omit<FrameListener, 'message'> {
  message(body: Uint8Array | string): void;
  /** Nothing more will arrive, but the peer may still be reading. */
  ended(): void;
  /** Nothing more can be sent. */
  broken(): void;
}

export interface Channel {
  listen(listener: ChannelListener, maxBytes: number): void;
  /** Resolves once the text has left or been dropped: failure is reported to the listener. */
  send(text: string): Promise<void>;
  close(): void;
}

const encoder = new TextEncoder();

export const byteLength = (text: string): number => encoder.encode(text).length;

export const streamChannel = ({ input, output }: StreamPair): Channel => ({
  listen(listener, maxBytes) {
    const frames = new FrameReader(listener, maxBytes);
    const end = (): void => {
      frames.end();
      listener.ended();
    };
    input.on('data', (chunk) => frames.push(typeof chunk === 'string' ? encoder.encode(chunk) : chunk));
    for (const event of ['end', 'close', 'error'] as const) input.on(event, end);
    output.on('error', () => listener.broken());
    if (input.destroyed) queueMicrotask(end);
  },
  send(text) {
    const [header, body] = frame(text);
    output.write(header);
    return new Promise((resolve) => output.write(body, () => resolve()));
  },
  close() {
    output.end();
    input.destroy();
  },
});

const CONNECTING = 0;
const OPEN = 1;

export function webSocketChannel(socket: WebSocketLike): Channel {
  const connected = new Promise<void>((resolve) => {
    if (socket.readyState !== CONNECTING) resolve();
    for (const event of ['open', 'close'] as const) socket.addEventListener(event, () => resolve());
  });
  return {
    listen(listener, maxBytes) {
      socket.binaryType = 'arraybuffer';
      socket.addEventListener('message', ({ data }) => {
        const body = typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer);
        // Measuring text means encoding it, which a client without a limit can spare itself.
        const bytes = typeof body === 'string' && maxBytes < Infinity ? byteLength(body) : body.length;
        if (bytes > maxBytes) listener.oversized(bytes);
        else listener.message(body);
      });
      for (const event of ['close', 'error'] as const)
        socket.addEventListener(event, () => listener.broken());
      if (socket.readyState > OPEN) queueMicrotask(() => listener.broken());
    },
    async send(text) {
      await connected;
      if (socket.readyState === OPEN) socket.send(text);
    },
    close: () => socket.close(),
  };
}
