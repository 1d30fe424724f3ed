// The manual's npm commands, in its order, in a fresh copy of this repository. npm fetches the dependencies.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, beforeEach, expect, test } from 'vitest';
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
/** It writes a million files, and has no smaller form. */
const isTooLong = (line) => line.includes('--growth');

let clone;

beforeAll(() => {
  clone = fs.mkdtempSync(path.join(os.tmpdir(), 'prometeu-clone-'));
  fs.cpSync('.', clone, { recursive: true, filter: (file) => !NOT_IN_A_CLONE.includes(file) });
  return () => fs.rmSync(clone, { recursive: true, force: true });
});

beforeEach(() => needs('a POSIX shell'));

test.each(LINES.filter((line) => !isInstall(line) && !isTooLong(line)))('%s succeeds', async (line) => {
  await run(clone, 'sh', ['-c', shortened(line).replace('DIR', 'examples/star-hopper')]);
});

test.each(LINES.filter(isTooLong))('%s starts', async (line) => {
  const env = { ...process.env, TMPDIR: makeFolder() };
  const child = spawn('sh', ['-c', line], { cwd: clone, env, detached: true });
  const closed = once(child, 'close');
  for await (const printed of createInterface(child.stdout))
    if (printed.startsWith(`Node ${process.version}`)) process.kill(-child.pid);
  expect(await closed).toEqual([null, 'SIGTERM']);
});

test.each(LINES.filter(isInstall))('%s gives a new project the command', async (line) => {
  const project = makeFolder({ 'package.json': '{}' });
  addGame(project);
  await run(project, 'sh', ['-c', line.replace('path/to', clone)]);
  const command = path.join(project, 'node_modules/.bin/prometeu-vfs');
  expect(await run(project, command, ['find', '*.json', '--project', 'game'])).toBe('prometeu.json\n');
});
