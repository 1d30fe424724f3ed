// Studio's HTTP server: the page, and the WebSocket over which the page reaches the project.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { messageOf } from '../api/errors.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { MAX_REQUEST_BYTES } from '../rpc/protocol.ts';
import type { ActorLog } from './actor-log.ts';
import { admit, createSecret, queryOf } from './guard.ts';
import type { InspectionRelay } from './inspection-relay.ts';
import { createSite, textResource, type Resource, type Route } from './site.ts';
import { Windows } from './windows.ts';

const LOOPBACK = '127.0.0.1';

/** Tried first, because a browser keeps the chosen theme for one port only. */
const USUAL_PORT = 4780;

const LISTEN_FAILURES: Partial<Record<string, string>> = {
  EADDRINUSE: 'it is in use',
  EACCES: 'permission denied',
  ERR_SOCKET_BAD_PORT: 'ports go up to 65535',
};

interface StudioOptions {
  /** As scripts/build-page.mjs bundles them. */
  pages: Readonly<Record<string, string>>;
  port?: number;
  /** How long a window's documents outlive its connection. */
  graceMs?: number;
  relay?: InspectionRelay;
  actorLog?: ActorLog;
}

interface StudioServer {
  url: string;
  inspectorUrl: string | undefined;
  close(): Promise<void>;
}

async function listen(server: http.Server, port: number | undefined): Promise<AddressInfo> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
    return server.address() as AddressInfo;
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const why = LISTEN_FAILURES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new Error(`Cannot listen on port ${port}: ${why}. Choose another with --port, or 0 for any.`, {
      cause,
    });
  }
}

function answer(
  request: http.IncomingMessage,
  token: string,
  site: Map<string, Route>,
): [status: number, Resource] {
  const admission = admit(request, token);
  if ('refusal' in admission) return [403, textResource(admission.refusal)];
  const route = site.get(admission.path);
  if (!route) return [404, textResource('Studio has no such page.')];
  if (request.method === 'GET' || request.method === 'HEAD') return [200, route(admission.host)];
  const { headers, body } = textResource('Studio is read-only.');
  return [405, { headers: { ...headers, Allow: 'GET, HEAD' }, body }];
}

function refuseUpgrade(socket: Duplex, status: number, reason: string): void {
  socket.on('error', () => socket.destroy());
  const head = `HTTP/1.1 ${status} ${http.STATUS_CODES[status] ?? ''}\r\nConnection: close`;
  socket.end(`${head}\r\nContent-Length: ${Buffer.byteLength(reason)}\r\n\r\n${reason}`, () =>
    socket.destroy(),
  );
}

export async function startStudioServer(
  vfs: ProjectVfs,
  { pages, port, graceMs, relay, actorLog }: StudioOptions,
): Promise<StudioServer> {
  const token = createSecret();
  const { root } = await vfs.getProject();
  const site = createSite(pages, token, root, {
    inspect: relay !== undefined,
    actors: actorLog !== undefined,
  });

  const windows = new Windows(vfs, graceMs);
  const services = new Map<string, (socket: WebSocket, request: http.IncomingMessage) => void>();
  services.set('/rpc', (socket, request) => void windows.serve(socket, queryOf(request).get('window')));
  if (relay) services.set('/inspection', (socket) => relay.addViewer(socket));
  if (actorLog) services.set('/actors', (socket) => actorLog.addViewer(socket));

  // Up to this size a message over the limit gets an error reply; beyond it, `ws` hangs up rather than buffer it.
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 8 * MAX_REQUEST_BYTES });
  const server = http.createServer((request, response) => {
    const [status, { headers, body }] = answer(request, token, site);
    response.writeHead(status, headers).end(body);
  });
  server.on('upgrade', (request, socket, head) => {
    const admission = admit(request, token);
    const service = 'path' in admission && services.get(admission.path);
    if (service) sockets.handleUpgrade(request, socket, head, service);
    else if ('refusal' in admission) refuseUpgrade(socket, 403, admission.refusal);
    else refuseUpgrade(socket, 404, 'Studio has no such socket.');
  });

  const bound = await listen(server, port);
  const origin = `http://${bound.address}:${bound.port}`;
  return {
    url: `${origin}/?token=${token}`,
    inspectorUrl: relay && `${origin}/inspector?token=${token}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}
