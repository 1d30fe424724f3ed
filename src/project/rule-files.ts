// Reads the files that hold rules (ignore files, git's settings and attributes, .editorconfig) within one memory budget
// for the session. Parsed rules are cached by content, so equal files and concurrent callers share one copy. A caller
// pins the rules that it uses with a `RuleLease`, and only pinned rules count against the budget.
import { createHash } from 'node:crypto';
import { VfsError, hasCode, pathError } from '../api/errors.ts';
import { shared, type Shared } from '../async/shared.ts';
import { newCall, type Call } from '../source/call.ts';
import { readContent } from '../source/content.ts';
import type { Project } from './project.ts';

export const MAX_RULE_FILE_BYTES = 4 * 2 ** 20;
const COST_OF_EMPTY_FILE = 2048;
/** The share of the budget that rules may take in addition while nobody uses them. */
const IDLE_SHARE = 1 / 16;

export interface RuleFormat<Rules> {
  /** Two formats with one name must parse alike. */
  readonly name: string;
  /** The most memory that parsed rules take for each byte, line and `[` of their file. */
  readonly cost: { readonly byte: number; readonly line: number; readonly bracket: number };
  parse(bytes: Buffer, signal: AbortSignal): Promise<Rules>;
}

export interface Parsed<Rules> {
  readonly rules: Rules;
  /** Equal digests mean equal rules. */
  readonly digest: string;
}

interface CacheEntry {
  readonly digest: string;
  readonly cost: number;
  readonly rules: Shared<unknown>;
  pins: number;
}

export class RuleCache {
  readonly #budget: number;
  readonly #pinned = new Map<string, CacheEntry>();
  /** The longest unused comes first. */
  readonly #idle = new Map<string, CacheEntry>();
  #pinnedCost = 0;
  #idleCost = 0;

  constructor(budget: number) {
    this.#budget = budget;
  }

  find(digest: string): CacheEntry | undefined {
    return this.#pinned.get(digest) ?? this.#idle.get(digest);
  }

  /** A file may take half of what is free, so that a few large files cannot shut out the small ones. */
  pin(entry: CacheEntry): boolean {
    if (entry.pins === 0) {
      if (entry.cost > (this.#budget - this.#pinnedCost) / 2) return false;
      this.#dropIdle(entry);
      this.#pinned.set(entry.digest, entry);
      this.#pinnedCost += entry.cost;
      for (const oldest of this.#idle.values()) {
        if (this.#idleCost <= this.#budget * IDLE_SHARE) break;
        this.#dropIdle(oldest);
      }
    }
    entry.pins++;
    return true;
  }

  unpin(entry: CacheEntry): void {
    if (--entry.pins > 0) return;
    this.#pinned.delete(entry.digest);
    this.#pinnedCost -= entry.cost;
    this.#idle.set(entry.digest, entry);
    this.#idleCost += entry.cost;
  }

  #dropIdle(entry: CacheEntry): void {
    if (this.#idle.delete(entry.digest)) this.#idleCost -= entry.cost;
  }
}

export class RuleLease {
  readonly #cache: RuleCache;
  #entries: Set<CacheEntry> | undefined = new Set();

  constructor(project: Project) {
    this.#cache = project.ruleCache;
  }

  /** Throws if the budget is too small for the rules of the file at `path`. */
  pin(entry: CacheEntry, path: string): void {
    if (this.#entries?.has(entry)) return;
    if (!this.#cache.pin(entry))
      throw pathError('LIMIT_EXCEEDED', path, 'its rules do not fit in the memory that is left for rules');
    // A read can outlast the caller that started it.
    if (this.#entries) this.#entries.add(entry);
    else this.#cache.unpin(entry);
  }

  release(): void {
    for (const entry of this.#entries ?? []) this.#cache.unpin(entry);
    this.#entries = undefined;
  }
}

export async function withLease<Result>(
  project: Project,
  use: (lease: RuleLease) => Promise<Result>,
): Promise<Result> {
  const lease = new RuleLease(project);
  return use(lease).finally(() => lease.release());
}

function costOf(bytes: Buffer, { byte, line, bracket }: RuleFormat<unknown>['cost']): number {
  let cost = COST_OF_EMPTY_FILE + bytes.length * byte;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 0x5b) cost += bracket;
    else if (bytes[at] === 0x0a && bytes[at - 1] !== 0x0a) cost += line;
  }
  return cost;
}

/** For `catch`. Any other failure leaves open what the rules are. */
export function absentIfNoFile(error: unknown): undefined {
  if (hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'IS_A_DIRECTORY', 'INVALID_PATH', 'OUTSIDE_PROJECT'))
    return undefined;
  throw error;
}

/** Gives `undefined` if there is no such file, and rejects if it cannot be read or is over a limit. */
export type RuleFile<Rules> = (lease: RuleLease, call: Call) => Promise<Parsed<Rules> | undefined>;

/** The file is read once for as long as its rules stay in the cache. A failure is not kept. */
export function ruleFile<Rules>(project: Project, path: string, format: RuleFormat<Rules>): RuleFile<Rules> {
  const cache = project.ruleCache;
  let getDigest: Shared<string | undefined> | undefined;

  async function load(lease: RuleLease, call: Call): Promise<string | undefined> {
    const file = await readContent(project.reader, path, MAX_RULE_FILE_BYTES, call).catch(absentIfNoFile);
    if (file && 'reason' in file && file.reason === 'too-large')
      throw new VfsError('LIMIT_EXCEEDED', file.message, { path });
    if (!file || 'reason' in file) return undefined;
    const { bytes } = file;
    const digest = createHash('sha256').update(`${format.name}\0`).update(bytes).digest('base64');
    lease.pin(cache.find(digest) ?? newEntry(digest, bytes, format), path);
    return digest;
  }

  return async (lease, call) => {
    for (;;) {
      const asked = (getDigest ??= shared((own) => load(lease, newCall(call.party, own))));
      const digest = await asked(call.signal);
      if (digest === undefined) return undefined;
      const entry = cache.find(digest);
      if (entry) {
        lease.pin(entry, path);
        return { digest, rules: (await entry.rules(call.signal)) as Rules };
      }
      if (getDigest === asked) getDigest = undefined;
    }
  };
}

/** Apart from `ruleFile`, so that the cache does not keep a caller's variables alive. */
const newEntry = (digest: string, bytes: Buffer, format: RuleFormat<unknown>): CacheEntry => ({
  digest,
  cost: costOf(bytes, format.cost),
  rules: shared((signal) => format.parse(bytes, signal)),
  pins: 0,
});
