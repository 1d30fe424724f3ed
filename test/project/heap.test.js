import os from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { limitsForHeap } from '../../src/project/heap.ts';

const MIB = 2 ** 20;

// The flag is read from its text, because the oldest Node that we support refuses to start with it.
test.for([
  ['alone', (flag) => flag],
  ['after a size, which it outranks', (flag) => `--max-old-space-size=4096 ${flag}`],
  ['with underscores', (flag) => flag.replaceAll(/(?<=\w)-/g, '_')],
])('the defaults follow --max-old-space-size-percentage %s', ([, write]) => {
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  const percentage = ((100.5 * MIB) / memory) * 100;
  vi.stubEnv('NODE_OPTIONS', write(`--max-old-space-size-percentage=${percentage}`));
  onTestFinished(() => vi.unstubAllEnvs());
  expect(limitsForHeap()).toMatchObject({ maxOpenBytes: 25 * MIB, maxEntries: 104_857 });
});
