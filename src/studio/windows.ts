// Each browser window is a consumer of its own, so none disturbs another's documents. The consumer outlives the
// window's connection for a while: after a reload the window gets its texts back, also of files that have since changed.
import { clearTimeout, setTimeout } from 'node:timers';
import type { WebSocket } from 'ws';
import type { ProjectVfs } from '../api/vfs.ts';
import { addConsumer } from '../index.ts';
import { serveProject } from '../rpc/index.ts';

/** Until then a closed window's documents count against the session's limits. */
const GRACE_MS = 30_000;

interface Window {
  readonly consumer: ProjectVfs;
  /** The end of the old connection may be noticed after the start of the new one. */
  connections: number;
  expiry?: NodeJS.Timeout;
}

export class Windows {
  readonly #vfs: ProjectVfs;
  readonly #graceMs: number;
  readonly #byId = new Map<string, Window>();

  constructor(vfs: ProjectVfs, graceMs = GRACE_MS) {
    this.#vfs = vfs;
    this.#graceMs = graceMs;
  }

  /** A client that names no window gets a consumer that ends with its connection. */
  async serve(socket: WebSocket, id: string | null): Promise<void> {
    if (id === null) {
      const consumer = addConsumer(this.#vfs);
      return serveProject(consumer, socket).finally(() => consumer.close());
    }
    const window = this.#byId.get(id) ?? { consumer: addConsumer(this.#vfs), connections: 0 };
    this.#byId.set(id, window);
    clearTimeout(window.expiry);
    window.connections++;
    // A client's `close` ends its connection only, or the next one would find a closed consumer.
    await serveProject({ ...window.consumer, close: () => Promise.resolve() }, socket);
    if (--window.connections > 0) return;
    window.expiry = setTimeout(() => {
      this.#byId.delete(id);
      void window.consumer.close();
    }, this.#graceMs).unref();
  }
}
