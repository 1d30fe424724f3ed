// The real command, as a child process that ends with its test.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { connectProject } from '../../src/rpc/index.ts';
import { makeFolder } from '../support/project.js';
import { described } from './described.js';

const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

/** `ended` resolves with the exit code and all of standard error. */
export function runCommand(args, options) {
  const child = spawn(process.execPath, [MAIN, ...args], options);
  if (args[0] === 'serve') described({ input: child.stdout, output: child.stdin });
  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, stderr }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
  return { child, ended, stderr: () => stderr };
}

export async function connectChild(root, ...flags) {
  const { child, ended } = runCommand(['serve', root, ...flags]);
  return { child, ended, vfs: await connectProject({ input: child.stdout, output: child.stdin }) };
}

/** A new address for `serve --socket`. */
export const socketPath = () =>
  process.platform === 'win32' ? `\\\\.\\pipe\\${randomUUID()}` : `${makeFolder()}.sock`;

export async function connectSocket(path) {
  const socket = connect({ path });
  onTestFinished(() => socket.destroy());
  return { socket, vfs: await connectProject(described({ input: socket, output: socket })) };
}
