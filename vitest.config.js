import { availableParallelism } from 'node:os';
import path from 'node:path';
import { defineConfig } from 'vitest/config';
import { workerCodeModule } from './scripts/bundle-worker.mjs';

const PREFIX = '\0worker-code:';

const workerCode = {
  name: 'worker-code',
  enforce: 'pre',
  resolveId: (id, importer) =>
    id.endsWith('/worker/code.js') ? PREFIX + path.join(importer, '..', id) : undefined,
  load: (id) => (id.startsWith(PREFIX) ? workerCodeModule(id.slice(PREFIX.length)) : undefined),
};

export default defineConfig(({ mode }) => ({
  plugins: [workerCode],
  test: {
    // `--mode soak` selects the long soak, memory and random runs in place of the quick tests.
    include: [mode === 'soak' ? 'test/**/*.soak.js' : '{test,examples}/**/*.test.{js,mjs,ts}'],
    // The default leaves one core idle, and many quick tests wait for a timeout or another process.
    maxWorkers: availableParallelism() + (mode === 'soak' ? 0 : 1),
    // The timeouts only catch hangs: speed is measured by the benchmark.
    testTimeout: mode === 'soak' ? 600_000 : 120_000,
    hookTimeout: 120_000,
  },
}));
