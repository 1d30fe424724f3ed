/**
 * Runs a recursive job with at most `width` branches under way. Work that finds no free branch is done by the one
 * that found it, so the job goes depth first and nothing piles up in a queue.
 */
export class Branches {
  #free: number;

  constructor(width: number) {
    this.#free = width - 1;
  }

  async map<Item, Result>(
    items: readonly Item[],
    work: (item: Item) => Result | Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    const forks: Promise<unknown>[] = [];
    for (const [index, item] of items.entries()) {
      const result = work(item);
      if (this.#free > 0 && index < items.length - 1) {
        results.length++;
        forks.push(this.#fork(result, (value) => (results[index] = value)));
      } else results.push(await result);
    }
    for (const fork of forks) await fork;
    return results;
  }

  #fork<Result>(result: Result | Promise<Result>, keep: (value: Result) => void): Promise<void> {
    this.#free--;
    const fork = Promise.resolve(result).then(keep);
    const release = (): number => this.#free++;
    // This also handles a failure that comes before the fork is awaited.
    fork.then(release, release);
    return fork;
  }
}
