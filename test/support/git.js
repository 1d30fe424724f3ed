// The installed git as a judge, and random input for it.
import { execFileSync } from 'node:child_process';
import os from 'node:os';
import fc from 'fast-check';
import { has } from './abilities.js';

export function git(folder, ...args) {
  const env = {
    PATH: process.env.PATH,
    GIT_ATTR_NOSYSTEM: '1',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: os.devNull,
  };
  return execFileSync('git', args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
}

/** What `git init` makes, without the cost of a process. */
export const emptyRepository = (folder, config = '') => ({
  [`${folder}.git/HEAD`]: 'ref: refs/heads/main\n',
  [`${folder}.git/objects/`]: '',
  [`${folder}.git/refs/`]: '',
  [`${folder}.git/config`]: config,
});

export const IGNORE_CASE = '[core]\n\tignorecase = true\n';

export const sometimes = (text) => fc.constantFrom('', '', text);

// No two of these differ in case alone, so the trees can be made on any disk.
const name = fc.constantFrom(
  ...['a', 'B', 'ab', 'abc', 'Bab', 'a.c', 'abc.C', 'a b', '[a]', '!a', '-', '\u00df', 'a1'],
);
export const folder = fc
  .array(name, { maxLength: 2 })
  .map((names) => names.map((part) => `${part}/`).join(''));
export const paths = fc
  .array(fc.array(name, { minLength: 1, maxLength: 4 }), { minLength: 30, maxLength: 60 })
  .map((list) => list.map((names) => names.join('/')));

const wildcard = fc.constantFrom(
  ...['*', '*', '**', '?', '[a-c]', '[A-C]', '[!a]', '[^B]', '[]a-]', '[[:alpha:]]', '[[:upper:][:digit:]]'],
  ...['[', ']', '\\', '\\[', '\\!', '\\B', ' ', '\\ ', '#', '\0', '\r', 'b', 'A', '.c'],
);
const part = fc.oneof(
  name,
  fc.constantFrom('*', '**'),
  fc
    .array(fc.oneof(name, wildcard), { minLength: 1, maxLength: 3 })
    .map((pieces) => pieces.join(''))
    // An older git lets a ** that shares its name with other characters span folders.
    .map((text) => (has('git 2.52') ? text : text.replace(/\*+/g, '*'))),
);
const parts = fc.oneof(
  part,
  fc.array(part, { minLength: 1, maxLength: 4 }).map((list) => list.join('/')),
);
export const pattern = fc
  .tuple(sometimes('!'), sometimes('/'), parts, sometimes('/'))
  .map((pieces) => pieces.join(''));

/** Drops each file whose path another one needs as a folder. */
export function withoutClashes(files) {
  const keys = Object.keys(files);
  const isFolder = (path) => !path.endsWith('/') && keys.some((other) => other.startsWith(`${path}/`));
  return new Map(Object.entries(files).filter(([path]) => !isFolder(path)));
}
