// Speeds up repeated searches. A file that a search had to read is signed afterwards, in the background: it gets a
// signature (see runs.ts), with which later searches can usually rule it out for one stat. Results are the same as with
// the plain `sieve` in bulk.ts. Each folder of the project belongs to one worker, which keeps its files' signatures.
import { setTimeout as sleep } from 'node:timers/promises';
import { SESSION } from '../../../scheduling/party.ts';
import type { Claimant } from '../../../scheduling/semaphore.ts';
import { LARGE_JOB, areFew } from '../../large-job.ts';
import type { SearchTerms, ShortcutOptions } from '../../shortcuts.ts';
import { answerAll, answerSome } from '../pool/batches.ts';
import { pool } from '../pool/pool.ts';
import { RULED_OUT, WANTS_SIGNATURE } from './findings.ts';

/** With fewer files, a search is fast enough without signatures. */
const MIN_FILES = 2000;
const FILES_PER_JOB = 128;
const GIVE_WAY_MS = 50;

let lastOwner = 0;

/** The indexes of `paths`, for each worker. */
function byWorker(paths: readonly string[]): number[][] {
  const shares = Array.from({ length: pool.size }, (): number[] => []);
  let [folder, place] = ['', 0];
  paths.forEach((path, index) => {
    // These two take a third of the time of lastIndexOf and startsWith.
    if (path.includes('/', folder.length) || path.indexOf(folder) !== 0) {
      folder = path.slice(0, path.lastIndexOf('/') + 1);
      let hash = 0;
      for (let at = 0; at < folder.length; at++) hash = Math.imul(hash ^ folder.charCodeAt(at), 0x01000193);
      place = (hash >>> 8) % pool.size;
    }
    shares[place]?.push(index);
  });
  return shares;
}

export class Signatures {
  readonly #options: ShortcutOptions;
  readonly #owner = ++lastOwner;
  readonly #closed = new AbortController();
  /** For each worker, the files that it has yet to sign. */
  readonly #wanted = Array.from({ length: pool.size }, () => new Set<string>());
  #isBuilding = false;
  /** Set once there are signatures to keep. */
  #letWorkersGo: (() => void) | undefined;

  constructor(options: ShortcutOptions) {
    this.#options = options;
  }

  async sieve(
    root: string,
    paths: readonly string[],
    terms: SearchTerms,
    { party, signal }: Claimant,
  ): Promise<readonly string[]> {
    const hasAny = this.#letWorkersGo !== undefined;
    if (hasAny ? areFew(paths.length) : paths.length < LARGE_JOB.filesToRead) return paths;
    const task = { task: 'ruleOut', root, options: { ...terms, owner: this.#owner } } as const;
    const ruledOut = new Uint8Array(paths.length);
    const sieveShare = async (indexes: number[], place: number): Promise<void> => {
      const share = indexes.map((index) => paths[index] as string);
      // Until there are signatures, any worker will do.
      const findings = await answerAll(task, share, { party, signal, place: hasAny ? place : undefined });
      findings.forEach((finding = 0, at) => {
        ruledOut[indexes[at] as number] = finding & RULED_OUT;
        if (finding & WANTS_SIGNATURE) this.#wanted[place]?.add(share[at] as string);
      });
    };
    await Promise.all(byWorker(paths).map(sieveShare));
    const wanted = this.#wanted.reduce((count, { size }) => count + size, 0);
    if (!this.#isBuilding && wanted >= (hasAny ? 1 : MIN_FILES)) void this.#build(root);
    return paths.filter((_, index) => ruledOut[index] === 0);
  }

  close(): void {
    // The default reason is an error, whose stack would keep the session that called this alive.
    this.#closed.abort('closed');
    const letWorkersGo = this.#letWorkersGo;
    this.#letWorkersGo = undefined;
    if (!letWorkersGo) return;
    const task = { task: 'forgetSignatures', root: '', options: { owner: this.#owner } } as const;
    for (const [place, wanted] of this.#wanted.entries()) {
      wanted.clear();
      void answerSome(task, [''], { party: SESSION, place, inBackground: true });
    }
    letWorkersGo();
  }

  /** One short job at a time, and none while a call is under way. */
  async #build(root: string): Promise<void> {
    const { signal } = this.#closed;
    const { maxSignatureBytes, isBusy } = this.#options;
    const options = { owner: this.#owner, maxBytes: Math.floor(maxSignatureBytes / pool.size) };
    this.#isBuilding = true;
    for (let place; !signal.aborted && (place = this.#wanted.findIndex(({ size }) => size > 0)) !== -1;) {
      if (pool.isBusy || isBusy()) {
        await sleep(GIVE_WAY_MS, undefined, { ref: false });
        continue;
      }
      this.#letWorkersGo ??= pool.hold();
      const wanted = this.#wanted[place] as Set<string>;
      const paths: string[] = [];
      for (const path of wanted) if (paths.push(path) === FILES_PER_JOB) break;
      const done = await answerSome({ task: 'sign', root, options }, paths, {
        party: SESSION,
        place,
        signal,
        inBackground: true,
      });
      for (const path of paths.slice(0, done.length)) wanted.delete(path);
    }
    this.#isBuilding = false;
  }
}
