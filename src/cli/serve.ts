import { createWriteStream } from 'node:fs';
import type { Socket } from 'node:net';
import { addConsumer, type ProjectVfs } from '../index.ts';
import { serveOwner, serveProject } from '../rpc/server.ts';
import { listen } from './socket.ts';

async function serveConsumer(vfs: ProjectVfs, socket: Socket): Promise<void> {
  const consumer = addConsumer(vfs);
  await serveProject(consumer, { input: socket, output: socket });
  await consumer.close();
}

/**
 * Speaks JSON-RPC on standard input and output, until the input ends or the client closes the session. Meanwhile each
 * connection to `socketPath` is a consumer.
 */
export async function serve(vfs: ProjectVfs, socketPath: string | undefined): Promise<void> {
  if (socketPath !== undefined) await listen(socketPath, (socket) => void serveConsumer(vfs, socket));
  if (process.stdin.isTTY) {
    process.stderr.write(
      'Waiting for JSON-RPC messages with Content-Length headers. Ctrl+D ends the input.\n',
    );
  }
  // On Windows process.stdout blocks on a full pipe, and no cancellation would be seen until the client reads.
  const onThread =
    process.platform === 'win32' && !process.stdout.isTTY
      ? createWriteStream('', { fd: process.stdout.fd, autoClose: false })
      : undefined;
  await serveOwner(vfs, { input: process.stdin, output: onThread ?? process.stdout });
  // An orderly exit would wait for the thread, whose write nobody is reading.
  if (onThread && onThread.writableLength > 0 && !onThread.errored) process.kill(process.pid);
}
