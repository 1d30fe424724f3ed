// JSON with comments and trailing commas. Unlike the usual parsers it pauses, so no size or shape stalls the host.
import type { JsonValue } from '../../api/data.ts';
import { Pace } from '../../async/pace.ts';
import { JsonProblem, Scanner } from './scanner.ts';

/** Deep enough for any manifest, and shallow enough for every recursive reader of the reply. */
const MAX_NESTING = 100;

/** A property of the outermost object, and where its value is written. */
export interface Property {
  readonly name: string;
  readonly value: JsonValue;
  readonly start: number;
  readonly end: number;
}

class Parser {
  readonly #scanner: Scanner;
  readonly #pace: Pace;

  constructor(text: string, signal: AbortSignal) {
    this.#scanner = new Scanner(text);
    this.#pace = new Pace(signal);
  }

  async document(take: (property: Property) => void): Promise<void> {
    const scanner = this.#scanner;
    const isObject = scanner.peek() === '{';
    const start = scanner.offset;
    await (isObject ? this.#properties(1, take) : this.#value(1));
    if (scanner.peek() !== '') throw scanner.expected('end of file');
    if (!isObject) throw new JsonProblem(start, 'expected an object');
  }

  /** Only a list or an object gives a promise, which would cost more than reading any other value. */
  #value(depth: number): JsonValue | Promise<JsonValue> {
    const first = this.#scanner.peek();
    if (first !== '[' && first !== '{') {
      const scalar = JSON.parse(this.#scanner.scalar()) as JsonValue;
      // 1e999 has no JSON form once it is a number.
      return typeof scalar === 'number' && !Number.isFinite(scalar) ? null : scalar;
    }
    if (depth > MAX_NESTING)
      throw new JsonProblem(this.#scanner.offset, `nested more than ${MAX_NESTING} levels deep`);
    return first === '[' ? this.#array(depth) : this.#object(depth);
  }

  async #array(depth: number): Promise<JsonValue> {
    const items: JsonValue[] = [];
    this.#scanner.take('[');
    while (this.#hasMore(']', items.length === 0)) {
      if (this.#pace.due) await this.#pace.rest();
      const item = this.#value(depth + 1);
      items.push(item instanceof Promise ? await item : item);
    }
    // An array that has grown keeps capacity for sixteen more.
    return Object.freeze(items.slice()) as JsonValue[];
  }

  async #object(depth: number): Promise<JsonValue> {
    const object: Record<string, JsonValue> = {};
    await this.#properties(depth, ({ name, value }) => {
      // Assignment would take `__proto__` for the prototype.
      if (name in object)
        Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
      else object[name] = value;
    });
    return Object.freeze(object);
  }

  async #properties(depth: number, take: (property: Property) => void): Promise<void> {
    const scanner = this.#scanner;
    scanner.take('{');
    for (let isFirst = true; this.#hasMore('}', isFirst); isFirst = false) {
      if (scanner.peek() !== '"') throw scanner.expected('property name');
      const name = JSON.parse(scanner.scalar()) as string;
      if (!scanner.take(':')) throw scanner.expected('colon');
      scanner.peek();
      const start = scanner.offset;
      if (this.#pace.due) await this.#pace.rest();
      const value = this.#value(depth + 1);
      take({ name, start, value: value instanceof Promise ? await value : value, end: scanner.offset });
    }
  }

  /** Passes the comma before an item, or the bracket after the last. */
  #hasMore(close: ']' | '}', isFirst: boolean): boolean {
    const scanner = this.#scanner;
    const isSeparated = isFirst || scanner.take(',');
    if (scanner.take(close)) return false;
    if (['', ']', '}'].includes(scanner.peek()))
      throw scanner.expected(close === ']' ? 'close bracket' : 'close brace');
    if (!isSeparated) throw scanner.expected('comma');
    return true;
  }
}

/** Hands over each property of the object in `text`, deeply frozen, or rejects with a `JsonProblem`. */
export const readProperties = (
  text: string,
  signal: AbortSignal,
  take: (property: Property) => void,
): Promise<void> => new Parser(text, signal).document(take);
