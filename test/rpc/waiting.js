// What waiting.test.js and waiting.soak.js share.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { pipes, sockets, stalledSession } from './transports.js';

export const BIG = { big: 'x'.repeat(2 ** 20) };
export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });
export const codeOf = (call) =>
  call.then(
    () => 'answered',
    ({ code }) => code,
  );

/** The server's timeouts pass only when a test says so, however slow the machine is. */
export function stopTimeouts() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
}

/** A socket with nothing but the standard's members, as a browser or Deno has it. */
const standard = (socket) => ({
  get readyState() {
    return socket.readyState;
  },
  get bufferedAmount() {
    return socket.bufferedAmount;
  },
  addEventListener: (...args) => socket.addEventListener(...args),
  send: (text) => socket.send(text),
  close: () => socket.close(),
});

export async function standardSockets() {
  const { server, client } = await sockets();
  return { server: standard(server), client };
}

export async function serving(connect, files) {
  const stalled = await stalledSession(files);
  const { server, client } = await connect();
  const openDocument = vi.fn(stalled.session.openDocument);
  const served = serveProject({ ...stalled.session, openDocument }, server);
  const vfs = await connectProject(client);
  return { ...stalled, served, vfs, opens: openDocument.mock.calls, reader: client.input ?? client };
}

export function describeUnreadReplies(count) {
  describe.each([
    ['streams', pipes],
    ['a socket of ws', sockets],
    ['a standard WebSocket', standardSockets],
  ])(`behind ${count} unread replies over %s`, (_, connect) => {
    async function clogged() {
      const parts = await serving(connect, BIG);
      const abort = new AbortController();
      await parts.session.openDocument('big');
      parts.reader.pause();
      const open = () => codeOf(parts.vfs.openDocument('big', { signal: abort.signal }));
      const calls = Promise.all(Array.from({ length: count }, open));
      await until(() => parts.opens.length > 0);
      return { ...parts, calls, abort };
    }

    test('a cancellation stops its read, and cancelled calls never start', async () => {
      const { vfs, source, slowRead, abort, opens, reader } = await clogged();
      const slow = codeOf(vfs.checksum('slow.txt', { signal: abort.signal }));
      await slowRead.reached;
      abort.abort();
      expect(await slow).toBe('CANCELLED');
      await until(() => source.openFiles === 0);
      reader.resume();
      expect(await vfs.listDocuments()).toMatchObject([{ path: 'big' }]);
      expect(opens.length).toBeLessThan(200);
    });

    test('close ends the session, and then the conversation', async () => {
      const { vfs, session, served, calls, opens } = await clogged();
      stopTimeouts();
      void vfs.close();
      await until(async () => (await codeOf(session.getStatus())) === 'SESSION_CLOSED');
      let isServing = true;
      void served.then(() => (isServing = false));
      await until(() => (vi.advanceTimersByTime(5000), !isServing));
      expect(new Set(await calls)).toEqual(new Set(['SESSION_CLOSED']));
      expect(opens.length).toBeLessThan(200);
    });
  });
}
