import { beforeEach, expect, test } from 'vitest';
import { needs } from '../support/abilities.js';
import { IGNORE_CASE, emptyRepository } from '../support/git.js';
import { makeFolder } from '../support/project.js';
import { randomSettings, randomTimeout } from '../support/random.js';
import { soakTest } from '../support/soak.js';
import { LEGACY, compareAtRandom, expectSameAsGit } from './like-git.js';

beforeEach(() => needs('git'));

const PATHS = ['a.txt', 'B.TXT', 'src/a.txt', 'src/c.bat'];
const DOS = 'working-tree-encoding=cp850';

/** `count` keeps a case from passing because neither side declares anything. */
async function check(files, count, nested) {
  const legacy = Object.fromEntries(PATHS.map((path) => [path, LEGACY]));
  const root = makeFolder({ ...legacy, ...emptyRepository(''), ...files });
  expect(await expectSameAsGit(root, PATHS, nested)).toBe(count);
}

test.each([
  ['letter case', { '.gitattributes': `*.txt ${DOS}` }, 2],
  ['core.ignorecase', { '.gitattributes': `*.txt ${DOS}\nSRC/*.Bat ${DOS}`, '.git/config': IGNORE_CASE }, 4],
  ['a stray .git folder', { '.gitattributes': `* ${DOS}`, 'src/.git/': '' }, 4],
  ['a stray .git file', { '.gitattributes': `* ${DOS}`, 'src/.git': 'no pointer' }, 4],
  ['a linked .gitattributes', { '.gitattributes': { link: 'rules' }, rules: `* ${DOS}` }, 0],
  ['a linked info/attributes', { '.git/info/attributes': { link: '../../rules' }, rules: `* ${DOS}` }, 4],
  [
    'an invalid name',
    { '.gitattributes': `*.bat ${DOS}\n* ${DOS} # old\n*.bat -working-tree-encoding a/b` },
    1,
  ],
  ['a value after a minus', { '.gitattributes': `* ${DOS}\n*.txt -${DOS}\n*.bat !${DOS}` }, 1],
  ['a lone CR, which ends no line', { '.gitattributes': `*.bat text\rtext ${DOS}\r\n` }, 1],
  ['a NUL', { '.gitattributes': `*.bat ${DOS}\0 /\n*.txt \0${DOS}` }, 1],
  [
    'a macro that is emptied',
    { '.gitattributes': `[attr]dos ${DOS}\n* dos`, '.git/info/attributes': '[attr]dos' },
    0,
  ],
  [
    'core.attributesFile',
    {
      '.git/config': '[core]\nattributesFile = "my rules"',
      'my rules': `[attr]dos ${DOS}\n*.txt dos`,
      'src/.gitattributes': '* dos\n*.txt -dos',
    },
    2,
  ],
  ['a nested repository', { '.gitattributes': `* ${DOS}`, ...emptyRepository('src/') }, 2, ['src/']],
  [
    'a submodule',
    {
      'src/.git': 'gitdir: ../.git/modules/src.git\n',
      ...emptyRepository('.git/modules/src'),
      '.git/modules/src.git/info/attributes': `/c.bat ${DOS}`,
    },
    1,
    ['src/'],
  ],
])('attributes agree with git on %s', (_, files, count, nested) => check(files, count, nested));

test.each([
  ['stars beside letters', `s**/a.txt ${DOS}\nB**/.TXT ${DOS}`, 1],
  ['a reserved name', `* ${DOS} builtin_x`, 0],
  ['the longest line', `${`*.bat ${DOS}`.padEnd(2047)}\r\n${`*.txt ${DOS}`.padEnd(2048)}`, 1],
])('attributes agree with a current git on %s', (_, text, count) => {
  needs('git 2.52');
  return check({ '.gitattributes': text }, count);
});

soakTest('attributes agree with git on random trees and rules', randomTimeout, () =>
  compareAtRandom(randomSettings(5)),
);
