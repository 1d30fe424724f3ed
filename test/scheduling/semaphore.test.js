import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CallOrder } from '../../src/scheduling/call-order.ts';
import { KeyedSemaphore, Semaphore } from '../../src/scheduling/semaphore.ts';
import { expectCode } from '../support/project.js';

const owner = { party: 'owner' };

/** The parties of `waiters` in the order in which one place serves them. */
async function servingOrder(waiters) {
  const semaphore = new Semaphore({ capacity: 1 });
  const release = semaphore.tryAcquire(owner);
  const served = [];
  const all = waiters.map((party) => semaphore.run({ party }, async () => served.push(party)));
  release();
  await Promise.all(all);
  return served;
}

test('consumers take turns, and the owner has every second turn however many they are', async () => {
  const [a, b, c] = ['consumer:a', 'consumer:b', 'consumer:c'];
  expect(await servingOrder([a, a, a, b, c, 'owner', 'owner'])).toEqual(['owner', a, 'owner', b, c, a, a]);
});

test('a party holds no more than its share, and consumers leave the owner a quarter', async () => {
  const semaphore = new Semaphore({ capacity: 8, share: 4 });
  const held = {};
  for (const party of ['consumer:a', 'consumer:b', 'consumer:c', 'owner'])
    for (let count = 0; count < 10; count++)
      void semaphore.acquire({ party }).then(() => (held[party] = (held[party] ?? 0) + 1));
  await setImmediate();
  expect(held).toEqual({ 'consumer:a': 4, 'consumer:b': 2, owner: 2 });
});

test('weights are admitted oldest first, and one above the capacity alone', async () => {
  const semaphore = new Semaphore({ capacity: 10 });
  const holders = new Map();
  for (const [name, weight] of Object.entries({ a: 6, b: 4, huge: 50, c: 1 }))
    void semaphore.acquire(owner, weight).then((release) => holders.set(name, release));
  async function after(...names) {
    for (const name of names) holders.get(name)();
    await setImmediate();
    return [...holders.keys()].join();
  }
  expect(await after()).toBe('a,b');
  expect(await after('a', 'a')).toBe('a,b');
  expect(semaphore.tryAcquire(owner)).toBeUndefined();
  expect(await after('b')).toBe('a,b,huge');
  expect(await after('huge')).toBe('a,b,huge,c');
});

test('a cancelled waiter makes way for those behind it', async () => {
  const semaphore = new Semaphore({ capacity: 2 });
  semaphore.tryAcquire(owner);
  const caller = new AbortController();
  const [heavy, light] = [
    semaphore.acquire({ ...owner, signal: caller.signal }, 2),
    semaphore.acquire(owner),
  ];
  caller.abort();
  await expectCode(heavy, 'CANCELLED');
  (await light)();
  await expectCode(semaphore.acquire({ ...owner, signal: caller.signal }), 'CANCELLED');
  expect(semaphore.tryAcquire(owner)).toBeTypeOf('function');
});

test('keys do not wait for each other, and a failure frees its place', async () => {
  const keyed = new KeyedSemaphore(() => ({ capacity: 1 }));
  const started = [];
  let fail;
  const first = keyed.of('a').run(owner, () => new Promise((_, reject) => (fail = reject)));
  const second = keyed.of('a').run(owner, async () => started.push('a'));
  await keyed.of('b').run(owner, async () => started.push('b'));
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
