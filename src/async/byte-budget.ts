// Bounds the bytes that a session is reading and decoding at one time. `maxOpenBytes` is another limit: it bounds the
// text that stays in open documents afterwards.
import { KeyedSemaphore, Semaphore, type Claimant, type Release } from '../scheduling/semaphore.ts';

/** Files up to this size have a share of their own, so that a search of large ones never holds up a source file. */
const SMALL_BYTES = 2 ** 20;
const SMALL_SHARE = 1 / 8;

export class ByteBudget {
  readonly #small: Semaphore;
  readonly #large: Semaphore;
  /** A party's calls for one file wait one at a time. If that file hangs, others wait behind one call and not all. */
  readonly #waitsByPath = new KeyedSemaphore<string>(() => ({ capacity: 1 }));

  constructor(bytes: number) {
    this.#small = new Semaphore({ capacity: bytes * SMALL_SHARE });
    this.#large = new Semaphore({ capacity: bytes * (1 - SMALL_SHARE) });
  }

  /**
   * Runs `attempt`, and then `use` on its result. `attempt` calls `admit` before it allocates. If that says no, it
   * must close its file and return `undefined`, and is run again once the bytes are free. It cannot wait with the file
   * open, because those who hold the bytes may need its descriptor to finish.
   */
  async spend<Value, Result>(
    path: string,
    claimant: Claimant,
    attempt: (admit: (bytes: number) => boolean) => Promise<Value | undefined>,
    use: (value: Value) => Result | Promise<Result>,
  ): Promise<Result> {
    let release: Release | undefined;
    let wanted = 0;
    const admit = (bytes: number): boolean => {
      if (release && bytes <= wanted) return true;
      release?.();
      wanted = bytes;
      release = this.#shareFor(bytes).tryAcquire(claimant, bytes);
      return !!release;
    };
    const waitAndRetry = async (): Promise<Value | undefined> => {
      release = await this.#shareFor(wanted).acquire(claimant, wanted);
      return attempt(admit);
    };
    try {
      let value = await attempt(admit);
      while (value === undefined)
        value = await this.#waitsByPath.of(`${claimant.party}/${path}`).run(claimant, waitAndRetry);
      return await use(value);
    } finally {
      release?.();
    }
  }

  #shareFor(bytes: number): Semaphore {
    return bytes <= SMALL_BYTES ? this.#small : this.#large;
  }
}
