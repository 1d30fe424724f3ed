// Holds what the ignore rules leave visible against `git ls-files`.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { openProject } from '../../../src/index.ts';
import * as drawn from '../../support/git.js';
import { makeFolder, writeFiles } from '../../support/project.js';

const { IGNORE_CASE, emptyRepository, git, sometimes, withoutClashes } = drawn;

/** Git names a nested repository and does not enter it. */
const listedByGit = (root, folder = '') =>
  git(`${root}/${folder}`, 'ls-files', '-z', '--others', '--exclude-standard')
    .split('\0')
    .filter(Boolean)
    .flatMap((path) => (path.endsWith('/') ? listedByGit(root, folder + path) : folder + path));

async function unmarked(vfs, folder) {
  const paths = [];
  for (const { path, kind, ignored } of (await vfs.list(folder, { markIgnored: true })).entries) {
    if (kind === 'directory') paths.push(...(await unmarked(vfs, path)));
    else if (!ignored) paths.push(path);
  }
  return paths;
}

export async function expectSameAsGit(root) {
  const expected = listedByGit(root).sort();
  const vfs = await openProject(root);
  try {
    const { matches } = await vfs.matchPaths('', { limit: Infinity });
    expect(matches.map(({ path }) => path).sort()).toEqual(expected);
    expect((await unmarked(vfs, '')).sort()).toEqual(expected);
  } finally {
    await vfs.close();
  }
}

const rules = fc.array(drawn.pattern, { maxLength: 8, size: 'max' }).map((lines) => lines.join('\n'));
const repository = fc.record({ config: sometimes(IGNORE_CASE), exclude: rules, gitignore: rules });
const project = fc.record({
  paths: drawn.paths,
  gitignores: fc.array(fc.tuple(drawn.folder, rules), { maxLength: 6 }),
  outer: repository,
  nested: fc.array(fc.tuple(drawn.folder, repository), { maxLength: 1 }),
});

function filesOf({ paths, gitignores, outer, nested }) {
  const files = Object.fromEntries(paths.map((path) => [path, '']));
  for (const [at, text] of gitignores) files[`${at}.gitignore`] = text;
  for (const [at, { config, exclude, gitignore }] of [['', outer], ...nested]) {
    Object.assign(files, emptyRepository(at, config));
    Object.assign(files, { [`${at}.git/info/exclude`]: exclude, [`${at}.gitignore`]: gitignore });
  }
  return withoutClashes(files);
}

export async function compareAtRandom(settings) {
  const root = makeFolder();
  const agrees = (parts) => {
    fs.rmSync(root, { recursive: true });
    writeFiles(root, filesOf(parts));
    return expectSameAsGit(root);
  };
  await fc.assert(fc.asyncProperty(project, agrees), settings);
}
