// No party's flood holds up another's small calls. fairness.soak.js has every direction, and larger floods.
import { vi } from 'vitest';
import { DIRECTIONS, testFairness } from './fairness.js';

// Without threads a regular expression runs here, where the test can see that it has come to rest.
vi.mock('node:worker_threads', async (original) => ({ ...(await original()), Worker: undefined }));

const size = { files: 150, folders: 100, longCalls: 20, smallCalls: 150, callsFromMemory: 2000 };

testFairness(DIRECTIONS.consumerBesideOwner, { overSocket: false, size });
testFairness(DIRECTIONS.ownerBesideConsumer, { overSocket: true, size });
