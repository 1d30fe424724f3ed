import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The timeouts only catch hangs: speed is measured by the benchmark.
  test: { include: ['test/**/*.test.{js,ts}'], testTimeout: 120_000, hookTimeout: 120_000 },
});
