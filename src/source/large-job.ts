/**
 * The sizes from which a job is worth starting the workers for. A smaller one uses single calls on Node's thread pool.
 */
export const LARGE_JOB = {
  /** Starting the workers costs about as much processor time as this many single calls. */
  foldersToList: 400,
  pathsToStat: 400,
  /** Reading this many by single calls takes longer than starting a thread, so waiting for one costs nothing. */
  filesToRead: 200,
};

/** So few files are read sooner by single calls than by a worker, which may be busy with the batches of other calls. */
export const areFew = (files: number): boolean => files < Math.min(8, LARGE_JOB.filesToRead);
