// Decides where each step of a call's matching runs: here if its cost has a low bound, else on a thread.
import type { TreeNode } from '../../api/data.ts';
import { VfsError, messageOf } from '../../api/errors.ts';
import type { Pace } from '../../async/pace.ts';
import { SPARE_MS } from '../../matching/regex/limits.ts';
import { loadFastGlob } from '../../packages/index.ts';
import { Semaphore, forEachParty, type Claimant, type Release } from '../../scheduling/semaphore.ts';
import { PatternThread } from '../pattern-thread.ts';
import { costOf, countWildcards, shapeOf, sizesAround, type PathSize, type Shape } from './cost.ts';
import { guarded, tooSlow } from './guard.ts';
import { QUESTIONS, type Question } from './snapshot-fs.ts';
import { WORKER_CODE } from './worker/code.js';
import type { Answer, Request } from './worker/main.ts';

/** Names that are made to reach this bound take some tens of milliseconds, and real ones far less. */
const MAX_COST = 2 ** 25;
/** As many as everyday globs have. Their bound stays low for one path, so it pays to take fewer paths at a time. */
const FEW_WILDCARDS = 3;
/** What each step adds to the thread's allowance. A step of a plain glob takes about a hundredth of this. */
const MS_PER_STEP = 150;

/** For the whole process, since each has a heap of its own. */
const threads = new Semaphore(forEachParty(2));

export type Caller = Claimant & { readonly signal: AbortSignal };

/** Each half matches the folders above its nodes again, and in a deeper tree those are most of the cost. */
const MAX_DEPTH_TO_HALVE = 64;

const isWorthHalving = (shapes: readonly Shape[], sizes: readonly PathSize[]): boolean =>
  shapes.every((shape) => countWildcards(shape) <= FEW_WILDCARDS) &&
  sizes.every(({ depth }) => depth <= MAX_DEPTH_TO_HALVE);

/** Takes one step at a time, and must be closed. */
export class Steps {
  readonly #caller: Caller;
  readonly #pace: Pace;
  readonly #shapes = new Map<string, Shape>();
  #release: Release | undefined;
  #thread: PatternThread<Request, Answer> | undefined;
  #allowanceMs = SPARE_MS;

  constructor(caller: Caller, pace: Pace) {
    this.#caller = caller;
    this.#pace = pace;
  }

  /** Those of `nodes` for which the answer is yes. */
  async ask(question: Question, patterns: string[], nodes: readonly TreeNode[]): Promise<TreeNode[]> {
    if (this.#pace.due) await this.#pace.rest();
    const here = (): TreeNode[] => QUESTIONS[question](loadFastGlob(), patterns, nodes);
    const shapes = patterns.map((glob) => this.#shapeOf(glob));
    const sizes = sizesAround(nodes);
    if (costOf(shapes, sizes) <= MAX_COST) return here();
    if (nodes.length > 1 && isWorthHalving(shapes, sizes)) {
      const half = nodes.length >> 1;
      const first = await this.ask(question, patterns, nodes.slice(0, half));
      return first.concat(await this.ask(question, patterns, nodes.slice(half)));
    }
    return (await this.#onThread(question, patterns, nodes)) ?? guarded(here, this.#pace);
  }

  async close(): Promise<void> {
    await this.#thread?.close();
    this.#release?.();
  }

  #shapeOf(glob: string): Shape {
    if (!this.#shapes.has(glob)) this.#shapes.set(glob, shapeOf(glob));
    return this.#shapes.get(glob);
  }

  /** Gives `undefined` where the host forbids threads. */
  async #onThread(
    question: Question,
    patterns: string[],
    nodes: readonly TreeNode[],
  ): Promise<TreeNode[] | undefined> {
    try {
      if (!this.#release) {
        this.#release = await threads.acquire(this.#caller);
        this.#thread = await PatternThread.start(WORKER_CODE, {}, this.#caller.signal);
      }
      if (!this.#thread) return undefined;
      const { answers, spentMs } = await this.#thread.ask(
        { question, patterns, nodes: nodes.map(({ path, name, kind }) => ({ path, name, kind })) },
        { timeoutMs: this.#allowanceMs, tooSlow },
      );
      this.#allowanceMs = Math.min(SPARE_MS, this.#allowanceMs - spentMs + MS_PER_STEP);
      return nodes.filter((_, index) => answers[index]);
    } catch (cause) {
      if (cause instanceof VfsError) throw cause;
      throw new VfsError('IO_ERROR', `The pattern could not be run: ${messageOf(cause)}`, { cause });
    }
  }
}
