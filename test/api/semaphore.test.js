import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CallOrder } from '../../src/api/call-order.ts';
import { KeyedSemaphore, Semaphore } from '../../src/api/semaphore.ts';
import { expectCode } from '../support/project.js';

test('weights are admitted oldest first, and one above the capacity alone', async () => {
  const semaphore = new Semaphore(10);
  const holders = new Map();
  for (const [name, weight] of Object.entries({ a: 6, b: 4, huge: 50, c: 1 }))
    void semaphore.acquire(undefined, weight).then((release) => holders.set(name, release));
  async function after(...names) {
    for (const name of names) holders.get(name)();
    await setImmediate();
    return [...holders.keys()].join();
  }
  expect(await after()).toBe('a,b');
  expect(await after('a', 'a')).toBe('a,b');
  expect(semaphore.tryAcquire()).toBeUndefined();
  expect(await after('b')).toBe('a,b,huge');
  expect(await after('huge')).toBe('a,b,huge,c');
});

test('a cancelled waiter makes way for those behind it', async () => {
  const semaphore = new Semaphore(2);
  semaphore.tryAcquire();
  const caller = new AbortController();
  const [heavy, light] = [semaphore.acquire(caller.signal, 2), semaphore.acquire(undefined)];
  caller.abort();
  await expectCode(heavy, 'CANCELLED');
  (await light)();
  await expectCode(semaphore.acquire(caller.signal), 'CANCELLED');
  expect(semaphore.tryAcquire()).toBeTypeOf('function');
});

test('keys do not wait for each other, and a failure frees its place', async () => {
  const keyed = new KeyedSemaphore(1);
  const started = [];
  let fail;
  const first = keyed.run('a', undefined, () => new Promise((_, reject) => (fail = reject)));
  const second = keyed.run('a', undefined, async () => started.push('a'));
  await keyed.run('b', undefined, async () => started.push('b'));
  fail(new Error('no'));
  await Promise.all([expect(first).rejects.toThrow('no'), second]);
  expect(started).toEqual(['b', 'a']);
});

test('a call passes one that is slow to start only if its key differs, and only after the timeout', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const order = new CallOrder(1000);
  const started = [];
  const slow = order.enter('a');
  order.enter('a').leave();
  for (const key of ['b', 'a']) {
    const { ready, leave } = order.enter(key);
    void ready.then(() => started.push(key)).then(leave);
  }
  await vi.advanceTimersByTimeAsync(999);
  expect([started, order.isClear('c'), order.isClear('c', true)]).toEqual([[], false, true]);
  await vi.advanceTimersByTimeAsync(1);
  expect(started).toEqual(['b']);
  slow.leave();
  await vi.advanceTimersByTimeAsync(0);
  expect([started, order.isClear('a')]).toEqual([['b', 'a'], true]);
});
