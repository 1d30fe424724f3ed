// Cuts any value down to a little JSON.

export interface TrimLimits {
  depth: number;
  items: number;
  characters: number;
}

const CUT = '…';

function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}

export function trim(value: unknown, limits: TrimLimits): unknown {
  if (typeof value === 'string')
    return value.length > limits.characters ? value.slice(0, limits.characters) + CUT : value;
  // How the Stately inspector expects to find an inline action or guard.
  if (typeof value === 'function') return { type: value.name };
  if (typeof value === 'bigint' || typeof value === 'symbol') return value.toString();
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  if (limits.depth === 0) return CUT;

  const deeper = (inner: unknown): unknown => trim(inner, { ...limits, depth: limits.depth - 1 });
  if (Symbol.iterator in value) {
    return firstOf(value as Iterable<unknown>, limits.items + 1).map((item, index) =>
      index < limits.items ? deeper(item) : CUT,
    );
  }
  // An object that says how it is to be serialised may be hiding its contents on purpose.
  if ('toJSON' in value && typeof value.toJSON === 'function')
    return deeper((value.toJSON as () => unknown)());
  const fields = Object.entries(value);
  if (value instanceof Error) fields.unshift(['message', value.message]);
  return Object.fromEntries(fields.slice(0, limits.items).map(([key, inner]) => [key, deeper(inner)]));
}
