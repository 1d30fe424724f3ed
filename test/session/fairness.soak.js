// fairness.test.js in every direction, with floods that fill every queue.
import { vi } from 'vitest';
import { DIRECTIONS, testFairness } from './fairness.js';

// Without threads a regular expression runs here, where the test can see that it has come to rest.
vi.mock('node:worker_threads', async (original) => ({ ...(await original()), Worker: undefined }));

const size = { files: 600, folders: 400, longCalls: 100, smallCalls: 1000, callsFromMemory: 10_000 };

for (const overSocket of [false, true])
  for (const direction of Object.values(DIRECTIONS)) testFairness(direction, { overSocket, size });
