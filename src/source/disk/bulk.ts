// The disk's work on many paths at once, done by the pool when there is enough of it.
import { batches } from '../../async/map-ahead.ts';
import type { Claimant } from '../../scheduling/semaphore.ts';
import { LARGE_JOB } from '../large-job.ts';
import type { SourceStat } from '../port.ts';
import type { SearchTerms, ShortcutOptions, Shortcuts } from '../shortcuts.ts';
import { answerAll, answerSome } from './pool/batches.ts';
import { pool } from './pool/pool.ts';
import type { Root } from './root.ts';
import { Signatures } from './signatures/signatures.ts';

const STATS_AT_ONCE = 16;

const areReady = (isJobLarge: boolean): boolean => (isJobLarge ? pool.warmUp() : pool.isReady);

/** Uses single calls until the workers are ready, so that nobody waits for them to start. */
export async function statAll(
  root: Root,
  paths: readonly string[],
  call: Claimant,
): Promise<(SourceStat | undefined)[]> {
  const stats: (SourceStat | undefined)[] = [];
  for (const part of batches(paths, STATS_AT_ONCE)) {
    if (call.signal?.aborted || areReady(paths.length >= LARGE_JOB.pathsToStat)) break;
    stats.push(...(await Promise.all(part.map((path) => root.stat(path, call).catch(() => undefined)))));
  }
  const task = { task: 'stat', root: root.boundary.root, options: undefined } as const;
  return stats.concat(await answerAll(task, paths.slice(stats.length), call));
}

export async function sieve(
  root: string,
  paths: readonly string[],
  terms: SearchTerms,
  call: Claimant,
): Promise<readonly string[]> {
  if (paths.length < LARGE_JOB.filesToRead) return paths;
  const ruledOut = await answerAll({ task: 'ruleOut', root, options: terms }, paths, call);
  return paths.filter((_, index) => !ruledOut[index]);
}

/** `findRoot` gives the session's root folder, with every link resolved. */
export function diskShortcuts(
  findRoot: () => Promise<string>,
  options: ShortcutOptions,
): Omit<Shortcuts, 'keepsTimes'> {
  const signatures = options.maxSignatureBytes > 0 ? new Signatures(options) : undefined;
  return {
    areReady,
    listSome: async (folders, statFirst, call) =>
      answerSome({ task: 'list', root: await findRoot(), options: { statFirst } }, folders, call),
    sizeAll: async (paths, call) =>
      answerAll({ task: 'size', root: await findRoot(), options: undefined }, paths, call),
    stampAll: async (paths, moment, call) =>
      answerAll({ task: 'stamp', root: await findRoot(), options: { moment } }, paths, call),
    contentAll: async (paths, withChecksum, call) =>
      answerAll({ task: 'content', root: await findRoot(), options: { withChecksum } }, paths, call),
    linkAll: async (paths, call) =>
      answerAll({ task: 'link', root: await findRoot(), options: undefined }, paths, call),
    readSome: async (paths, limits, call) =>
      answerSome({ task: 'read', root: await findRoot(), options: limits }, paths, call),
    sieve: async (paths, terms, call) =>
      (signatures ?? { sieve }).sieve(await findRoot(), paths, terms, call),
    close: () => signatures?.close(),
  };
}
