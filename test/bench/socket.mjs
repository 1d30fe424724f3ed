// What a consumer in another process pays: the rows of getChanges and readDocuments, over `serve --socket`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { connectProject } from 'prometeu-vfs/rpc';
import { changesRows } from './changes.mjs';
import { inTemporaryFolder, letFoldersAge } from './generate.mjs';
import { printTable } from './measure.mjs';
import { readRows } from './read-documents.mjs';
import { HEADINGS } from './rows.mjs';

const BIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

export async function compareOverSocket(root, rounds) {
  await letFoldersAge();
  await inTemporaryFolder(async (folder) => {
    const address =
      process.platform === 'win32' ? `\\\\.\\pipe\\${path.basename(folder)}` : path.join(folder, 'vfs.sock');
    const server = spawn(process.execPath, [BIN, 'serve', root, '--socket', address], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const owner = await connectProject({ input: server.stdout, output: server.stdin });
    try {
      const socket = connect(address);
      const vfs = await connectProject({ input: socket, output: socket });
      printTable(HEADINGS, [
        ...(await changesRows(root, rounds, { "refresh and getChanges('**') over a socket": vfs })),
        ...(await readRows(root, rounds, { 'readDocuments over a socket': vfs })),
      ]);
    } finally {
      await Promise.all([once(server, 'exit'), owner.close()]);
    }
  });
}
