// A thread costs a new process more than it saves on a project of the usual size.
import { expect, test } from 'vitest';
import { ballast } from '../support/large-project.js';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';

async function startsWorkers({ openProject }, root) {
  let started = false;
  process.on('worker', () => (started = true));
  const vfs = await openProject(root);
  await vfs.getTree();
  await vfs.openDocument('_ballast/0/file0');
  await vfs.refresh();
  await vfs.close();
  return started;
}

test.each([
  [200, false],
  [500, true],
])('opening and refreshing a project of %i folders starts workers: %s', async (folders, expected) => {
  expect(await inOwnProcess(startsWorkers, makeFolder(ballast(folders)))).toBe(expected);
});
