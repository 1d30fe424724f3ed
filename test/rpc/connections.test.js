// How conversations end, over each kind of connection.
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { expectCode, makeFolder } from '../support/project.js';
import { connectChild, runCommand } from './child.js';
import { framed, rawClient, request } from './raw-client.js';
import { electronPorts, nodePorts, pipes, sockets, stalledSession } from './transports.js';

const TRANSPORTS = [
  { name: 'streams', connect: pipes, cut: ({ output }) => output.destroy(new Error('cut')) },
  { name: 'a WebSocket', connect: sockets, cut: (socket) => socket.terminate() },
  { name: "Node's MessagePort", connect: nodePorts, cut: (port) => port.close() },
  { name: 'a MessagePortMain', connect: electronPorts, cut: (port) => port.close() },
];

test.each(TRANSPORTS)('over $name, cancelling a call stops its read on the server', async ({ connect }) => {
  const { session, source, slowRead } = await stalledSession();
  const { server, client } = await connect();
  const served = serveProject(session, server);
  const vfs = await connectProject(client);
  const abort = new AbortController();
  const slow = vfs.checksum('slow.txt', { signal: abort.signal });
  await slowRead.reached;
  expect((await vfs.readDocument('quick.txt')).document.text).toBe('quick');

  abort.abort();
  await expectCode(slow, 'CANCELLED');
  await vi.waitUntil(() => source.openFiles === 0, { timeout: 60_000 });
  await vfs.close();
  await served;
  await expectCode(session.getStatus(), 'SESSION_CLOSED');
});

test.each(TRANSPORTS)('losing $name ends its calls and leaves the session open', async ({ connect, cut }) => {
  const { session, source, slowRead } = await stalledSession();
  const { server, client } = await connect();
  const served = serveProject(session, server);
  const vfs = await connectProject(client);
  await vfs.openDocument('quick.txt');
  const slow = expectCode(vfs.checksum('slow.txt'), 'SESSION_CLOSED');
  await slowRead.reached;

  cut(server);
  await Promise.all([slow, served]);
  await vi.waitUntil(() => source.openFiles === 0, { timeout: 60_000 });
  expect(await session.listDocuments()).toMatchObject([{ path: 'quick.txt' }]);
});

test('a running request keeps its id, and $/cancelRequest answers it with -32800', async () => {
  const { session, slowRead } = await stalledSession();
  const { server, client } = pipes();
  void serveProject(session, server);
  const { exchange } = rawClient(client.input, client.output);
  client.output.write(framed(request(8, 'vfs/checksum', { path: 'slow.txt' })));
  await slowRead.reached;
  expect((await exchange(framed(request(8, 'vfs/list')))).error.message).toContain('still running');
  expect(await exchange(framed(request(undefined, '$/cancelRequest', { id: 8 })))).toMatchObject({
    id: 8,
    error: { code: -32800, data: { code: 'CANCELLED' } },
  });
});

test('the ids 1 and "1" are two requests', async () => {
  const { session, slowRead } = await stalledSession();
  const { server, client } = pipes();
  void serveProject(session, server);
  const { exchange } = rawClient(client.input, client.output);
  for (const id of [1, '1']) client.output.write(framed(request(id, 'vfs/checksum', { path: 'slow.txt' })));
  await slowRead.reached;
  for (const id of ['1', 1]) {
    const cancel = framed(request(undefined, '$/cancelRequest', { id }));
    expect(await exchange(cancel)).toMatchObject({ id, error: { code: -32800 } });
  }
});

test('a request that outlasts the end of the input is cancelled', async () => {
  const { session, slowRead } = await stalledSession();
  // As on a busy machine, every reply seems to take so long that the server lets the event loop turn.
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
  onTestFinished(() => clock.mockRestore());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const { server, client } = pipes();
  const served = serveProject(session, server);
  const { next } = rawClient(client.input, client.output);
  client.output.end(framed(request(1, 'vfs/checksum', { path: 'slow.txt' })));
  await Promise.all([slowRead.reached, once(server.input, 'close')]);
  vi.runOnlyPendingTimers();
  expect((await next()).error.data.code).toBe('CANCELLED');
  await served;
});

const messageConnections = () =>
  Object.values(pipes()).map(({ input, output }) => createMessageConnection(input, output));

test("a host's own connection carries the project beside other methods, and outlives it", async () => {
  const { session, source, slowRead } = await stalledSession();
  const [server, client] = messageConnections();
  const pings = [];
  server.onNotification('host/ping', () => pings.push('ping'));
  server.listen();
  const served = serveProject(session, server);
  const vfs = await connectProject(client);
  expect((await vfs.list()).total).toBe(2);
  expect(Buffer.from(await vfs.readBytes('quick.txt')).toString()).toBe('quick');
  await expect(vfs.stat('gone')).rejects.toMatchObject({ code: 'NOT_FOUND', path: 'gone' });

  const abort = new AbortController();
  const slow = expectCode(vfs.checksum('slow.txt', { signal: abort.signal }), 'CANCELLED');
  await slowRead.reached;
  abort.abort();
  await Promise.all([slow, vi.waitUntil(() => source.openFiles === 0, { timeout: 60_000 })]);
  await vfs.close();
  await served;
  await client.sendNotification('host/ping');
  await expect.poll(() => pings, { timeout: 60_000 }).toEqual(['ping']);
});

test("disposing of a host's connection ends its calls on both sides", async () => {
  const { session, slowRead } = await stalledSession();
  const [server, client] = messageConnections();
  const served = serveProject(session, server);
  const vfs = await connectProject(client);
  const slow = expectCode(vfs.checksum('slow.txt'), 'SESSION_CLOSED');
  await slowRead.reached;
  for (const end of [server, client]) end.dispose();
  await Promise.all([slow, served, expectCode(connectProject(client), 'SESSION_CLOSED')]);
});

test('a client whose server dies rejects its pending and later calls', async () => {
  const { child, vfs } = await connectChild(makeFolder());
  child.kill('SIGKILL');
  await Promise.all([vfs.getTree(), vfs.refresh()].map((call) => expectCode(call, 'SESSION_CLOSED')));
  await expect(vfs.list()).rejects.toThrow('the connection to its server ended');
  await vfs.close();
});

test('closing the client ends the server process', async () => {
  const { ended, vfs } = await connectChild(makeFolder());
  await vfs.close();
  expect(await ended).toEqual({ code: 0, stderr: '' });
});

test('connecting fails when the server exits, prints something else or is waited for no longer', async () => {
  const { child } = runCommand(['serve', `${makeFolder()}/missing`]);
  await expectCode(connectProject({ input: child.stdout, output: child.stdin }), 'SESSION_CLOSED');

  const { server, client } = pipes();
  server.output.write('Usage: something else\nand more\n');
  await expect(connectProject(client)).rejects.toThrow('broke the protocol');

  const abort = new AbortController();
  const unanswered = connectProject(pipes().client, { signal: abort.signal });
  abort.abort();
  await expectCode(unanswered, 'CANCELLED');
});

test('something that is no connection is refused by name', async () => {
  const { session } = await stalledSession();
  for (const wrong of [undefined, 'ws://127.0.0.1', {}, { input: new PassThrough() }]) {
    await expectCode(connectProject(wrong), 'INVALID_ARGUMENT');
    await expect(serveProject(session, wrong)).rejects.toThrow('{ input, output }');
  }
});
