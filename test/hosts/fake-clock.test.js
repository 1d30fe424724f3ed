// A host's unit tests stop the clock.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { nodePorts } from '../rpc/transports.js';
import { expectCode, openSession } from '../support/project.js';
import { expectEveryCallToWork, FILES } from './every-call.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test('every call on a memory source settles', async () => {
  await expectEveryCallToWork(await openSession(memorySource(FILES)));
});

test('every call settles over a port too', async () => {
  const { server, client } = nodePorts();
  void serveProject(await openSession(memorySource(FILES)), server);
  await expectEveryCallToWork(await connectProject(client));
});

test("faultySource's delay lasts as long as the fake clock says", async () => {
  const source = faultySource(memorySource({ a: 'hop' }));
  const slow = source.inject({ operation: 'open', path: 'a', delayMs: 20_000 });
  const opening = (await openSession(source)).openDocument('a');
  await slow.reached;
  await vi.advanceTimersByTimeAsync(19_999);
  expect(await Promise.race([opening, 'waiting'])).toBe('waiting');
  await vi.advanceTimersByTimeAsync(1);
  expect((await opening).document.text).toBe('hop');
});

test('a delay that is cancelled leaves no timer', async () => {
  const abort = new AbortController();
  const asking = faultySource(memorySource(), [{ delayMs: 1000 }]).stat('', abort.signal);
  expect(vi.getTimerCount()).toBe(1);
  abort.abort();
  await expectCode(asking, 'CANCELLED');
  expect(vi.getTimerCount()).toBe(0);
});

test('maxWaitMs follows the fake clock', async () => {
  const source = faultySource(memorySource({ a: 'hop' }));
  const hung = source.inject({ operation: 'open', path: 'a', hold: true });
  const failing = expectCode((await openSession(source)).readDocument('a'), 'IO_ERROR');
  await hung.reached;
  await vi.advanceTimersByTimeAsync(60_000);
  await failing;
});
