/** Runs at most `width` tasks at a time, oldest first. */
export class Limiter {
  #free: number;
  // Two stacks make a queue: Array.shift is linear once the array is large.
  #arriving: (() => void)[] = [];
  #leaving: (() => void)[] = [];

  constructor(width: number) {
    this.#free = width;
  }

  /** Takes a place, and gives a promise only if that means waiting. Pair it with `leave`. */
  enter(): Promise<void> | undefined {
    if (this.#free === 0) return new Promise((resolve) => this.#arriving.push(resolve));
    this.#free--;
    return undefined;
  }

  leave(): void {
    if (this.#leaving.length === 0 && this.#arriving.length > 0) {
      [this.#leaving, this.#arriving] = [this.#arriving.reverse(), this.#leaving];
    }
    const next = this.#leaving.pop();
    if (next) next();
    else this.#free++;
  }
}
