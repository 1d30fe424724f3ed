// Servers that start together on one path.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { connectProject } from '../../src/rpc/index.ts';
import { makeFolder } from '../support/project.js';
import { connectSocket, runCommand } from './child.js';

/** Holds each server just before it first listens or connects, until all have come so far. */
const STARTING_LINE = `
  const fs = require('node:fs');
  const { Server, Socket } = require('node:net');
  const { LINE, SERVERS } = process.env;
  for (const [owner, name] of [[Server.prototype, 'listen'], [Socket.prototype, 'connect']]) {
    const real = owner[name];
    owner[name] = function (...args) {
      fs.writeFileSync(LINE + '/' + process.pid, '');
      while (fs.readdirSync(LINE).length < SERVERS) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      return real.apply(this, args);
    };
  }`;

export const preloading = (code, env) => ({
  env: { ...process.env, ...env, NODE_OPTIONS: `--require "${makeFolder({ 'a.cjs': code })}/a.cjs"` },
});

/** The winner of each round is killed, so the next starts over a dead socket. */
export async function race({ rounds, servers }) {
  const address = `${makeFolder()}/s`;
  for (let round = 1; round <= rounds; round++) {
    const options = preloading(STARTING_LINE, { LINE: makeFolder(), SERVERS: servers });
    const all = await Promise.all(
      Array.from({ length: servers }, async () => {
        const server = runCommand(['serve', makeFolder(), '--socket', address], options);
        const connecting = connectProject({ input: server.child.stdout, output: server.child.stdin });
        return { ...server, vfs: await connecting.catch(() => undefined) };
      }),
    );
    const winners = all.filter(({ vfs }) => vfs);
    expect(winners).toHaveLength(1);
    for (const { ended } of all.filter(({ vfs }) => !vfs))
      expect(await ended).toEqual({
        code: 1,
        stderr: expect.stringContaining('another server is listening'),
      });
    const [{ vfs, child, ended }] = winners;
    expect((await (await connectSocket(address)).vfs.getProject()).root).toBe((await vfs.getProject()).root);
    child.kill(round < rounds ? 'SIGKILL' : 'SIGTERM');
    await ended;
  }
  expect(fs.readdirSync(path.dirname(address))).toEqual([]);
}
