import { expect, test } from 'vitest';
import { Pace } from '../../../src/async/pace.ts';
import { guarded } from '../../../src/queries/glob/guard.ts';

test('a step that is kept from running, as on a busy machine, gets more time', async () => {
  let attempts = 0;
  const step = () => {
    attempts++;
    return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  };
  expect(await guarded(step, new Pace(new AbortController().signal))).toBe('timed-out');
  expect(attempts).toBeGreaterThan(1);
});
