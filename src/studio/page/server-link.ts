// The page's only way to the project: the RPC client, over a WebSocket that may have to be opened again.
import { sessionClosed } from '../../api/errors.ts';
import { callWithParams, createVfs, type MethodName, type Result } from '../../api/methods.ts';
import { connectProject, type ProjectVfs } from '../../rpc/index.ts';

/** The page's own query holds the token. */
export const socketUrl = (path: string): string => `ws://${location.host}${path}${location.search}`;

export interface ServerLink {
  /** The same object across connections. Calls wait for one being made, else reject with `SESSION_CLOSED`. */
  readonly vfs: ProjectVfs;
  connect(signal: AbortSignal): Promise<void>;
  /** Resolves when the latest connection ends. */
  lost(): Promise<void>;
}

/** The server keeps the documents of each window under its id. */
export function createServerLink(windowId: string): ServerLink {
  let client: Promise<ProjectVfs> | undefined;
  let lost = Promise.resolve();
  return {
    vfs: createVfs(
      <M extends MethodName>(method: M, params: unknown, signal?: AbortSignal): Promise<Result<M>> =>
        client
          ? client.then((vfs) => callWithParams(vfs, method, params, signal))
          : Promise.reject(sessionClosed()),
    ),
    async connect(signal) {
      const socket = new WebSocket(`${socketUrl('/rpc')}&window=${windowId}`);
      lost = new Promise((resolve) => socket.addEventListener('close', () => resolve()));
      client = connectProject(socket, { signal }).catch(() => Promise.reject(sessionClosed()));
      await client;
    },
    lost: () => lost,
  };
}
