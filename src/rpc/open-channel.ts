// Tells the kinds of connection apart.
import { invalidArgument } from '../api/errors.ts';
import type { Channel } from './channel.ts';
import type {
  Connection,
  MessageConnectionLike,
  MessagePortLike,
  StreamPair,
  WebSocketLike,
} from './connection.ts';
import { PortChannel } from './port-channel.ts';
import { streamChannel } from './stream-channel.ts';
import { webSocketChannel } from './websocket-channel.ts';

const has = (connection: unknown, ...names: string[]): boolean =>
  names.every((name) => name in Object(connection));

/** Whether the connection is the host's own, which needs no channel. */
export const isBorrowed = (connection: Connection): connection is MessageConnectionLike =>
  has(connection, 'sendRequest');

export function openChannel(connection: Connection, side: 'client' | 'server'): Channel {
  if (has(connection, 'input', 'output')) return streamChannel(connection as StreamPair);
  if (has(connection, 'send', 'addEventListener')) return webSocketChannel(connection as WebSocketLike);
  if (has(connection, 'postMessage', 'start', 'close'))
    return new PortChannel(connection as MessagePortLike, side);
  throw invalidArgument(
    'A connection must be { input, output } streams, a WebSocket, a MessagePort or a MessageConnection',
  );
}
