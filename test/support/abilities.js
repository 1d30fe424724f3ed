// What this machine can do, found by trying. A test that needs more is skipped with the reason, and CI fails on any skip.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { TestRunner } from 'vitest';
import { keepsTimes, systemFolder } from '../../src/source/disk/times.ts';
import { findFirefox, hasBrowser } from '../browser/launch.js';

const run = (command, ...args) => execFileSync(command, args, { stdio: 'pipe' });

function keepsApart(folder, ...names) {
  for (const name of names) fs.writeFileSync(Buffer.concat([Buffer.from(folder + path.sep), name]), '');
  const listed = fs.readdirSync(folder, 'buffer');
  return names.every((name) => listed.some((found) => found.equals(name)));
}

const keepsNames =
  (...names) =>
  (folder) =>
    keepsApart(folder, ...names.map((name) => Buffer.from(name)));

const volumeAt = (folder) => ({ type: fs.statfsSync(folder).type, device: fs.statSync(folder).dev });

/** Each probe gets an empty folder. It fails by throwing or by giving `false`. */
const PROBES = {
  links: (folder) => fs.symlinkSync('target', `${folder}/link`),
  pipes: (folder) => run('mkfifo', `${folder}/pipe`) && fs.lstatSync(`${folder}/pipe`).isFIFO(),
  'a POSIX shell': () => process.platform !== 'win32' && run('sh', '-c', 'ulimit -n'),
  'POSIX signals': () => process.platform !== 'win32',
  'POSIX permissions'(folder) {
    fs.chmodSync(folder, 0o751);
    return process.geteuid !== undefined && (fs.statSync(folder).mode & 0o777) === 0o751;
  },
  'paths of up to 4,096 bytes': (folder) =>
    process.platform !== 'win32' &&
    fs.mkdirSync(folder + `/${'d'.repeat(200)}`.repeat(19), { recursive: true }),
  'POSIX names': keepsNames('a\\b', 'a\nb', 'a:b', '*?"<>|', 'dot.', 'space '),
  'names that differ in case': keepsNames('lib', 'Lib'),
  'names that differ in Unicode form': keepsNames('\u00e9', 'e\u0301'),
  'names that are not UTF-8': (folder) => keepsApart(folder, Buffer.of(0x61, 0xff)),
  'a disk that keeps times': (folder) => keepsTimes(volumeAt(folder), volumeAt(systemFolder())),
  '/proc': () => fs.existsSync('/proc/self/fd'),
  'Chrome or Edge': hasBrowser,
  Firefox: () => Boolean(findFirefox()),
  'Java with Jackson': () =>
    run('javac', '-version') && fs.existsSync('/usr/share/java/jackson-databind.jar'),
  git: () => run('git', '--version'),
  'git 2.52'() {
    const [major, minor] = String(run('git', '--version')).match(/\d+/g).map(Number);
    return major > 2 || minor >= 52;
  },
};

const known = new Map();

function probe(ability) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'prometeu-probe-'));
  try {
    return PROBES[ability](folder) !== false;
  } catch {
    return false;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** `VFS_WITHOUT=links,pipes` rehearses a machine that lacks them. */
export function has(ability) {
  if (!Object.hasOwn(PROBES, ability)) throw new Error(`There is no probe for "${ability}"`);
  if (process.env.VFS_WITHOUT?.split(',').includes(ability)) return false;
  if (!known.has(ability)) known.set(ability, probe(ability));
  return known.get(ability);
}

/** Ends the running test as skipped. Call it in a test or its `beforeEach`, for a need that has no probe here. */
const skipFor = (reason) => TestRunner.getCurrentTest().context.skip(reason);

/** Skips the running test unless the machine has all of `abilities`. `writeFiles` asks for links by itself. */
export function needs(...abilities) {
  for (const ability of abilities) if (!has(ability)) skipFor(`needs ${ability}`);
}

export function makePipe(file) {
  needs('pipes');
  run('mkfifo', file);
}

export function makeLink(target, file) {
  needs('links');
  fs.symlinkSync(target, file);
}
