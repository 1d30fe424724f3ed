// The limits that follow the size of the heap, so that a session refuses before V8 ends the process.
import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { resourceLimits } from 'node:worker_threads';
import type { ProjectDocument } from '../api/data.ts';

const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** An entry takes up to 250 bytes, and a refresh may hold two trees and the lists of what differs. */
const HEAP_BYTES_PER_ENTRY = 1000;

/** The value of the last `--name=value` among Node's flags. Node also takes underscores, quotes and a space. */
function flag(name: string): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  const value = [...flags.matchAll(new RegExp(`--${name}[= ]"?([\\d.]+)`, 'g'))].at(-1)?.[1];
  return value === undefined ? undefined : Number(value);
}

function oldSpaceMebibytes(): number | undefined {
  const percentage = flag('max-old-space-size-percentage');
  if (percentage === undefined) return flag('max-old-space-size') ?? resourceLimits.maxOldGenerationSizeMb;
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.floor((memory / MIB) * (percentage / 100));
}

/** `heap_size_limit` counts the young generation too, where nothing stays. In a small heap that is most of it. */
const lastingHeapBytes = (): number =>
  Math.min((oldSpaceMebibytes() || Infinity) * MIB, getHeapStatistics().heap_size_limit);

export interface HeapLimits {
  readonly maxOpenBytes: number;
  readonly maxEntries: number;
  readonly bytesInFlight: number;
  /** What one call may read ahead. */
  readonly bytesPerCall: number;
  /** A reply of `bytesInFlight` is a large part of it. */
  readonly isSmall: boolean;
  /** The largest file that is read before the session has said that its text fits. */
  readonly maxExaminedBytes: number;
  /** What the strings of the open documents may take. */
  readonly maxTextBytes: number;
}

export function limitsForHeap(): HeapLimits {
  const heapBytes = lastingHeapBytes();
  return {
    // Node's default heap is 2 GiB on a laptop and 4 GiB on a larger machine. A smaller one needs more of itself for decoding.
    maxOpenBytes: heapBytes >= 2 * GIB ? GIB : Math.floor(heapBytes / 4),
    maxEntries: Math.min(2_000_000, Math.floor(heapBytes / HEAP_BYTES_PER_ENTRY)),
    bytesInFlight: Math.min(64 * MIB, Math.floor(heapBytes / 8)),
    bytesPerCall: Math.min(64 * MIB, Math.floor(heapBytes / 32)),
    isSmall: heapBytes < GIB,
    maxExaminedBytes: Math.floor(heapBytes / 8),
    maxTextBytes: heapBytes / 2,
  };
}

/**
 * What a document counts for against `maxOpenBytes`: the size of its file, unless texts like it would fill the heap
 * before the limit. One character beyond Latin-1 makes V8 take two bytes for each of the string.
 */
export function roomFor({ size, text }: ProjectDocument, maxOpenBytes: number, heap: HeapLimits): number {
  const roomPerByte = Math.min(maxOpenBytes, heap.maxOpenBytes) / heap.maxTextBytes;
  const ifWide = Math.ceil(2 * text.length * roomPerByte);
  if (ifWide <= size) return size;
  return /[\u0100-\uffff]/.test(text) ? ifWide : Math.max(size, Math.ceil(ifWide / 2));
}
