// The workers' side of signatures. A signature is used only while the file's stat is the same as when it was signed.
import { requiredBytes, encodingClassOf, type EncodingClass } from '../../needle.ts';
import type { Needle, SourceStat } from '../../port.ts';
import { isSettled } from '../../settled.ts';
import type { BlockingDisk } from '../worker/calls.ts';
import type { Answerer, TimeSlice } from '../worker/time-slice.ts';
import { Store } from './store.ts';
import { hashesOf, runLengthFor, signatureOf } from './runs.ts';

export interface Owned {
  /** Names the session. */
  readonly owner: number;
}

/** A file that matches has all the hashes of one list in every row. */
type Rows = number[][][];

const stores = new Map<number, Store>();

/** Whether any change after `readAt` must show in the file's stat. */
const canBeSigned = (disk: BlockingDisk, path: string, stat: SourceStat, readAt: number): boolean =>
  isSettled(stat, readAt) && disk.keepsTimes(path, stat);

interface SignatureTest {
  /** `wanted` for a file that has no current signature, while there is space for one. */
  judge(path: string): 'rules-out' | 'wanted' | undefined;
  canSign(path: string, stat: SourceStat): boolean;
}

export function signatureTest(disk: BlockingDisk, owner: number, needle: Needle): SignatureTest {
  const store = stores.get(owner);
  const rows: Partial<Record<EncodingClass, Rows[]>> = {};
  const rowsFor = (encodingClass: EncodingClass, runLength: number): Rows =>
    ((rows[encodingClass] ??= [])[runLength] ??= requiredBytes(needle, encodingClass).map((row) =>
      row.map((text) => hashesOf(text, runLength)),
    ));

  return {
    judge(path) {
      const record = store?.find(path);
      if (!store || record === undefined) return store?.isFull ? undefined : 'wanted';
      // Its folder needs no check: a search passes over a file that has left the project, too.
      const now = disk.stat(path);
      if (!store.isCurrent(record, now)) return 'wanted';
      // The search has to report a file that is too large.
      if (now.size > (needle.maxBytes ?? Infinity)) return undefined;
      const required = rowsFor(store.encodingClassAt(record), runLengthFor(now.size));
      return required.every((row) => row.some((hashes) => store.mayHold(record, hashes)))
        ? undefined
        : 'rules-out';
    },
    canSign: (path, stat) => canBeSigned(disk, path, stat, Date.now()),
  };
}

export const SIGNATURE_TASKS = {
  sign({ disk }: TimeSlice, { owner, maxBytes }: Owned & { maxBytes: number }): Answerer<void> {
    const store = stores.get(owner) ?? new Store(maxBytes);
    stores.set(owner, store);
    return (path) => {
      if (store.isFull && store.find(path) === undefined) return;
      const readAt = Date.now();
      const { bytes, stat } = disk.read(path);
      if (!canBeSigned(disk, path, stat, readAt)) return;
      const encodingClass = encodingClassOf(bytes);
      // For binary and opaque files the encoding class alone decides, so their signature is empty.
      const isText = encodingClass !== 'binary' && encodingClass !== 'opaque';
      store.put(path, stat, encodingClass, signatureOf(isText ? bytes : new Uint8Array()));
    };
  },

  forgetSignatures:
    (_: TimeSlice, { owner }: Owned): Answerer<void> =>
    () => {
      stores.get(owner)?.free();
      stores.delete(owner);
    },
};
