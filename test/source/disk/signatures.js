// For the tests of signatures, which run on rigged workers.
import { passTick } from '../../support/aging-disk.js';
import { ballast } from '../../support/large-project.js';
import { makeFolder, openSession } from '../../support/project.js';
import { workers } from '../../support/rigged-workers.js';

export const FILES = 2400;
export const LARGE = ballast(40, FILES / 40);

/** The builder looks for its turn with a timer, so it is at rest once a longer timer has seen no job. */
export async function builderAtRest() {
  for (let jobs; jobs !== workers.tasks.length || workers.unanswered > 0;) {
    jobs = workers.tasks.length;
    await new Promise((resolve) => setTimeout(resolve, 120));
  }
}

export async function filesReadBy(vfs, query = 'absent', options) {
  const before = workers.opens;
  await vfs.searchText(query, options);
  const read = workers.opens - before;
  await builderAtRest();
  return read;
}

export async function searchedOnce(files, options, folder = '') {
  const root = makeFolder(files);
  passTick(`${root}.clock`);
  const vfs = await openSession(`${root}/${folder}`, options);
  await filesReadBy(vfs, 'first');
  return { root, vfs };
}
