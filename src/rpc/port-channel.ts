// Whole messages over a MessagePort, as JSON text. A port queues without limit, and a browser's does not say when it is
// closed. So when both ends are this package, they add flow control and a farewell, as notifications.
import { newTextDecoder } from '../scheduling/web-classes.ts';
import { messageOf } from '../api/errors.ts';
import { concatenate } from './bytes.ts';
import { deliver, type Channel, type ChannelListener } from './channel.ts';
import type { MessagePortLike } from './connection.ts';

const notification = (method: string): string => JSON.stringify({ jsonrpc: '2.0', method });

/** The client's first message. A server answers in kind, and sends none of these three to any other client. */
const HELLO = notification('$/port/hello');
/** One more window has been read. */
const ACK = notification('$/port/ack');
const GOODBYE = notification('$/port/goodbye');

const WINDOW_BYTES = 1024 * 1024;
/** Keeps the number of messages in a window small too. */
const MESSAGE_BYTES = 1024;

/** Says of each message whether it fills a window. Both ends count alike. */
function windowCounter(): (body: { length: number }) => boolean {
  let bytes = 0;
  return ({ length }) => {
    bytes += length + MESSAGE_BYTES;
    if (bytes < WINDOW_BYTES) return false;
    bytes = 0;
    return true;
  };
}

/** Node's port is silent if it was closed earlier, but then it can no longer keep the process alive. */
function wasClosed(
  port: MessagePortLike & Partial<Record<'hasRef' | 'ref' | 'unref', () => unknown>>,
): boolean {
  if (port.hasRef?.() !== false) return false;
  port.ref?.();
  const isOpen = port.hasRef();
  port.unref?.();
  return !isOpen;
}

const decoder = newTextDecoder();

export class PortChannel implements Channel {
  readonly #port: MessagePortLike;
  readonly #fillsSentWindow = windowCounter();
  readonly #fillsReadWindow = windowCounter();
  #listener: ChannelListener | undefined;
  #hasSaidHello = false;
  #hasHeardHello = false;
  /** The ports of vscode-jsonrpc carry objects in place of text, and are answered with objects. */
  #peerSendsObjects = false;
  #unacknowledged = 0;
  #onAcknowledged: (() => void) | undefined;
  #isHeld = false;
  #owedAcks = 0;

  constructor(port: MessagePortLike, side: 'client' | 'server') {
    this.#port = port;
    if (side === 'client') this.#sayHello();
  }

  listen(listener: ChannelListener, maxBytes: number): void {
    const port = this.#port;
    this.#listener = listener;
    // Node's port has both styles, and only this one wraps the data in an event as the others do.
    const on = ('addEventListener' in port ? port.addEventListener : port.on).bind(port);
    on('message', (event) => this.#receive((event as { data: unknown }).data, listener, maxBytes));
    on('close', () => listener.broken());
    // In a browser this is the only way to learn that the port's owner has closed it.
    const close = port.close.bind(port);
    Reflect.set(port, 'close', (...args: []) => {
      port.close = close;
      if (this.#hasSaidHello) port.postMessage(GOODBYE);
      close(...args);
      listener.broken();
    });
    port.start();
    if (wasClosed(port)) queueMicrotask(() => listener.broken());
  }

  async send(body: readonly Uint8Array[]): Promise<void> {
    const bytes = concatenate(body);
    // Text would put a second copy of a large reply on the heap.
    const data = this.#hasHeardHello && bytes.length > WINDOW_BYTES ? bytes : decoder.decode(bytes);
    this.#port.postMessage(this.#peerSendsObjects && typeof data === 'string' ? JSON.parse(data) : data);
    if (this.#fillsSentWindow(data)) this.#unacknowledged++;
    while (this.#hasHeardHello && this.#unacknowledged > 0)
      await new Promise<void>((resolve) => (this.#onAcknowledged = resolve));
  }

  readonly hold = (isHeld: boolean): void => {
    this.#isHeld = isHeld;
    // Nothing makes another client wait.
    if (!this.#hasHeardHello) this.#listener?.broken();
    this.#acknowledge();
  };

  close(): void {
    this.#port.close();
  }

  #receive(data: unknown, listener: ChannelListener, maxBytes: number): void {
    if (data === HELLO) {
      this.#hasHeardHello = true;
      this.#sayHello();
    } else if (data === ACK) {
      this.#unacknowledged--;
      this.#onAcknowledged?.();
    } else if (data === GOODBYE) {
      listener.broken();
    } else if (typeof data === 'string' || ArrayBuffer.isView(data)) {
      const body = data as string | Uint8Array;
      deliver(listener, body, maxBytes);
      if (this.#fillsReadWindow(body)) this.#owedAcks++;
      this.#acknowledge();
    } else {
      this.#peerSendsObjects = true;
      deliverObject(listener, data, maxBytes);
    }
  }

  #sayHello(): void {
    if (!this.#hasSaidHello) this.#port.postMessage(HELLO);
    this.#hasSaidHello = true;
  }

  #acknowledge(): void {
    for (; this.#owedAcks > 0 && this.#hasHeardHello && !this.#isHeld; this.#owedAcks--)
      this.#port.postMessage(ACK);
  }
}

function deliverObject(listener: ChannelListener, data: unknown, maxBytes: number): void {
  let text: string;
  try {
    text = JSON.stringify(data ?? null);
  } catch (error) {
    listener.malformed(`The message is not JSON data: ${messageOf(error)}`);
    return;
  }
  deliver(listener, text, maxBytes);
}
