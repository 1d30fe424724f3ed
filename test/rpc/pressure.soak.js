// Clients that ask for far more than the server's heap holds, at once, and that read late or never.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { connectProject } from '../../src/rpc/index.ts';
import { makeFolder } from '../support/project.js';
import { described } from './described.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

async function connect(transport, files, heapMb) {
  const child = fork(new URL('capped-server.js', import.meta.url), [makeFolder(files), transport], {
    execArgv: [`--max-old-space-size=${heapMb}`],
    stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill('SIGKILL'), exited));
  const connection =
    transport === 'streams'
      ? { input: child.stdout, output: child.stdin }
      : new WebSocket(`ws://127.0.0.1:${(await once(child, 'message'))[0]}`, { maxPayload: 0 });
  const socket = connection.input ? undefined : (await once(connection, 'upgrade'))[0].socket;
  const vfs = await connectProject(described(connection));
  const reader = connection.input ?? connection;
  return {
    vfs,
    onceReplying: () => once(connection.input ?? socket, 'data'),
    /** Makes the calls, and reads nothing until the server has done all that it will do. */
    async readLate(count, call) {
      reader.pause();
      const replies = Promise.all(times(count, call));
      child.send('say when you rest');
      await Promise.race([replies, once(child, 'message')]);
      reader.resume();
      return new Set(await replies);
    },
    async peakMb() {
      const [[megabytes]] = await Promise.all([once(child, 'message'), vfs.close()]);
      return megabytes;
    },
  };
}

const textLength = ({ document }) => document.text.length;

describe.each(['streams', 'a WebSocket'])('over %s', { timeout: 300_000 }, (transport) => {
  test('a thousand opens of a megabyte each', async () => {
    const { vfs, readLate, peakMb } = await connect(transport, { a: 'line\n'.repeat(200_000) }, 96);
    expect(await readLate(1000, () => vfs.openDocument('a').then(textLength))).toEqual(new Set([1e6]));
    expect(await peakMb()).toBeLessThan(400);
  });

  test('files of the largest size, as text and as bytes', async () => {
    const size = 64 * 2 ** 20;
    const { vfs, readLate, peakMb } = await connect(transport, { a: Buffer.alloc(size, 'a "line"\n') }, 256);
    const read = (index) =>
      index % 2 ? vfs.readBytes('a').then(({ length }) => length) : vfs.readDocument('a').then(textLength);
    expect(await readLate(6, read)).toEqual(new Set([size]));
    expect(await peakMb()).toBeLessThan(900);
  });

  test('twenty batches of the largest size', async () => {
    const { vfs, readLate, peakMb } = await connect(transport, { a: Buffer.alloc(2 ** 21, 'a line\n') }, 128);
    const read = async () => (await vfs.readDocuments(times(100, () => 'a'))).results.length;
    expect(await readLate(20, read)).toEqual(new Set([8]));
    expect(await peakMb()).toBeLessThan(500);
  });

  test('a thousand replies about the whole tree', async () => {
    const files = new Map(times(1000, (index) => [`${'long name '.repeat(8)}${index}`, 'hop']));
    const { vfs, readLate, peakMb } = await connect(transport, files, 64);
    const calls = [
      () => vfs.getTree().then(({ root }) => root.children),
      () => vfs.list().then(({ entries }) => entries),
      () => vfs.findFiles('*').then(({ paths }) => paths),
      () => vfs.matchPaths('', { limit: 1000 }).then(({ matches }) => matches),
    ];
    expect(await readLate(1000, async (index) => (await calls[index % 4]()).length)).toEqual(new Set([1000]));
    expect(await peakMb()).toBeLessThan(400);
  });

  test('more bytes of requests than may wait', async () => {
    const { vfs, onceReplying, readLate, peakMb } = await connect(
      transport,
      { big: 'x'.repeat(2 ** 24) },
      128,
    );
    const path = 'x'.repeat(900_000);
    // The first reply fills the pipe, so that the other requests pile up.
    const first = vfs.readBytes('big');
    await onceReplying();
    const codes = await readLate(250, () => vfs.measure(path).catch(({ code }) => code));
    expect([(await first).length, codes]).toEqual([2 ** 24, new Set(['INVALID_PATH'])]);
    expect(await peakMb()).toBeLessThan(400);
  });
});
