// The few types that parameters have, each with the words for a value that does not fit.
import { invalidArgument } from './errors.ts';

export interface ParameterType<Value> {
  readonly expected: string;
  /** The value in its JSON form, or `undefined` if it does not fit. */
  read(value: unknown): Value | undefined;
}

const isString = (value: unknown): value is string => typeof value === 'string';

/** Whether `value` is an object with named fields. It does not narrow, as the declared type may be a lie. */
export const isRecord = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Under jsdom there are two URL classes, and `instanceof` knows only the window's. */
export const isUrl = (value: unknown): value is URL =>
  Object.prototype.toString.call(value) === '[object URL]';

export const anyText: ParameterType<string> = {
  expected: 'a string',
  read: (value) => (isString(value) ? value : undefined),
};

export const pathLike: ParameterType<string> = {
  expected: 'a string or a file: URL',
  read: (value) => (isUrl(value) && value.protocol === 'file:' ? value.href : anyText.read(value)),
};

export const pathList: ParameterType<string[]> = {
  expected: 'an array of strings or file: URLs',
  read(value) {
    const list = Array.isArray(value) ? Array.from(value, (item) => pathLike.read(item)) : undefined;
    return list?.every(isString) ? list : undefined;
  },
};

export const flag: ParameterType<boolean> = {
  expected: 'true or false',
  read: (value) => (typeof value === 'boolean' ? value : undefined),
};

export const count: ParameterType<number> = {
  expected: 'a whole number, zero or more',
  read(value) {
    // JSON has no Infinity.
    if (value === Infinity) return Number.MAX_SAFE_INTEGER;
    return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0 ? value : undefined;
  },
};

/** One string stands for a list of one. */
export const texts: ParameterType<string[]> = {
  expected: 'a string or an array of strings',
  read(value) {
    const list = Array.isArray(value) ? Array.from<unknown>(value) : [value];
    return list.every(isString) ? list : undefined;
  },
};

export const globs: ParameterType<string[]> = {
  expected: 'a glob or an array of globs, none of them empty',
  read(value) {
    const list = texts.read(value);
    return list?.includes('') ? undefined : list;
  },
};

export const oneOf = <Choice extends string>(...choices: Choice[]): ParameterType<Choice> => ({
  expected: `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`,
  read: (value) => choices.find((choice) => choice === value),
});

function describe(value: unknown): string {
  if (isString(value)) return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === undefined || value === null) return 'nothing';
  return Array.isArray(value) ? 'this array' : `this ${typeof value}`;
}

export function readParameter<Value>(
  owner: string,
  name: string,
  type: ParameterType<Value>,
  value: unknown,
): Value {
  const result = type.read(value);
  if (result !== undefined) return result;
  throw invalidArgument(`${owner}: ${name} must be ${type.expected}, but got ${describe(value)}`);
}
