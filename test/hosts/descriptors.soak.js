// Node aborts a process that sets a node:vm timeout, on any thread, while it has no descriptors.
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';

const FILES = Object.fromEntries(
  Array.from({ length: 1200 }, (_, n) => [`d${n % 24}/${n}.pbs`, n === 7 ? 'jump' : 'x']),
);

/** Gives each distinct outcome. The host is short of descriptors by bursts of reads, or by holding all but a few. */
async function host({ openProject, require }, { root, shortage }) {
  const fs = require('node:fs');
  const vfs = await openProject(root);
  const { paths } = await vfs.findFiles('**/*.pbs');
  const found = async (search) => {
    const { matches, unreadable } = await search;
    if (unreadable) throw unreadable[0];
    return matches.map(({ path }) => path);
  };
  // Each round has globs of its own, since answers are kept.
  const calls = (round) => [
    vfs.findFiles(['**/7.pbs', `!**/x${round}`]).then(({ paths }) => paths),
    vfs.findFiles(`**/@(7|x${round}).pbs`).then(({ paths }) => paths),
    found(vfs.searchText('^[j-u]{4}$', { regex: true })),
  ];
  // The disk's workers run the pattern too, once they have started.
  await Promise.all(calls('first'));
  const outcomes = new Set();
  for (let round = 0; round < (shortage === 'bursts' ? 20 : 12); round++) {
    const held = [];
    const read = (path) => new Promise((done) => fs.readFile(`${root}/${path}`, done));
    const bursts = (async () => {
      for (let left = shortage === 'bursts' ? 2 : 0; left > 0; left--) await Promise.all(paths.map(read));
    })();
    try {
      while (shortage === 'held') held.push(fs.openSync('/dev/null'));
    } catch {
      held.splice(0, round + 1).forEach((descriptor) => fs.closeSync(descriptor));
    }
    for (const { value, reason } of await Promise.allSettled(calls(round)))
      outcomes.add(value?.join() ?? reason.code);
    await bursts;
    held.forEach((descriptor) => fs.closeSync(descriptor));
  }
  const later = (await Promise.all(calls('later'))).flat();
  await vfs.close();
  return { outcomes: [...outcomes], later };
}

test.each(['bursts', 'held'])(
  'a host short of descriptors (%s) gets answers or IO_ERROR from globs and searches',
  async (shortage) => {
    const options = { maxDescriptors: 1024, flags: ['--no-warnings'] };
    const { outcomes, later } = await inOwnProcess(host, { root: makeFolder(FILES), shortage }, options);
    expect(outcomes.filter((outcome) => outcome !== 'IO_ERROR')).toEqual(['d7/7.pbs']);
    expect(later).toEqual(Array(3).fill('d7/7.pbs'));
  },
);
