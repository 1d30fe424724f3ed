// A signature is a Bloom filter of a file's runs. A run is three or four consecutive bytes, with ASCII letters in one
// case, and each sets one bit. Different runs can set the same bit, so a signature can prove that a text is absent, but
// not that it is present.
const MIN_BITS = 256;
const HASH_BITS = 17;
/** A signature is halved in size for as long as at most this fraction of its bits would be set. */
const MAX_FILL = 0.45;
/** It keeps at least one bit for this many bytes of file, because a false match costs more for a larger file. */
const BYTES_PER_BIT = 8;
/** A file this large contains most common runs of three bytes, which would rule out little. It gets runs of four. */
const LARGE_FILE_BYTES = 2 ** 16;

const LOWER = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte,
);

export const runLengthFor = (fileSize: number): number => (fileSize < LARGE_FILE_BYTES ? 3 : 4);

const scratch = new Int32Array(2 ** HASH_BITS / 32);

const maskFor = (runLength: number): number => -1 >>> (32 - 8 * runLength);
const shiftIn = (run: number, byte: number): number => (run << 8) | (LOWER[byte] as number);
const hashOf = (run: number): number => Math.imul(run, 0x9e3779b1) >>> (32 - HASH_BITS);

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Folds the second half of the first `words` words into the first half by OR, unless too many bits would be set. */
function halve(words: number): boolean {
  const half = words / 2;
  let count = 0;
  for (let at = 0; at < half; at++)
    count += countBits((scratch[at] as number) | (scratch[half + at] as number));
  if (count > half * 32 * MAX_FILL) return false;
  for (let at = 0; at < half; at++) (scratch[at] as number) |= scratch[half + at] as number;
  return true;
}

/** Its length is a power of two. The next call overwrites it. */
export function signatureOf(bytes: Uint8Array): Int32Array {
  const bits = Math.min(2 ** HASH_BITS, 2 ** Math.ceil(Math.log2(Math.max(MIN_BITS, 2 * bytes.length))));
  let words = bits / 32;
  scratch.fill(0, 0, words);
  const runMask = maskFor(runLengthFor(bytes.length)) | 0;
  for (let at = 0, run = 0; at < bytes.length; at++) {
    run = shiftIn(run, bytes[at] as number);
    const bit = hashOf(run & runMask) & (bits - 1);
    (scratch[bit >>> 5] as number) |= 1 << bit;
  }
  while (words > Math.max(MIN_BITS, bytes.length / BYTES_PER_BIT) / 32 && halve(words)) words /= 2;
  return scratch.subarray(0, words);
}

/** The hashes of the runs in ASCII `text`. A short text has none. */
export function hashesOf(text: string, runLength: number): number[] {
  let run = 0;
  const hashAfter = (byte: number): number => hashOf((run = shiftIn(run, byte)) & maskFor(runLength));
  return Array.from(Buffer.from(text, 'latin1'), hashAfter).slice(runLength - 1);
}

/** Whether the signature of `words` words at `start` in `memory` has the bit of every hash. */
export const hasAll = (
  memory: Int32Array,
  start: number,
  words: number,
  hashes: readonly number[],
): boolean =>
  hashes.every((hash) => ((memory[start + ((hash >>> 5) & (words - 1))] as number) & (1 << hash)) !== 0);
