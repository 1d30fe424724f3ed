import { deserialize, serialize } from 'node:v8';

/** `structuredClone`, which jsdom lacks. */
export const clone: <Value>(value: Value) => Value =
  (globalThis as Partial<typeof globalThis>).structuredClone ??
  (<Value>(value: Value) => deserialize(serialize(value)) as Value);
