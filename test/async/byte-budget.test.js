import { expect, onTestFinished, test, vi } from 'vitest';
import { ByteBudget } from '../../src/async/byte-budget.ts';
import { expectCode } from '../support/project.js';

const MIB = 2 ** 20;

/** `spend(name, mebibytes)` holds that much until `finish(name)`. The share for large files has 7 MiB. */
function spender() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const budget = new ByteBudget(8 * MIB);
  const holders = new Map();
  const spend = (name, mebibytes, signal = new AbortController().signal) =>
    budget.spend(
      name,
      { party: 'owner', signal },
      async (admit) => (admit(mebibytes * MIB) ? name : undefined),
      () => new Promise((resolve, reject) => holders.set(name, { resolve, reject })),
    );
  function finish(name, how = 'resolve') {
    holders.get(name)[how](new Error(name));
    holders.delete(name);
  }
  const holding = async (afterMs = 0) => (await vi.advanceTimersByTimeAsync(afterMs), [...holders.keys()]);
  return { spend, finish, holding };
}

test('large files take turns, oldest first, and small ones pass them', async () => {
  const { spend, finish, holding } = spender();
  void spend('a', 4);
  void spend('larger than the budget', 50);
  await holding();
  for (const [name, size] of Object.entries({ b: 2, c: 2, small: 0.5 })) void spend(name, size);
  expect(await holding()).toEqual(['a', 'small']);
  finish('a');
  expect(await holding()).toEqual(['small', 'larger than the budget']);
  finish('larger than the budget');
  expect(await holding()).toEqual(['small', 'b', 'c']);
  expect(vi.getTimerCount()).toBe(0);
});

test('a failure gives its room back, and a cancelled waiter makes way', async () => {
  const { spend, finish, holding } = spender();
  const caller = new AbortController();
  const failing = expect(spend('a', 4)).rejects.toThrow('a');
  const cancelled = expectCode(spend('b', 4, caller.signal), 'CANCELLED');
  await holding();
  void spend('c', 2);
  void spend('d', 4);
  expect(await holding()).toEqual(['a']);
  caller.abort();
  expect(await holding()).toEqual(['a', 'c']);
  finish('a', 'reject');
  expect(await holding()).toEqual(['c', 'd']);
  await Promise.all([failing, cancelled]);
});
