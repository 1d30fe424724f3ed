// Finds ASCII text in bytes, with or without regard to case, by sampling.
// A run is three consecutive bytes, or two for a short text. A text of n bytes contains n - 2 runs, so it is enough to
// sample one run in every n - 2 bytes. That distance is the stride. A sample is hashed to a slot of a table, which says
// at which places in the text such a run starts. Only there are the bytes compared in full.

/** The places in a slot are stored as the bits of one 32-bit number. */
const MAX_STRIDE = 31;
/** For shorter text whose case is known, the native search is faster. */
const MIN_EXACT_LENGTH = 10;
/** Shorter text is sampled by pairs, for the longer stride. */
const MIN_LENGTH_FOR_TRIPLES = 6;
const SLOT_BITS = 12;
const WORK_TO_SPARE = 4096;
const SAME = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const LOWER = SAME.map((byte) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte));

interface Finder {
  readonly wanted: Uint8Array;
  readonly fold: Uint8Array;
  /** Cuts a run out of a four-byte word. It also drops the bit in which upper and lower case differ. */
  readonly mask: number;
  readonly stride: number;
  /** For each slot, where in `wanted` a run with that slot starts. */
  readonly places: Int32Array;
}

const slotOf = (word: number, mask: number): number =>
  Math.imul(word & mask, 0x9e3779b1) >>> (32 - SLOT_BITS);

const wordAt = (bytes: Uint8Array, at: number): number =>
  (bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16);

/**
 * The finder may give a false yes for bytes with very many near misses, which would take quadratic time to rule out.
 */
export function byteFinder(text: string, ignoreCase: boolean): (bytes: Buffer) => boolean {
  const hasCases = ignoreCase && /[a-z]/i.test(text);
  if (!hasCases && text.length < MIN_EXACT_LENGTH) return (bytes) => bytes.includes(text);
  if (text.length === 1)
    return (bytes) => bytes.includes(text.toLowerCase()) || bytes.includes(text.toUpperCase());
  const wanted = Uint8Array.from(Buffer.from(ignoreCase ? text.toLowerCase() : text, 'latin1'));
  const [runLength, mask] = wanted.length < MIN_LENGTH_FOR_TRIPLES ? [2, 0x1f1f] : [3, 0x1f1f1f];
  const stride = Math.min(wanted.length - runLength + 1, MAX_STRIDE);
  const places = new Int32Array(2 ** SLOT_BITS);
  for (let place = 0; place < stride; place++)
    (places[slotOf(wordAt(wanted, place), mask)] as number) |= 1 << place;
  const finder = { wanted, fold: ignoreCase ? LOWER : SAME, mask, stride, places };
  return (bytes) => scan(bytes, finder);
}

/** Skips the samples that are not in the text. A search spends its time here, so it tests four at once. */
function skip(view: DataView, from: number, length: number, { mask, stride, places }: Finder): number {
  let at = from;
  for (const end = length - 3 * stride - 4; at <= end; at += 4 * stride) {
    const first = places[slotOf(view.getInt32(at, true), mask)] as number;
    const second = places[slotOf(view.getInt32(at + stride, true), mask)] as number;
    const third = places[slotOf(view.getInt32(at + 2 * stride, true), mask)] as number;
    const fourth = places[slotOf(view.getInt32(at + 3 * stride, true), mask)] as number;
    if ((first | second | third | fourth) !== 0)
      return at + stride * (first ? 0 : second ? 1 : third ? 2 : 3);
  }
  return at;
}

function scan(bytes: Buffer, finder: Finder): boolean {
  const { wanted, fold, mask, stride, places } = finder;
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let budget = length + WORK_TO_SPARE;
  for (let at = stride - 1; (at = skip(view, at, length, finder)) < length; at += stride) {
    for (let bits = places[slotOf(wordAt(bytes, at), mask)] ?? 0; bits !== 0; bits &= bits - 1) {
      const start = at - (31 - Math.clz32(bits & -bits));
      if (start + wanted.length > length) continue;
      let same = 0;
      while (same < wanted.length && fold[bytes[start + same] ?? 0] === wanted[same]) same++;
      if (same === wanted.length || (budget -= same) < 0) return true;
    }
  }
  return false;
}
