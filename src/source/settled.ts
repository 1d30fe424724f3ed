import type { SourceStat } from './port.ts';

/** FAT, the coarsest file system in use, keeps times to two seconds. */
const TIMESTAMP_GRANULARITY_MS = 2000;

/**
 * Whether the entry's times are old enough that any change after `moment` must alter them. Two changes close together
 * can get the same timestamp. A time of 0 means that the disk keeps none.
 */
export const isSettled = ({ changedAt = 0, modifiedAt }: SourceStat, moment: number): boolean =>
  changedAt !== 0 && Math.max(changedAt, modifiedAt) < moment - TIMESTAMP_GRANULARITY_MS;
