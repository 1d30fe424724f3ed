// Holds the encodings of documents against `git check-attr`.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { openProject } from '../../src/index.ts';
import * as drawn from '../support/git.js';
import { makeFolder, writeFiles } from '../support/project.js';

const { IGNORE_CASE, emptyRepository, git, sometimes, withoutClashes } = drawn;
const ATTRIBUTE = 'working-tree-encoding';
/** It decodes in every code page. */
export const LEGACY = Buffer.from('caf\xe9\n', 'latin1');

/** Git has to be asked inside the innermost of `repositories`, each of which ends in a slash. */
function declaredByGit(root, paths, repositories) {
  const repositoryOf = (path) => repositories.findLast((folder) => path.startsWith(folder));
  const declared = {};
  for (const folder of repositories) {
    const inside = paths.filter((path) => repositoryOf(path) === folder);
    if (inside.length === 0) continue;
    const below = inside.map((path) => path.slice(folder.length));
    const fields = git(`${root}/${folder}`, 'check-attr', '-z', ATTRIBUTE, '--', ...below).split('\0');
    for (const [index, path] of inside.entries()) declared[path] = /^cp\d+$/.exec(fields[3 * index + 2])?.[0];
  }
  return declared;
}

/** Gives the number of `paths` that have an encoding. */
export async function expectSameAsGit(root, paths, nested = []) {
  const vfs = await openProject(root);
  try {
    const found = await Promise.all(
      paths.map(async (path) => {
        const { encoding, encodingDeclaredIn } = (await vfs.readDocument(path)).document;
        return [path, encodingDeclaredIn && encoding];
      }),
    );
    expect(Object.fromEntries(found)).toEqual(declaredByGit(root, paths, ['', ...nested]));
    return found.filter(([, encoding]) => encoding).length;
  } finally {
    await vfs.close();
  }
}

const setting = fc.constantFrom(...[437, 850, 852, 855, 866].map((page) => `${ATTRIBUTE}=cp${page}`));
const word = fc.oneof(
  { weight: 3, arbitrary: setting },
  fc
    .constantFrom('', '-', '!')
    .chain((sign) => fc.constantFrom(sign + ATTRIBUTE, `${sign + ATTRIBUTE}=cp860`)),
  fc.constantFrom(
    'dos',
    'dos',
    'old',
    'old',
    '-dos',
    '!old',
    'dos=1',
    'text',
    'eol=lf',
    'a/b',
    '--x',
    '=',
    '#',
  ),
);
const subject = fc.oneof(
  { weight: 3, arbitrary: drawn.pattern },
  drawn.pattern.map((text) => `"${text}"`),
  fc.constantFrom('*', '[attr]dos', '[attr]old', '"[attr] dos"', '[attr]', '"\\303\\237"', '"a'),
);
const line = fc
  .tuple(
    sometimes(' '),
    subject,
    fc.array(word, { maxLength: 3 }),
    fc.constantFrom(' ', ' ', '\t', '\r'),
    sometimes('\r'),
  )
  .map(([indent, first, words, blank, end]) => indent + [first, ...words].join(blank) + end);
const lines = fc.array(line, { maxLength: 10, size: 'max' }).map((list) => list.join('\n'));
const repository = fc.record({ config: sometimes(IGNORE_CASE), info: lines, top: lines, mine: lines });
const project = fc.record({
  paths: drawn.paths,
  inner: fc.array(fc.tuple(drawn.folder, lines), { maxLength: 6 }),
  outer: repository,
  nested: fc.array(fc.tuple(drawn.folder, repository), { maxLength: 1 }),
});

export async function compareAtRandom(settings) {
  const root = makeFolder();
  let declared = 0;
  async function agrees({ paths, inner, outer, nested }) {
    const files = Object.fromEntries(paths.map((path) => [path, LEGACY]));
    for (const [at, text] of inner) files[`${at}.gitattributes`] = text;
    for (const [at, { config, info, top, mine }] of [['', outer], ...nested]) {
      Object.assign(files, emptyRepository(at, `${config}[core]\nattributesFile = .mine\n`));
      Object.assign(files, {
        [`${at}.git/info/attributes`]: info,
        [`${at}.gitattributes`]: top,
        [`${at}.mine`]: mine,
      });
    }
    const written = withoutClashes(files);
    fs.rmSync(root, { recursive: true });
    writeFiles(root, written);
    const kept = paths.filter((path) => written.has(path));
    declared += await expectSameAsGit(
      root,
      kept,
      nested.map(([at]) => at),
    );
  }
  await fc.assert(fc.asyncProperty(project, agrees), settings);
  expect(declared).toBeGreaterThan(0);
}
