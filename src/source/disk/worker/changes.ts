// The workers' side of getChanges.
import { createHash } from 'node:crypto';
import { stampOf, type FileContent, type FileStamp } from '../../file-stamp.ts';
import type { Answerer, TimeSlice } from './time-slice.ts';

export const CHANGE_TASKS = {
  stamp:
    ({ disk }: TimeSlice, { moment }: { moment: number }): Answerer<FileStamp> =>
    (path) => {
      disk.checkPlace(path);
      const stat = disk.stat(path);
      if (stat.kind !== 'file') throw new Error('It is no longer a file');
      return stampOf(stat, disk.keepsTimes(path, stat), moment);
    },

  /** Answers only for a file that can be opened. */
  content:
    ({ disk }: TimeSlice, { withChecksum }: { withChecksum: boolean }): Answerer<FileContent> =>
    (path) => {
      if (!withChecksum) {
        const { size, modifiedAt } = disk.statOpened(path);
        return { size, modifiedAt };
      }
      const { bytes, stat } = disk.read(path);
      const checksum = createHash('sha256').update(bytes).digest('hex');
      return { size: stat.size, modifiedAt: stat.modifiedAt, checksum };
    },
};
