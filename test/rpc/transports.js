// Both ends of a connection inside this process.
import { EventEmitter, once } from 'node:events';
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { openSession } from '../support/project.js';
import { described } from './described.js';

export function pipes() {
  const [up, down] = [new PassThrough(), new PassThrough()];
  return { server: { input: up, output: down }, client: described({ input: down, output: up }) };
}

export async function sockets() {
  const listener = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(listener, 'listening');
  const client = described(new WebSocket(`ws://127.0.0.1:${listener.address().port}`));
  const [server] = await once(listener, 'connection');
  onTestFinished(() => {
    server.terminate();
    client.terminate();
    listener.close();
  });
  return { server, client };
}

export function nodePorts() {
  const { port1: server, port2: client } = new MessageChannel();
  onTestFinished(() => server.close());
  return { server, client };
}

/** As Electron documents its MessagePortMain: an EventEmitter that queues until `start`, and hears only a remote close. */
function asMessagePortMain(port) {
  const main = new EventEmitter();
  let isClosedHere = false;
  port.on('close', () => isClosedHere || main.emit('close'));
  return Object.assign(main, {
    start: () => port.on('message', (data) => main.emit('message', { data, ports: [] })),
    postMessage: (message) => port.postMessage(message),
    close() {
      isClosedHere = true;
      port.close();
    },
  });
}

export function electronPorts() {
  const { server, client } = nodePorts();
  return { server: asMessagePortMain(server), client: asMessagePortMain(client) };
}

/** A session in which reading `slow.txt` never ends. */
export async function stalledSession(files) {
  const source = faultySource(memorySource({ 'slow.txt': 'slow', 'quick.txt': 'quick', ...files }));
  const slowRead = source.inject({ operation: 'read', path: 'slow.txt', hold: true });
  return { session: await openSession(source), source, slowRead };
}
