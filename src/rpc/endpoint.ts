// One end of a conversation: a vscode-jsonrpc connection that sees only sound messages and ends in good order.
import { createMessageConnection } from '#jsonrpc';
import {
  ConnectionError,
  ConnectionErrors,
  Emitter,
  ErrorCodes,
  Message,
  type DataCallback,
  type Disposable,
  type MessageConnection,
  type MessageReader,
  type MessageWriter,
} from 'vscode-jsonrpc';
import { invalidArgument } from '../api/errors.ts';
import {
  streamChannel,
  webSocketChannel,
  type Channel,
  type StreamPair,
  type WebSocketLike,
} from './channels.ts';
import { parseMessage, type Refusal } from './messages.ts';

/**
 * What a server or a client talks over. Streams and sockets are closed when the conversation ends. A
 * `MessageConnection` stays yours: it may carry other methods, and you dispose of it.
 */
export type Connection = StreamPair | WebSocketLike | MessageConnection;

export interface Endpoint {
  readonly rpc: MessageConnection;
  /** Resolves when nothing more can be sent or received. */
  readonly closed: Promise<void>;
  /** Starts to deliver messages. Register handlers first. */
  listen(): void;
  /** Resolves when what was sent so far has left this process. */
  flushed(): Promise<void>;
  /** Answers the requests that have arrived, then closes. */
  finish(): void;
}

export interface EndpointOptions {
  maxMessageBytes: number;
  /** Told of each message that is turned away. */
  onRefusal?: (problem: string) => void;
  /** Told when the peer will send nothing more. */
  onInputEnd?: () => void;
}

export function openEndpoint(connection: Connection, options: EndpointOptions): Endpoint {
  const has = (...names: string[]): boolean => names.every((name) => name in Object(connection));
  if (has('sendRequest')) return borrowedEndpoint(connection as MessageConnection);
  if (has('input', 'output')) return new ChannelEndpoint(streamChannel(connection as StreamPair), options);
  if (has('send', 'addEventListener'))
    return new ChannelEndpoint(webSocketChannel(connection as WebSocketLike), options);
  throw invalidArgument('A connection must be { input, output } streams, a WebSocket or a MessageConnection');
}

function borrowedEndpoint(rpc: MessageConnection): Endpoint {
  const finished = new Emitter<void>();
  return {
    rpc,
    closed: new Promise((resolve) => {
      rpc.onClose(() => resolve());
      rpc.onDispose(() => resolve());
      finished.event(() => resolve());
    }),
    listen() {
      try {
        rpc.listen();
      } catch (error) {
        if (!(error instanceof ConnectionError)) throw error;
        if (error.code !== ConnectionErrors.AlreadyListening) finished.fire();
      }
    },
    flushed: () => Promise.resolve(),
    finish() {
      finished.fire();
    },
  };
}

class ChannelEndpoint implements Endpoint {
  readonly rpc: MessageConnection;
  readonly closed: Promise<void>;
  readonly #channel: Channel;
  readonly #options: EndpointOptions;
  /** As strings, because vscode-jsonrpc's queue does not tell 1 from "1". */
  readonly #unanswered = new Set<string>();
  #sending = 0;
  #lastSend = Promise.resolve();
  #state: 'open' | 'finishing' | 'closed' = 'open';

  constructor(channel: Channel, options: EndpointOptions) {
    this.#channel = channel;
    this.#options = options;
    const silence = (): Disposable => ({ dispose: () => undefined });
    const quiet = { onError: silence, onClose: silence, ...silence() };
    const reader: MessageReader = {
      ...quiet,
      onPartialMessage: silence,
      listen: (deliver) => {
        this.#listen(deliver);
        return quiet;
      },
    };
    const writer: MessageWriter = {
      ...quiet,
      write: (message) => this.#write(message),
      end: () => this.finish(),
    };
    // With any limit set, replies skip the queue, where the last ones would be lost when the peer hangs up.
    this.rpc = createMessageConnection(reader, writer, undefined, { maxParallelism: Infinity });
    this.closed = new Promise((resolve) => this.rpc.onDispose(() => resolve()));
  }

  listen(): void {
    this.rpc.listen();
  }

  flushed(): Promise<void> {
    return this.#lastSend;
  }

  finish(): void {
    if (this.#state === 'open') this.#state = 'finishing';
    this.#closeIfFinished();
  }

  #listen(deliver: DataCallback): void {
    const { maxMessageBytes, onInputEnd } = this.#options;
    this.#channel.listen(
      {
        message: (body) => this.#receive(body, deliver),
        malformed: (message) => this.#refuse({ id: null, code: ErrorCodes.ParseError, message }),
        oversized: (bytes) => {
          const message = `The message has ${bytes} bytes, and the limit is ${maxMessageBytes}`;
          this.#refuse({ id: null, code: ErrorCodes.InvalidRequest, message });
        },
        ended: () => {
          if (this.#state !== 'closed') onInputEnd?.();
          this.finish();
        },
        broken: () => this.#close(),
      },
      maxMessageBytes,
    );
  }

  #receive(body: Uint8Array | string, deliver: DataCallback): void {
    if (this.#state === 'closed') return;
    const parsed = parseMessage(body);
    if ('refusal' in parsed) {
      this.#refuse(parsed.refusal);
      return;
    }
    const { message } = parsed;
    if (Message.isRequest(message)) {
      const id = String(message.id);
      if (this.#unanswered.has(id)) {
        const problem = `The id ${id} belongs to a request that is still running`;
        this.#refuse({ id: null, code: ErrorCodes.InvalidRequest, message: problem });
        return;
      }
      this.#unanswered.add(id);
    }
    deliver(message);
  }

  #refuse({ id, code, message }: Refusal): void {
    this.#options.onRefusal?.(message);
    void this.#send(JSON.stringify({ jsonrpc: '2.0', id, error: { code, message } }));
  }

  async #write(message: Message): Promise<void> {
    // First, because it throws for a result too large for a string, and the error reply is then still owed.
    const text = JSON.stringify(message);
    if (Message.isResponse(message)) this.#unanswered.delete(String(message.id));
    await this.#send(text);
  }

  async #send(text: string): Promise<void> {
    if (this.#state === 'closed') return;
    this.#sending += 1;
    await (this.#lastSend = this.#channel.send(text));
    this.#sending -= 1;
    this.#closeIfFinished();
  }

  #closeIfFinished(): void {
    if (this.#state === 'finishing' && this.#unanswered.size === 0 && this.#sending === 0) this.#close();
  }

  #close(): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.#channel.close();
    this.rpc.dispose();
  }
}
