// What a server or a client can talk over. The types are structural, so they need the declarations of neither Node,
// the DOM nor vscode-jsonrpc.

/** Two Node streams of bytes, such as a child's `stdout` and `stdin`, or one socket twice. */
export interface StreamPair {
  input: {
    on(event: 'data', listener: (chunk: Uint8Array | string) => void): unknown;
    on(event: 'end' | 'close' | 'error', listener: () => void): unknown;
    readonly destroyed: boolean;
    destroy(): unknown;
    pause?(): unknown;
    resume?(): unknown;
  };
  output: {
    on(event: 'error' | 'close', listener: () => void): unknown;
    write(chunk: Uint8Array, done?: (error?: unknown) => void): unknown;
    end(): unknown;
    destroy?(): unknown;
  };
}

/** A browser's WebSocket or one from the `ws` package, open or still connecting. */
export interface WebSocketLike {
  readonly readyState: number;
  readonly bufferedAmount?: number;
  binaryType: string;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
  send(text: string): void;
  close(): void;
}

interface AddPortListener {
  (type: 'message', listener: (event: unknown) => void): unknown;
  (type: 'close', listener: () => void): unknown;
}

/** A `MessagePort` of a browser or of Node, or Electron's `MessagePortMain`. */
export type MessagePortLike = {
  postMessage(message: unknown): void;
  start(): void;
  close(): void;
} & ({ addEventListener: AddPortListener } | { on: AddPortListener });

/** A `MessageConnection` of vscode-jsonrpc. */
export interface MessageConnectionLike {
  sendRequest(method: string, ...paramsAndToken: unknown[]): Promise<unknown>;
  onRequest(method: string, handler: (...paramsAndToken: unknown[]) => Promise<unknown>): unknown;
  onClose(listener: () => void): unknown;
  onDispose(listener: () => void): unknown;
  listen(): void;
}

/**
 * What a server or a client talks over. Streams, sockets and ports are closed when the conversation ends. A
 * `MessageConnection` stays yours: it may carry other methods, and you dispose of it.
 */
export type Connection = StreamPair | WebSocketLike | MessagePortLike | MessageConnectionLike;
