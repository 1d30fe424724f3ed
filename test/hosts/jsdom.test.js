// @vitest-environment jsdom
// A host's component tests run with the globals of jsdom 25, whose AbortSignal has no `any`.
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { makeFolder, openSession } from '../support/project.js';
import { expectEveryCallToWork, FILES } from './every-call.js';

// This version of vitest keeps some of Node's classes, which other runners replace.
beforeAll(() => {
  for (const name of ['AbortController', 'AbortSignal', 'URL', 'Uint8Array', 'ArrayBuffer'])
    vi.stubGlobal(name, globalThis.jsdom.window[name]);
  expect(AbortSignal.any).toBeUndefined();
});
afterAll(() => vi.unstubAllGlobals());

test('every call works on a memory source with faults', async () => {
  const source = faultySource(memorySource(FILES), [{ path: 'src/main.pbs', delayMs: 1, times: 9 }]);
  await expectEveryCallToWork(await openSession(source));
});

test('every call works on the disk, over a port', async () => {
  const { port1: server, port2: client } = new MessageChannel();
  void serveProject(await openSession(makeFolder(FILES)), server);
  await expectEveryCallToWork(await connectProject(client));
});

test("a file: URL may be Node's or the window's", async () => {
  const root = makeFolder({ a: 'hop' });
  for (const toUrl of [pathToFileURL, (path) => new URL(pathToFileURL(path).href)]) {
    const vfs = await openSession(toUrl(root));
    expect((await vfs.stat(toUrl(`${root}/a`))).size).toBe(3);
  }
});
