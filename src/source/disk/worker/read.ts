// The workers' side of reading in bulk. Plain UTF-8 is decoded and hashed here, and other files go back as bytes.
import { createHash } from 'node:crypto';
import { describeLinesAtOnce } from '../../../text/lines.ts';
import { decodePlain } from '../../../text/plain.ts';
import type { BulkContent, ReadLimits } from '../../shortcuts.ts';
import type { Answerer, TimeSlice } from './time-slice.ts';

export const read =
  (slice: TimeSlice, { maxFileBytes, maxJobBytes }: ReadLimits): Answerer<BulkContent> =>
  (path) => {
    const { bytes, stat } = slice.disk.read(path, { maxBytes: maxFileBytes, confirms: true });
    const { size, modifiedAt } = stat;
    slice.fill(size / maxJobBytes);
    const plain = decodePlain(bytes);
    // A copy, since the next read uses the same memory.
    if (!plain) return { bytes: new Uint8Array(bytes), modifiedAt };
    const checksum = createHash('sha256').update(bytes).digest('hex');
    return { ...plain, ...describeLinesAtOnce(plain.text), size, modifiedAt, checksum };
  };
