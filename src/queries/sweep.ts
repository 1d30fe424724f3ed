// Asks the source one question about each of a great many files of the snapshot. The workers answer what they can.
// Single calls do the rest, tell what is gone from what cannot be read, and give up on a folder that fails as a whole.
import type { Unreadable } from '../api/data.ts';
import { nameOf, parentOf } from '../api/entries.ts';
import { asVfsError, type VfsError } from '../api/errors.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { Pace, throwIfCancelled } from '../async/pace.ts';
import { joinPath, relativeTo } from '../paths.ts';
import type { Call } from '../source/call.ts';
import { isGone, isInterruption, sourceError } from '../source/errors.ts';
import { LARGE_JOB } from '../source/large-job.ts';
import type { SourceStat } from '../source/port.ts';
import type { Shortcuts } from '../source/shortcuts.ts';
import type { QueryContext } from './context.ts';
import { lookInto } from './locate.ts';

const MAX_SIBLINGS = 64;

export type Finding<Answer> = Answer | 'gone' | 'unreadable';

export interface Question<Answer> {
  readonly onWorkers: (
    disk: Shortcuts,
    paths: readonly string[],
    call: Call,
  ) => Promise<readonly (Answer | undefined)[]>;
  /** `path` and the stat of its `folder` have every link above them resolved. */
  readonly alone: (path: string, folder: SourceStat) => Promise<Answer | 'gone'>;
  /** How many calls of `alone` may be under way in one folder. */
  readonly width: number;
}

/** Cuts `paths` wherever the folder changes, and into parts of at most `MAX_SIBLINGS`. */
function* siblingsAmong(paths: readonly string[]): Generator<string[]> {
  let run: string[] = [];
  for (const path of paths) {
    if (run.length === MAX_SIBLINGS || parentOf(run[0] ?? path) !== parentOf(path)) {
      yield run;
      run = [];
    }
    run.push(path);
  }
  if (run.length > 0) yield run;
}

export class Sweep {
  readonly #context: QueryContext;
  /** A source in memory answers without letting the event loop turn. */
  readonly #pace: Pace;
  readonly #isTolerated: (failure: VfsError) => boolean;
  readonly #failures = new Map<string, Unreadable>();
  /** For each folder in which something failed: settles once it is known whether the folder itself is to blame. */
  readonly #inquiries = new Map<string, Promise<void>>();

  /** A failure that `isTolerated` says no to rejects the question. */
  constructor(context: QueryContext, isTolerated: (failure: VfsError) => boolean = () => true) {
    this.#context = context;
    this.#pace = new Pace(context.call.signal);
    this.#isTolerated = isTolerated;
  }

  /** A folder stands for everything in it. */
  get unreadable(): Unreadable[] {
    return [...this.#failures.values()].filter(({ path }) => path === '' || !this.#hasFailed(parentOf(path)));
  }

  /** One outcome for each of `paths`, which are in tree order. */
  async ask<Answer>(paths: readonly string[], question: Question<Answer>): Promise<Finding<Answer>[]> {
    const { project, call } = this.#context;
    const early: Finding<Answer>[] = [];
    const hasWorkers = (): boolean => project.reader.hasWorkers(paths.length >= LARGE_JOB.pathsToStat);
    // A worker would only wait for a folder that has been given up.
    const avoidsWorkers = this.#failures.size > 0 && paths.some((path) => this.#hasFailed(path));
    if (avoidsWorkers || !hasWorkers()) {
      for (const siblings of siblingsAmong(paths)) {
        early.push(...(await this.#askAlone(siblings, question)));
        if (!avoidsWorkers && hasWorkers()) break;
      }
    }
    if (early.length === paths.length) return early;

    const rest = paths.slice(early.length);
    const answers =
      (await project.reader.shortcut(call, (disk, own) => question.onWorkers(disk, rest, own))) ?? [];
    throwIfCancelled(call.signal);
    const late: Finding<Answer>[] = [];
    for (const siblings of siblingsAmong(rest.filter((_, at) => answers[at] === undefined))) {
      late.push(...(await this.#askAlone(siblings, question)));
    }
    let next = 0;
    return early.concat(rest.map((_, at) => answers[at] ?? (late[next++] as Finding<Answer>)));
  }

  async #askAlone<Answer>(
    siblings: string[],
    { alone, width }: Question<Answer>,
  ): Promise<Finding<Answer>[]> {
    const { project, call } = this.#context;
    while (this.#pace.due) await this.#pace.rest();
    const folder = parentOf(siblings[0] ?? '');
    const outcomes = await this.#attempt(folder, () =>
      lookInto(this.#context, folder, async (real) => {
        const stat = await project.reader.stat(real, call);
        const askOne = (path: string): Promise<Finding<Answer>> =>
          this.#attempt(path, () => alone(joinPath(real, nameOf(path)), stat));
        const all: Finding<Answer>[] = [];
        for await (const outcome of mapAhead(siblings, width, askOne)) all.push(outcome);
        return all;
      }),
    );
    return typeof outcomes === 'string' ? siblings.map(() => outcomes) : outcomes;
  }

  async #attempt<Answer>(path: string, work: () => Promise<Answer>): Promise<Finding<Answer>> {
    if (this.#hasFailed(path)) return 'unreadable';
    try {
      return await work();
    } catch (error) {
      if (isInterruption(error)) throw error;
      if (isGone(error)) return 'gone';
      const failure = asVfsError(error);
      if (!this.#isTolerated(failure)) throw failure;
      // The Reader names a folder above once it has given up on that.
      const blamed = failure.path !== undefined && relativeTo(failure.path, path) ? failure.path : path;
      await this.#blame(blamed, sourceError(failure, blamed));
      return 'unreadable';
    }
  }

  /** Records the failure, and goes on upwards while the folder above cannot be listed either. */
  async #blame(path: string, { code, message }: VfsError): Promise<void> {
    if (this.#hasFailed(path)) return;
    this.#failures.set(path, { path, code, message });
    if (path === '') return;
    const { project, call } = this.#context;
    const folder = parentOf(path);
    const inquiry =
      this.#inquiries.get(folder) ??
      this.#attempt(folder, () => project.reader.readDirectory(folder, call)).then(() => undefined);
    this.#inquiries.set(folder, inquiry);
    await inquiry;
  }

  #hasFailed(path: string): boolean {
    if (this.#failures.size === 0) return false;
    for (let at = path; at !== ''; at = parentOf(at)) if (this.#failures.has(at)) return true;
    return this.#failures.has('');
  }
}
