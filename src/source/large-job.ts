/** Where a job counts as large. A smaller one goes by single calls, and starts no thread. */
export const LARGE_JOB = {
  /** Starting the threads takes the cores for about as long as this many single calls, so a smaller project loses by it. */
  foldersToList: 400,
  pathsToStat: 400,
  /** Reading this many by single calls takes longer than starting a thread, so waiting for one costs nothing. */
  filesToRead: 200,
};

/** So few files are read sooner by single calls than by a worker, which may be busy with the batches of other calls. */
export const areFew = (files: number): boolean => files < Math.min(8, LARGE_JOB.filesToRead);
