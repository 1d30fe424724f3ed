// The requests that wait in a machine. Copying an array for each arrival would make a burst quadratic.
import type { Request } from './messages.ts';
import { SHOWN_TO_INSPECTORS, find, put, split, valuesOf, type Treap } from './treap.ts';

/** An immutable list of requests in the order of their ids, which is the order of the calls. */
export class Queue<R extends Request> implements Iterable<R> {
  readonly #top: Treap<R>;

  private constructor(top: Treap<R>) {
    this.#top = top;
  }

  static of<R extends Request>(...requests: R[]): Queue<R> {
    return requests.reduce((queue, request) => queue.with(request), new Queue<R>(undefined));
  }

  get size(): number {
    return this.#top?.size ?? 0;
  }

  get oldest(): R | undefined {
    return valuesOf(this.#top).next().value;
  }

  has({ requestId }: Request): boolean {
    return !!find(this.#top, requestId);
  }

  with(request: R): Queue<R> {
    return new Queue(put(this.#top, request.requestId, request));
  }

  without({ requestId }: Request): Queue<R> {
    return new Queue(put(this.#top, requestId));
  }

  /** The oldest requests for as long as they pass `test`, and the rest. */
  takeWhile(test: (request: R, index: number) => boolean): [Queue<R>, Queue<R>] {
    let index = 0;
    for (const request of this) {
      if (test(request, index++)) continue;
      const [taken, rest] = split(this.#top, request.requestId);
      return [new Queue(taken), new Queue(rest).with(request)];
    }
    return [this, Queue.of()];
  }

  [Symbol.iterator](): Iterator<R> {
    return valuesOf(this.#top);
  }

  toJSON(): { size: number; oldest: R[] } {
    return { size: this.size, oldest: [...valuesOf(this.#top, SHOWN_TO_INSPECTORS)] };
  }
}
