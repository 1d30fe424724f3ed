// The manual's npm commands, in a fresh copy of this repository. npm fetches the dependencies.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { needs } from '../support/abilities.js';
import { makeFolder } from '../support/project.js';
import { PAGES, blocksOf, isNpmBlock, linesOf } from './manual.js';
import { addGame, run } from './run.js';

const NOT_IN_A_CLONE = ['.git', 'node_modules', 'dist'];

/** Arguments that keep a command short. Where an option is given twice, the last counts. */
const SHORTENED = [
  [/^npm test$/, '-- test/paths.test.js'],
  [/^npm run bench$/, '-- --rounds 1 --entries 300'],
  [/^npm run bench -- /, '--rounds 1 --entries 300'],
];

const shortened = (line) => `${line} ${SHORTENED.find(([pattern]) => pattern.test(line))?.[1] ?? ''}`;

const LINES = PAGES.flatMap((page) => blocksOf(page).filter(isNpmBlock).flatMap(linesOf));
const isInstall = (line) => line.startsWith('npm install ');

test('the npm commands work in a fresh clone, and its package in a new project', async () => {
  needs('a POSIX shell');
  const clone = makeFolder();
  fs.cpSync('.', clone, { recursive: true, filter: (file) => !NOT_IN_A_CLONE.includes(file) });
  for (const line of LINES.filter((line) => !isInstall(line)))
    await run(clone, 'sh', ['-c', shortened(line).replace('DIR', 'examples/star-hopper')]);

  const project = makeFolder({ 'package.json': '{}' });
  addGame(project);
  await run(project, 'sh', ['-c', LINES.find(isInstall).replace('path/to', clone)]);
  const command = path.join(project, 'node_modules/.bin/prometeu-vfs');
  expect(await run(project, command, ['find', '*.json', '--project', 'game'])).toBe('prometeu.json\n');
});
