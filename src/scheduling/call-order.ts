// Starts calls about documents in the order they were made, although some first need an answer from the source.

export interface Position {
  /** Resolves once the call may start. It never rejects. */
  readonly ready: Promise<unknown>;
  /** Call it when the call has started, failed or been cancelled. Calling it again does nothing. */
  readonly leave: () => void;
}

/**
 * A call never passes an earlier one with the same key. It passes one with another key only when that has taken longer
 * than `timeoutMs` to start, since its file may be on a disk that does not answer.
 */
export class CallOrder<Key> {
  readonly #timeoutMs: number;
  readonly #lastOfKey = new Map<Key, Promise<void>>();
  #last: Promise<void> | undefined;

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  /** Whether a call that is able to start now need not enter the order. */
  isClear(key: Key, ignoresOtherKeys = false): boolean {
    return !this.#lastOfKey.has(key) && (ignoresOtherKeys || !this.#last);
  }

  enter(key: Key, ignoresOtherKeys = false): Position {
    const sameKey = this.#lastOfKey.get(key);
    const ready = Promise.all([sameKey, ignoresOtherKeys ? undefined : this.#last]);
    let leave = (): void => undefined;
    const left = new Promise<void>((resolve) => (leave = resolve));
    // A call that leaves early must not let the next one pass those before it.
    const passed: Promise<void> = Promise.all([sameKey, left]).then(() => {
      if (this.#lastOfKey.get(key) === passed) this.#lastOfKey.delete(key);
    });
    this.#lastOfKey.set(key, passed);
    if (!ignoresOtherKeys) this.#holdOtherKeysUntil(Promise.all([ready, left]));
    return { ready, leave };
  }

  #holdOtherKeysUntil(passed: Promise<unknown>): void {
    const last = new Promise<void>((resolve) => {
      const letPass = (): void => {
        clearTimeout(timer);
        if (this.#last === last) this.#last = undefined;
        resolve();
      };
      const timer = setTimeout(letPass, this.#timeoutMs);
      void passed.then(letPass);
    });
    this.#last = last;
  }
}
