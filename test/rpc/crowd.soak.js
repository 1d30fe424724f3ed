// Many socket clients that never read, beside the owner and a client that does, in a server with a 256 MB heap.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { connectProject } from '../../src/rpc/index.ts';
import { makeFolder } from '../support/project.js';
import { connectSocket, runCommand, socketPath } from './child.js';
import { framed, request } from './raw-client.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const MEDIUM = times(8, (index) => `medium/${index}`);
const HUGE_BYTES = 60 * 2 ** 20;
const FILES = {
  small: 'a line\n'.repeat(18_000),
  huge: Buffer.alloc(HUGE_BYTES, 'a line\n'),
  ...Object.fromEntries(MEDIUM.map((path) => [path, `${'a line '.repeat(20)}\n`.repeat(7000)])),
  ...Object.fromEntries(times(3000, (index) => [`many/${'long name '.repeat(20)}${index}`, ''])),
};

async function serving() {
  const address = socketPath();
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=256' };
  const { child } = runCommand(['serve', makeFolder(FILES), '--socket', address], { env });
  const owner = await connectProject({ input: child.stdout, output: child.stdin });
  await owner.measure();
  async function ask(method, params, calls) {
    const socket = connect({ path: address }).on('error', () => {});
    onTestFinished(() => socket.destroy());
    await once(socket.pause(), 'connect');
    // The system keeps only so many connections waiting to be accepted.
    await owner.getStatus();
    socket.write(Buffer.concat(times(calls, (id) => framed(request(id, `vfs/${method}`, params)))));
    return socket;
  }
  return { owner, address, ask };
}

test.each([
  [990, 'readDocument', { path: 'small' }, 1000],
  [990, 'readBytes', { path: MEDIUM[0] }, 8],
  [990, 'getTree', {}, 8],
  [400, 'readDocuments', { paths: times(250, (index) => `${'gone'.repeat(900)}${index}`) }, 1],
  [100, 'readDocuments', { paths: MEDIUM }, 4],
  [100, 'searchText', { query: 'a line', path: 'medium', limit: 1e6 }, 4],
  [12, 'readDocument', { path: 'huge' }, 4],
  [12, 'readDocuments', { paths: ['huge'] }, 4],
])(
  '%i clients ask for %s and never read (%#)',
  { timeout: 300_000 },
  async (clients, method, params, calls) => {
    const { owner, address, ask } = await serving();
    const { vfs: reader } = await connectSocket(address);
    for (let count = 0; count < clients; count++) await ask(method, params, calls);
    // The reader's turn comes after one of each of the others.
    for (const vfs of [owner, reader, reader, owner]) {
      expect((await vfs.readDocument('small')).document.text).toBe(FILES.small);
      expect((await vfs.readDocuments(MEDIUM)).results[0].status).toBe('opened');
      expect((await vfs.readBytes(MEDIUM[0])).length).toBe(FILES[MEDIUM[0]].length);
      expect((await vfs.getTree()).root.children).toHaveLength(4);
      expect((await vfs.searchText('line', { path: 'small' })).truncated).toBe(true);
    }
  },
);

/** Reads to the end of the first reply or of the connection, and gives how many bytes of that reply are missing. */
async function missingBytes(socket, isSlow = () => false) {
  let missing;
  try {
    for await (const chunk of socket) {
      const [header, length] = missing ? [] : /^Content-Length: (\d+)\r\n\r\n/.exec(chunk.toString('latin1'));
      missing = (missing ?? header.length + Number(length)) - chunk.length;
      if (missing <= 0) return 0;
      if (isSlow()) await setTimeout(50);
    }
  } catch (error) {
    if (error.code !== 'ECONNRESET') throw error;
  }
  return missing;
}

test(
  'a slow reader gets a huge reply while those who do not read are cut off',
  { timeout: 300_000 },
  async () => {
    const { address, ask } = await serving();
    const askHuge = async () => {
      const socket = await ask('readBytes', { path: 'huge' }, 1);
      await once(socket, 'readable');
      return socket;
    };
    let isSlow = true;
    const slow = missingBytes(await askHuge(), () => isSlow);
    const deaf = [];
    for (let count = 0; count < 6; count++) deaf.push(await askHuge());
    expect((await (await connectSocket(address)).vfs.readBytes('huge')).length).toBe(HUGE_BYTES);
    isSlow = false;
    expect(await slow).toBe(0);
    // Three replies of 80 MiB fill the room, so no more than that were kept.
    const missing = await Promise.all(deaf.map((socket) => missingBytes(socket)));
    expect(missing.filter((bytes) => bytes > 0).length).toBeGreaterThanOrEqual(4);
  },
);

test('a client that fills the room alone and pauses is not cut off', { timeout: 300_000 }, async () => {
  const { address } = await serving();
  const { socket, vfs } = await connectSocket(address);
  socket.pause();
  const stats = Promise.all(times(20_000, async () => (await vfs.stat('huge')).size));
  await setTimeout(5000);
  socket.resume();
  expect(new Set(await stats)).toEqual(new Set([HUGE_BYTES]));
});
