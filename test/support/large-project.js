import { vi } from 'vitest';
import { pool } from '../../src/source/disk/pool/pool.ts';
import { LARGE_JOB } from '../../src/source/large-job.ts';

/** Enough folders for a scan to turn to the workers. They sort before other names. */
export const ballast = (folders = LARGE_JOB.foldersToList, filesInEach = 1) =>
  Object.fromEntries(
    Array.from({ length: folders * filesInEach }, (_, n) => [
      `_ballast/${n % folders}/file${n}`,
      `filler ${n}\n`,
    ]),
  );

/** Waits for as long as a test may take. */
export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 20 });

/** A job does not wait for the workers to start, so a test of what they do has to. */
export const workersReady = () => until(() => pool.warmUp());
