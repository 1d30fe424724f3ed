// A stamp is a file's stat hashed to one number, so that a great many can be kept and sent between threads. If a file's
// stamp differs from an earlier one, the file may have changed. Workers use this file too.
import type { SourceStat } from './port.ts';
import { isSettled } from './settled.ts';

/**
 * A hash of a file's id, size and times. Its sign says whether an equal stamp proves that the file is unchanged.
 * - Positive: it does. The stamp is trusted.
 * - Negative: the file had just been modified, and a second edit could get the same timestamp.
 * - 0: the file system keeps no reliable times.
 */
export type FileStamp = number;

/** What opening a file showed. A document has the same fields. */
export interface FileContent {
  readonly size: number;
  readonly modifiedAt: number;
  /** SHA-256 in hex, if the bytes were read. */
  readonly checksum?: string;
}

const float = new Float64Array(1);
const halves = new Uint32Array(float.buffer);

/** MurmurHash3's finaliser: every bit of `word` affects every bit of the result. */
function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** A whole number from 1 to 2^52. */
export function hashNumbers(values: readonly number[]): number {
  let [low, high] = [1, 2];
  for (const value of values) {
    float[0] = value;
    low ^= halves[0] as number;
    high = mix(high ^ (halves[1] as number)) ^ mix(low);
    low = mix(low + high);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

const idAsNumber = (id: number | string): number =>
  typeof id === 'number' ? id : hashNumbers(Array.from(Buffer.from(id)));

/** `moment` is any time before `stat` was taken. */
export function stampOf(stat: SourceStat, areTimesKept: boolean, moment: number): FileStamp {
  const { id = 0, device = 0, size, modifiedAt, changedAt = 0 } = stat;
  if (!areTimesKept || changedAt === 0) return 0;
  const hash = hashNumbers([device, idAsNumber(id), size, modifiedAt, changedAt]);
  return isSettled(stat, moment) ? hash : -hash;
}
