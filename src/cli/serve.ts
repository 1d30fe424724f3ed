import type { ProjectVfs } from '../api/vfs.ts';
import { serveProject } from '../rpc/index.ts';

/** Speaks JSON-RPC on standard input and output, until the input ends or the client closes the session. */
export async function serve(vfs: ProjectVfs): Promise<void> {
  if (process.stdin.isTTY) {
    process.stderr.write(
      'Waiting for JSON-RPC messages with Content-Length headers. Ctrl+D ends the input.\n',
    );
  }
  await serveProject(vfs, { input: process.stdin, output: process.stdout });
}
