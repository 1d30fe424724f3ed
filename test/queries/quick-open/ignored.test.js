import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { named, openSession } from '../../support/project.js';

const SOURCE = 'src/hero/Physics.pbs';
const FILES = {
  ...Object.fromEntries(
    named(
      SOURCE,
      'build/physics.pbs',
      'docs/Ação geral.md',
      'build/acao.o',
      'src/log.txt',
      'build/x/log.txt',
    ),
  ),
  '.gitignore': 'build/\n',
  out: { link: 'build' },
  code: { link: 'src' },
};

test.each([
  ['physics', [SOURCE]],
  ['physics.pbs#L7', [SOURCE]],
  ['at physics.pbs:7', [SOURCE]],
  ['acao', ['docs/Ação geral.md']],
  ['phsyics:7', [SOURCE, 'build/physics.pbs (ignored)']],
  ['acao.o', ['build/acao.o (ignored)']],
  ['x/log.txt:3', ['build/x/log.txt (ignored)']],
  ['out/physics.pbs', ['out/physics.pbs (ignored)']],
  ['code/log.txt', ['code/log.txt']],
])('falling back to ignored files, %j offers %j', async (query, expected) => {
  const vfs = await openSession(memorySource(FILES));
  const options = { fallBackToIgnored: true, recent: ['build/physics.pbs'] };
  const { matches } = await vfs.matchPaths(query, options);
  expect(matches.map(({ path, ignored }) => (ignored ? `${path} (ignored)` : path))).toEqual(expected);
  expect((await vfs.matchPaths(query, { ...options, limit: 1 })).matches).toEqual(matches.slice(0, 1));
});
