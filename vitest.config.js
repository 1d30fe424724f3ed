import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { workerCodeModule } from './scripts/bundle-worker.mjs';

const workerCode = {
  name: 'worker-code',
  enforce: 'pre',
  resolveId: (id) => (id.endsWith('/worker/code.js') ? '\0worker-code' : undefined),
  load: (id) => (id === '\0worker-code' ? workerCodeModule() : undefined),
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
