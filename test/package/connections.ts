// Compiled against the built declarations, and never run.
import { connectProject, type Connection } from 'prometeu-vfs/rpc';
import type { MessageConnection } from 'vscode-jsonrpc';
import type { MessagePort as NodePort } from 'node:worker_threads';
import type { WebSocket as NodeSocket } from 'ws';
import './actors.js';
import './usage.js';

export const connectAll = (rpc: MessageConnection, inPage: WebSocket, inNode: NodeSocket) => {
  const connections: Connection[] = [rpc, inPage, inNode, { input: process.stdin, output: process.stdout }];
  return connections.map((connection) => connectProject(connection));
};

interface MessagePortMain extends NodeJS.EventEmitter {
  on(event: 'close', listener: () => void): this;
  on(event: 'message', listener: (event: { data: unknown; ports: MessagePortMain[] }) => void): this;
  postMessage(message: unknown, transfer?: MessagePortMain[]): void;
  start(): void;
  close(): void;
}

export const ports = (...all: [MessagePort, NodePort, MessagePortMain]): Connection[] => all;

// @ts-expect-error A URL is no connection.
void connectProject('ws://127.0.0.1');
