// The page's only way to the project: the RPC client, over a WebSocket that may have to be opened again.
import { sessionClosed } from '../../api/errors.ts';
import { callWithParams, createVfs } from '../../api/methods.ts';
import { connectProject, type ProjectVfs } from '../../rpc/index.ts';

/** The page's own query holds the token. */
export const socketUrl = (path: string): string => `ws://${location.host}${path}${location.search}`;

export interface ServerLink {
  /** The same object across connections. Between them its calls reject with `SESSION_CLOSED`. */
  readonly vfs: ProjectVfs;
  connect(signal: AbortSignal): Promise<void>;
  /** Resolves when the latest connection ends. */
  lost(): Promise<void>;
}

export function createServerLink(): ServerLink {
  let client: ProjectVfs | undefined;
  let lost = Promise.resolve();
  return {
    vfs: createVfs((method, params, signal) =>
      client ? callWithParams(client, method, params, signal) : Promise.reject(sessionClosed()),
    ),
    async connect(signal) {
      const socket = new WebSocket(socketUrl('/rpc'));
      lost = new Promise((resolve) => socket.addEventListener('close', () => resolve()));
      client = await connectProject(socket, { signal });
    },
    lost: () => lost,
  };
}
