// What is special to a MessagePort. test/rpc/connections.test.js has what it shares with other connections.
import { once } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { createMessageConnection, PortMessageReader, PortMessageWriter } from 'vscode-jsonrpc/node';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { expectCode } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { request } from './raw-client.js';
import { electronPorts, nodePorts, stalledSession } from './transports.js';

describe.each([
  ["Node's port", nodePorts],
  ['a MessagePortMain', electronPorts],
])('over %s', (_, connect) => {
  test('replies larger than the window arrive whole, and so do names that are not UTF-8', async () => {
    const text = 'Olá 🚀\n'.repeat(300_000);
    const { session } = await stalledSession({ 'o\udcff': text });
    const { server, client } = connect();
    const connecting = connectProject(client);
    void serveProject(session, server);
    const vfs = await connecting;
    const [{ document }, bytes] = await Promise.all([vfs.readDocument('o\udcff'), vfs.readBytes('o\udcff')]);
    expect([document.path, document.text === text, Buffer.from(text).equals(bytes)]).toEqual([
      'o\udcff',
      true,
      true,
    ]);
  });

  test("closing the client's port settles both ends", async () => {
    const { session, slowRead } = await stalledSession();
    const { server, client } = connect();
    const served = serveProject(session, server);
    const slow = expectCode((await connectProject(client)).checksum('slow.txt'), 'SESSION_CLOSED');
    await slowRead.reached;
    client.close();
    await Promise.all([slow, served]);
    expect((await session.list()).total).toBe(2);
  });
});

test('a port that was closed earlier is noticed', async () => {
  const { server, client } = nodePorts();
  server.close();
  await Promise.all([once(server, 'close'), once(client, 'close')]);
  await expectCode(connectProject(client), 'SESSION_CLOSED');
  await serveProject((await stalledSession()).session, server);
});

test('a client that has stopped reading is sent one window, and the rest when it reads', async () => {
  const { session } = await stalledSession({ big: 'x'.repeat(2 ** 20) });
  const [near, far] = [nodePorts(), nodePorts()];
  const unread = [];
  let isReading = true;
  far.server.on('message', (data) => near.client.postMessage(data));
  near.client.on('message', (data) => (isReading ? far.server.postMessage(data) : unread.push(data)));
  const readBytes = vi.fn(session.readBytes);
  void serveProject({ ...session, readBytes }, near.server);
  const vfs = await connectProject(far.client);

  isReading = false;
  const calls = Promise.all(Array.from({ length: 40 }, async () => (await vfs.readBytes('big')).length));
  const read = () => readBytes.mock.settledResults.filter(({ type }) => type === 'fulfilled').length;
  await vi.waitUntil(() => read() === 16 && unread.length > 0, { timeout: 60_000 });
  await session.checksum('big');
  expect([readBytes.mock.calls.length, unread.length]).toEqual([16, 1]);
  isReading = true;
  far.server.postMessage(unread.pop());
  expect(new Set(await calls)).toEqual(new Set([2 ** 20]));
});

soakTest('more calls than may wait in the server wait in the client', async () => {
  const { session } = await stalledSession();
  const { server, client } = nodePorts();
  let release;
  const answer = new Promise((resolve) => (release = resolve));
  void serveProject({ ...session, checksum: () => answer }, server);
  const vfs = await connectProject(client);
  let received = 0;
  server.on('message', () => received++);
  const calls = Promise.all(Array.from({ length: 20_000 }, () => vfs.checksum('quick.txt')));
  await vi.waitUntil(() => received > 16_100, { timeout: 60_000 });
  expect(received).toBeLessThan(18_000);
  release('sum');
  expect(new Set(await calls)).toEqual(new Set(['sum']));
});

test('another client gets replies alone, as text or as the objects of vscode-jsonrpc', async () => {
  const { session } = await stalledSession({ big: 'x'.repeat(2 ** 21) });
  const [plain, library] = [nodePorts(), nodePorts()];
  for (const { server } of [plain, library]) void serveProject(session, server);
  const exchange = async (data) => (plain.client.postMessage(data), (await once(plain.client, 'message'))[0]);
  for (const id of [1, 2])
    expect(JSON.parse(await exchange(request(id, 'vfs/readDocument', { path: 'big' }))).id).toBe(id);
  expect((await exchange({ id: 1n })).error.message).toContain('not JSON data');

  const rpc = createMessageConnection(
    new PortMessageReader(library.client),
    new PortMessageWriter(library.client),
  );
  rpc.listen();
  expect((await rpc.sendRequest('vfs/stat', { path: 'big' })).size).toBe(2 ** 21);
  rpc.dispose();
});
