import fs from 'node:fs';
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

/** By `--mode`. Without one, every other test file runs. */
const SUITES = {
  soak: /\.soak\.js$/,
  browser: /^test\/browser\/.*\.test\.js$/,
  package: /^test\/(package|docs)\/.*\.test\.js$/,
};

/** What a file does that other files in its process would notice, or that depends on what they did. */
const NEEDS_OWN_PROCESS =
  /@vitest-environment|vi\.(mock|stub|spyOn|useFakeTimers)|large-project|LARGE_JOB|random-disk|random-edits|fairness/;

const ALL_FILES = ['test', 'examples']
  .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => /\.(test|soak)\.m?js$/.test(file));

const textOf = (file) => fs.readFileSync(file, 'utf8');
const suiteOf = (file) => Object.keys(SUITES).find((name) => SUITES[name].test(file)) ?? 'test';

export default defineConfig(({ mode }) => {
  const hasSoakTests = (file) => mode === 'soak' && textOf(file).includes('/support/soak.js');
  const files = ALL_FILES.filter((file) => suiteOf(file) === mode || hasSoakTests(file));
  const isIsolated = (file) => mode !== 'test' || NEEDS_OWN_PROCESS.test(textOf(file));
  // Loading the library takes longer than most files' tests, so the files that can share a process do.
  const project = (name, isolate) => ({
    plugins: [workerCode],
    test: {
      name,
      isolate,
      include: files.filter((file) => isIsolated(file) === isolate),
      // The timeouts only catch hangs: speed is measured by the benchmark.
      testTimeout: mode === 'soak' ? 600_000 : 120_000,
      hookTimeout: 120_000,
    },
  });
  return {
    test: {
      projects: [project('alone', true), ...(mode === 'test' ? [project('shared', false)] : [])],
      // The default leaves one core idle, and many tests wait for a timeout or another process.
      maxWorkers: availableParallelism() + (mode === 'soak' ? 0 : 1),
    },
  };
});
