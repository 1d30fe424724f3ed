// What a server does with calls that it cannot start, or whose replies nobody reads.
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { nextTurn } from '../../src/scheduling/next-turn.ts';
import { soakTest } from '../support/soak.js';
import { framed, rawClient, request } from './raw-client.js';
import { pipes, stalledSession } from './transports.js';
import {
  BIG,
  codeOf,
  describeUnreadReplies,
  serving,
  standardSockets,
  stopTimeouts,
  until,
} from './waiting.js';

describeUnreadReplies(1000);

test('calls about documents take effect in the order they were sent', async () => {
  stopTimeouts();
  const names = Array.from({ length: 150 }, (_, index) => `f${index}`);
  const files = Object.fromEntries(names.map((name, index) => [name, 'x'.repeat(index % 2 ? 1 : 2 ** 18)]));
  const { vfs } = await serving(pipes, files);
  await Promise.all(
    [...names.map((name) => vfs.openDocument(name)), codeOf(vfs.closeDocument('f149'))].map(codeOf),
  );
  const [, open] = await Promise.all([vfs.closeDocument('f0'), vfs.listDocuments()]);
  expect(open.map(({ path }) => path)).toEqual(names.slice(1, -1));
});

test('a file that never answers holds up no other, and a full queue no other method', async () => {
  const { vfs, source } = await serving(pipes, { 'dead.txt': '' });
  const deadStat = source.inject({ operation: 'stat', path: 'dead.txt', hold: true });
  source.inject({ operation: 'open', path: 'dead.txt', hold: true });
  const stuck = [
    vfs.openDocument('dead.txt'),
    vfs.readDocument('dead.txt'),
    ...Array.from({ length: 200 }, () => vfs.searchText('slow')),
  ].map(codeOf);
  await deadStat.reached;
  expect((await vfs.openDocument('quick.txt')).status).toBe('opened');
  expect(await vfs.getStatus()).toMatchObject({ openDocuments: 1 });
  await vfs.close();
  expect(new Set(await Promise.all(stuck))).toEqual(new Set(['SESSION_CLOSED']));
});

test('an open document is served when its disk has stopped answering', async () => {
  const { vfs, source } = await serving(pipes);
  await vfs.openDocument('quick.txt');
  source.inject({ operation: 'stat', path: 'quick.txt', hold: true });
  // A read that is alone would make no stat.
  void codeOf(vfs.readBytes('slow.txt'));
  // The session itself gives the stat up after 30 seconds, which is too late.
  const signal = AbortSignal.timeout(20_000);
  expect((await vfs.readDocument('quick.txt', { signal })).document.text).toBe('quick');
});

test('a lone read costs no stat, and still counts once a large one joins it', async () => {
  stopTimeouts();
  const { session, source } = await stalledSession({
    a: new Uint8Array(2 ** 24),
    b: new Uint8Array(2 ** 20),
  });
  const [stat, readBytes] = [vi.fn(session.stat), vi.fn(session.readBytes)];
  const { server, client } = pipes();
  void serveProject({ ...session, stat, readBytes }, server);
  const vfs = await connectProject(client);
  const read = source.inject({ operation: 'read', path: 'a', hold: true });
  const first = vfs.readBytes('a');
  await read.reached;
  expect(stat).not.toHaveBeenCalled();

  const second = vfs.readBytes('b');
  // Unlike vi.waitUntil, this leaves the clock where it is.
  while (stat.mock.settledResults.filter(({ type }) => type === 'fulfilled').length < 2) await nextTurn();
  await vfs.getStatus();
  expect(readBytes).toHaveBeenCalledOnce();
  read.release();
  expect([(await first).length, (await second).length]).toEqual([2 ** 24, 2 ** 20]);
});

soakTest('a server stops reading from a client that sends bad messages and reads nothing', async () => {
  const { session } = await stalledSession();
  const { server, client } = pipes();
  void serveProject(session, server);
  const thousand = Buffer.concat(Array(1000).fill(framed('?')));
  for (let count = 0; count < 30; count++) client.output.write(thousand);
  await until(() => server.input.isPaused());
  const { next } = rawClient(client.input, client.output);
  const codes = new Set();
  for (let count = 0; count < 30_000; count++) codes.add((await next()).error.code);
  expect([...codes]).toEqual([-32700]);
});

soakTest('a socket that cannot be paused is closed when too much waits', async () => {
  const { vfs, served } = await serving(standardSockets);
  const calls = Array.from({ length: 20_000 }, () => codeOf(vfs.checksum('slow.txt')));
  await served;
  expect((await Promise.all(calls)).at(-1)).toBe('SESSION_CLOSED');
});

test('a slow pipeline gets every reply, however long after the end of its input', async () => {
  const { session } = await stalledSession(BIG);
  stopTimeouts();
  const { server, client } = pipes();
  const served = serveProject(session, server);
  const asked = Array.from({ length: 40 }, (_, id) => framed(request(id, 'vfs/readBytes', { path: 'big' })));
  client.output.end(Buffer.concat(asked));
  await once(client.input, 'readable');
  await vi.advanceTimersByTimeAsync(10_000);
  const { next } = rawClient(client.input, client.output);
  for (const id of asked.keys()) expect(await next(), String(id)).toHaveProperty('result');
  await served;
});
