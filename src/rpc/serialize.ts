// JSON in pieces. JSON.stringify would put a second copy of a large reply on the heap, hold the event loop until it
// is done, and overflow the stack on a deep tree. So it only gets the parts that are small.
import { VfsError } from '../api/errors.ts';
import { isBytes, toBase64, toUtf8 } from './bytes.ts';
import { nextTurn } from '../scheduling/next-turn.ts';

/** In UTF-16 units, or in bytes for base64, which needs a multiple of three. */
const PIECE = 3 * 2 ** 15;
const SMALL_DEPTH = 16;
/** About what a key, a number or a pair of brackets takes. */
const COST_OF_A_VALUE = 16;
const SLICE_MS = 8;

/** Finished text, or a value that is still to be written. */
type Part = string | { value: unknown };

/** What is left of `budget` after `value`. Below zero the value is not small, and counting stops. */
function budgetAfter(value: unknown, budget: number, depth = 0): number {
  let left = budget - COST_OF_A_VALUE;
  if (typeof value === 'string') return left - value.length;
  if (typeof value === 'bigint') return -1;
  if (typeof value !== 'object' || value === null) return left;
  if (isBytes(value) || depth === SMALL_DEPTH) return -1;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    left = budgetAfter(item, left, depth + 1);
    if (left < 0) break;
  }
  return left;
}

function* partsOf(value: unknown): Generator<Part, undefined> {
  if (typeof value === 'string' || isBytes(value)) {
    yield '"';
    for (let at = 0; at < value.length; at += PIECE) {
      const piece = value.slice(at, at + PIECE);
      // A surrogate pair that is cut becomes two escapes, which JSON reads as the same character.
      yield typeof piece === 'string' ? JSON.stringify(piece).slice(1, -1) : toBase64(piece);
    }
    yield '"';
  } else if (typeof value === 'bigint') {
    yield String(value);
  } else if (Array.isArray(value)) {
    yield '[';
    for (const [index, item] of (value as unknown[]).entries()) {
      if (index > 0) yield ',';
      yield { value: item ?? null };
    }
    yield ']';
  } else {
    const fields = Object.entries(value as Record<string, unknown>).filter(([, item]) => item !== undefined);
    yield '{';
    for (const [index, [key, item]] of fields.entries()) {
      yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield { value: item };
    }
    yield '}';
  }
}

function* textOf(value: unknown): Generator<string> {
  const levels: Iterator<Part, undefined>[] = [[{ value }].values()];
  let text = '';
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const part = level.next().value;
    if (part === undefined) levels.pop();
    else if (typeof part === 'string') text += part;
    else if (budgetAfter(part.value, PIECE) >= 0) text += JSON.stringify(part.value);
    else levels.push(partsOf(part.value));
    if (text.length < PIECE) continue;
    yield text;
    text = '';
  }
  if (text !== '') yield text;
}

/** Plain data as UTF-8 JSON, with bytes as base64 strings and big integers as numbers. */
export async function serialize(value: unknown, maxBytes: number): Promise<Uint8Array[]> {
  const pieces: Uint8Array[] = [];
  let bytes = 0;
  let restAt = performance.now() + SLICE_MS;
  for (const text of textOf(value)) {
    const piece = toUtf8(text);
    bytes += piece.length;
    if (bytes > maxBytes) {
      throw new VfsError(
        'LIMIT_EXCEEDED',
        `The reply is over the limit of ${maxBytes} bytes: ask for a part`,
      );
    }
    pieces.push(piece);
    if (performance.now() < restAt) continue;
    await nextTurn();
    restAt = performance.now() + SLICE_MS;
  }
  return pieces;
}
