// Real git is the judge: on chosen rules, and on random rules over random trees.
import { beforeEach, test } from 'vitest';
import { needs } from '../../support/abilities.js';
import { IGNORE_CASE, emptyRepository } from '../../support/git.js';
import { makeFolder, named } from '../../support/project.js';
import { randomSettings, randomTimeout } from '../../support/random.js';
import { compareAtRandom, expectSameAsGit } from './like-git.js';

beforeEach(() => needs('git'));

const FILES = Object.fromEntries(
  named(
    ...['a.log', 'keep.log', 'B.LOG', 'main.c', 'out', '#x', '!x', 'sp ace', 't', 'todo.md', '\u00df.c', ']'],
    ...[
      '[b]/out/f',
      'build/x',
      'build/keep.log',
      'src/a.log',
      'src/main.c',
      'src/build/y',
      'src/build/z.log',
    ],
    ...['src/out/o', 'src/lib/main.c', 'src/lib/build'],
  ),
);

test.each([
  { '.gitignore': '*.log\n!keep.log\nbuild/' },
  { '.gitignore': '/build\n/main.c\nout/' },
  { '.gitignore': 'build/\n!build/keep.log' },
  { '.gitignore': '*\n!*/\n!*.c' },
  { '.gitignore': '\ufeff*.log\r\n\r\n# note\r\n\\#x\r\n\\!x\r\nsp ace  \r\n' },
  { '.gitignore': '*.log', 'src/.gitignore': '!a.log\n/main.c' },
  { '.gitignore': 'build/\n*.log', 'src/.gitignore': '!build/' },
  { '.gitignore': 'out/', '[b]/.gitignore': '!out' },
  { '.gitignore': 'build/', 'build/.gitignore': '!*' },
  { '.gitignore': 'src/**\n!src/**/\n!**/main.c\n.gitignore' },
  { '.gitignore': '?.c\n[]]\n[[:upper:]].*\n[b\nout\\\n[[:nothing:]]\nsrc/**\\/main.c' },
  { '.gitignore': '??.c\nsrc[/]main.c\nsrc?a.log\n/\n!\n//\nsrc//build' },
  {
    '.gitignore': Buffer.concat([Buffer.from('build/\r\n'), Buffer.from('todo.md\r\n*.log\r\n', 'utf16le')]),
  },
  { '.gitignore': Buffer.from('\ufeff*.log\r\n', 'utf16le') },
  { '.gitignore': Buffer.from('# n\xe3o\n*.log\n\xdf.c', 'latin1') },
  { '.gitignore': { link: 'rules' }, rules: '*.log' },
  { '.gitignore': '!keep.log', '.git/info/exclude': '*.log\n/out' },
  { '.gitignore': '*.log\nSRC/Build\nMAI[M-O].c\n[T]', '.git/config': IGNORE_CASE },
  {
    '.gitignore': '*.log',
    '.git/config': '[CORE] IgnoreCase\n; ignorecase = no\n[core "x"]\nignorecase = no',
  },
  { '.gitignore': '*.log', '.git/config': `${IGNORE_CASE}[core]\r\nignorecase = "o\\\r\nff" # true\r\n` },
  { '.gitignore': '*.log', '.git/config': '[include]\npath = ../shared.ini', 'shared.ini': IGNORE_CASE },
  { '.git/config': '[core]\nexcludesFile = my rules', 'my rules': '*.log', '.git/info/exclude': '!a.log' },
  { '.gitignore': '*.log', ...emptyRepository('src/', IGNORE_CASE), 'src/.git/info/exclude': '/MAIN.c' },
  { '.gitignore': 'src', ...emptyRepository('src/') },
  { '.gitignore': '*.log', 'src/.git/': '', 'build/.git': 'not a pointer' },
  {
    '.gitignore': '*.log',
    'src/.git': 'gitdir: ../.git/modules/src.git\n',
    ...emptyRepository('.git/modules/src'),
    '.git/modules/src.git/info/exclude': 'lib/',
  },
  {
    '.git/info/exclude': '/main.c',
    'src/.git': 'gitdir: ../.git/worktrees/src\r\n',
    '.git/worktrees/src/HEAD': 'ref: refs/heads/other\n',
    '.git/worktrees/src/commondir': '../..\n',
  },
])('agrees with git on %j', async (files) => {
  await expectSameAsGit(makeFolder({ ...FILES, ...emptyRepository(''), ...files }));
});

test.each(['s**/main.c', '/m**/ain.c', 'src/b**', 'src/**c', '/s**', 'src**/**/main.c', '/**/y'])(
  'agrees with a current git on %s',
  async (rule) => {
    needs('git 2.52');
    await expectSameAsGit(makeFolder({ ...FILES, ...emptyRepository(''), '.gitignore': `${rule}\n!*/` }));
  },
);

test('agrees with git on random trees and rules', randomTimeout, () => compareAtRandom(randomSettings(5)));
