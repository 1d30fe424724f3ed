// One session's signatures in one worker. Each file has a record: its stat when it was read, its encoding class and its
// signature. The records share one buffer, since an object for each would take more memory than the data.
import { clone } from '../../../async/clone.ts';
import type { EncodingClass } from '../../needle.ts';
import type { SourceStat } from '../../port.ts';
import { hasAll } from './runs.ts';

const ENCODING_CLASSES: readonly EncodingClass[] = ['ascii', 'utf-8', 'legacy', 'opaque', 'binary'];

/** A record starts with these, as doubles, and the signature follows. */
const [WORDS, ENCODING_CLASS, STAT, HEAD] = [0, 1, 2, 8];
const GROWTH_BYTES = 2 ** 16;
const MAX_BUFFER_BYTES = 2 ** 30;
/** A map entry and a string, beside the path's own characters. */
const BYTES_PER_KEY = 80;

function statFieldsOf({ size, modifiedAt, changedAt = NaN, device = NaN, id = NaN }: SourceStat): number[] {
  if (typeof id === 'number') return [size, modifiedAt, changedAt, device, 0, id];
  return [
    size,
    modifiedAt,
    changedAt,
    device,
    Number(BigInt(id) >> 32n),
    Number(BigInt.asUintN(32, BigInt(id))),
  ];
}

/** Where the record of a file starts, counted in doubles. */
type Slot = number;

export class Store {
  /** Some signature did not fit. */
  isFull = false;
  readonly #buffer: ArrayBuffer;
  readonly #doubles: Float64Array;
  readonly #words: Int32Array;
  readonly #records = new Map<string, Slot>();
  /** Records that were replaced, by the length of their signature. */
  readonly #spare = new Map<number, Slot[]>();
  #end = 0;
  #bytesLeft: number;

  constructor(maxBytes: number) {
    this.#bytesLeft = Math.min(maxBytes, MAX_BUFFER_BYTES);
    this.#buffer = new ArrayBuffer(0, { maxByteLength: Math.ceil(this.#bytesLeft / 8) * 8 });
    this.#doubles = new Float64Array(this.#buffer);
    this.#words = new Int32Array(this.#buffer);
  }

  find(path: string): Slot | undefined {
    return this.#records.get(path);
  }

  isCurrent(record: Slot, now: SourceStat): boolean {
    const fields = statFieldsOf(now);
    for (let at = 0; at < fields.length; at++)
      if (fields[at] !== this.#doubles[record + STAT + at]) return false;
    return true;
  }

  encodingClassAt(record: Slot): EncodingClass {
    return ENCODING_CLASSES[this.#doubles[record + ENCODING_CLASS] as number] as EncodingClass;
  }

  mayHold(record: Slot, hashes: readonly number[]): boolean {
    return hasAll(this.#words, 2 * (record + HEAD), this.#doubles[record + WORDS] as number, hashes);
  }

  put(path: string, stat: SourceStat, encodingClass: EncodingClass, signature: Int32Array): void {
    const { length } = signature;
    this.#remove(path);
    const reused = this.#spare.get(length)?.at(-1);
    const cost = BYTES_PER_KEY + path.length + (reused === undefined ? 8 * HEAD + 4 * length : 0);
    this.isFull = cost > this.#bytesLeft;
    if (this.isFull) return;
    this.#bytesLeft -= cost;
    const record = this.#spare.get(length)?.pop() ?? this.#append(HEAD + length / 2);
    this.#doubles.set([length, ENCODING_CLASSES.indexOf(encodingClass), ...statFieldsOf(stat)], record);
    this.#words.set(signature, 2 * (record + HEAD));
    // A copy: the path is a slice of its job's whole list, and would keep that alive.
    this.#records.set(clone(path), record);
  }

  /** Frees the memory now, since an idle worker may never collect garbage. */
  free(): void {
    this.#records.clear();
    this.#buffer.resize(0);
  }

  #remove(path: string): void {
    const record = this.#records.get(path);
    if (record === undefined) return;
    const length = this.#doubles[record + WORDS] as number;
    const spare = this.#spare.get(length) ?? [];
    spare.push(record);
    this.#spare.set(length, spare);
    this.#records.delete(path);
    this.#bytesLeft += BYTES_PER_KEY + path.length;
  }

  #append(doubles: number): Slot {
    const record = this.#end;
    this.#end += doubles;
    const buffer = this.#buffer;
    if (8 * this.#end > buffer.byteLength)
      buffer.resize(Math.min(buffer.maxByteLength, 8 * this.#end + GROWTH_BYTES));
    return record;
  }
}
