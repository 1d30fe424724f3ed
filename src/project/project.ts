import { VfsError, pathError } from '../api/errors.ts';
import { ByteBudget } from '../async/byte-budget.ts';
import type { Call } from '../source/call.ts';
import { checkEncoding } from '../text/encoding/decode.ts';
import { sourceError } from '../source/errors.ts';
import { Reader } from '../source/reader.ts';
import { Watchdog } from '../source/watchdog.ts';
import type { ManifestCache } from './configuration.ts';
import { limitsForHeap, type HeapLimits } from './heap.ts';
import { RuleCache } from './rule-files.ts';
import { readSettings, type Settings } from './settings.ts';

/** The settings, limiters and caches of one session. It is made when the session opens, and dropped when that ends. */
export interface Project extends Omit<Settings, 'source'> {
  readonly root: string;
  /** The absolute paths under which callers may know the root. */
  readonly locations: readonly string[];
  readonly reader: Reader;
  readonly watchdog: Watchdog;
  readonly heap: HeapLimits;
  readonly budget: ByteBudget;
  readonly manifestCache: ManifestCache;
  readonly ruleCache: RuleCache;
  /** A counter and not an event, so that progress costs the machines nothing. */
  readonly progress: { scannedEntries: number };
}

/** Checks the host's input and that the root is a folder. Reads nothing else. */
export async function verifyProject(input: unknown, call: Call): Promise<Project> {
  const { source, ...settings } = readSettings(input);
  if (settings.fallbackEncoding !== undefined) checkEncoding(settings.fallbackEncoding);
  const watchdog = new Watchdog(settings.limits.maxWaitMs);
  const reader = new Reader(source, settings.limits, watchdog);
  try {
    if ((await reader.stat('', call)).kind !== 'directory') throw pathError('NOT_A_DIRECTORY', '');
    const locations = await reader.locations(call);
    const heap = limitsForHeap();
    return {
      ...settings,
      root: source.root,
      locations,
      reader,
      watchdog,
      heap,
      budget: new ByteBudget(heap.bytesInFlight),
      manifestCache: {},
      ruleCache: new RuleCache(heap.maxExaminedBytes),
      progress: { scannedEntries: 0 },
    };
  } catch (error) {
    // "The project root does not exist" would not say which one.
    const isWrapped = error instanceof VfsError && error.code === 'IO_ERROR';
    throw sourceError(isWrapped ? (error.cause ?? error) : error, source.root);
  }
}
