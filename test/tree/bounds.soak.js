import { expect, test } from 'vitest';
import { needs } from '../support/abilities.js';
import { scannedProject, writeFiles } from '../support/project.js';
import { removeAt } from '../support/tree.js';

test('a refresh finds what comes and goes 1,900 folders deep on a real disk', async () => {
  needs('paths of up to 4,096 bytes');
  const file = `${'d/'.repeat(1900)}f`;
  const { root, vfs } = await scannedProject({});
  writeFiles(root, { [file]: '' });
  try {
    expect((await vfs.refresh(file)).added).toHaveLength(1901);
  } finally {
    // Node removes a folder by recursion.
    for (let depth = 1800; depth >= 0; depth -= 100) removeAt(root, `${'d/'.repeat(depth)}d`);
  }
  expect((await vfs.refresh(file)).removed).toHaveLength(1901);
});
