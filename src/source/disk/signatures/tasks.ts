// The workers' side of signatures. One rules a file out only while the file's stat is what it was when it was read.
import { requiredBytes, spellingOf, type Spelling } from '../../needle.ts';
import type { Needle, SourceStat } from '../../port.ts';
import { isSettled } from '../../settled.ts';
import type { BlockingDisk } from '../worker/calls.ts';
import type { Answerer, Turn } from '../worker/turn.ts';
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
  /** `wanted` for a file that has no current signature, while there is room for one. */
  judge(path: string): 'rules-out' | 'wanted' | undefined;
  canSign(path: string, stat: SourceStat): boolean;
}

export function signatureTest(disk: BlockingDisk, owner: number, needle: Needle): SignatureTest {
  const store = stores.get(owner);
  const rows: Partial<Record<Spelling, Rows[]>> = {};
  const rowsFor = (spelling: Spelling, runLength: number): Rows =>
    ((rows[spelling] ??= [])[runLength] ??= requiredBytes(needle, spelling).map((row) =>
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
      const required = rowsFor(store.spellingAt(record), runLengthFor(now.size));
      return required.every((row) => row.some((hashes) => store.mayHold(record, hashes)))
        ? undefined
        : 'rules-out';
    },
    canSign: (path, stat) => canBeSigned(disk, path, stat, Date.now()),
  };
}

export const SIGNATURE_TASKS = {
  sign({ disk }: Turn, { owner, maxBytes }: Owned & { maxBytes: number }): Answerer<void> {
    const store = stores.get(owner) ?? new Store(maxBytes);
    stores.set(owner, store);
    return (path) => {
      if (store.isFull && store.find(path) === undefined) return;
      const readAt = Date.now();
      const { bytes, stat } = disk.read(path);
      if (!canBeSigned(disk, path, stat, readAt)) return;
      const spelling = spellingOf(bytes);
      // Of these two, the spelling alone tells all that the bytes can.
      const isText = spelling !== 'binary' && spelling !== 'opaque';
      store.put(path, stat, spelling, signatureOf(isText ? bytes : new Uint8Array()));
    };
  },

  forgetSignatures:
    (_: Turn, { owner }: Owned): Answerer<void> =>
    () => {
      stores.get(owner)?.free();
      stores.delete(owner);
    },
};
