import { expect, test } from 'vitest';
import { withSlashes } from '../../src/api/backslashes.ts';
import { makeFolder } from '../support/project.js';
import { GAME, run } from './run.js';

test.each([
  ['*.pbs', '**/*.pbs'],
  ['main.pbs', '**/main.pbs'],
  ['src', 'src/**'],
  ['.', '**'],
  ['hero/', '**/hero/**'],
  ['!build/', "**' '!build/"],
  ["'src/*.pbs'", 'src/*.pbs'],
])('when find %s finds nothing, it suggests %s', async (typed, meant) => {
  const { status, stdout, stderr } = await run(makeFolder({ ...GAME, 'src/hero/mod': '' }), 'find', typed);
  expect([status, stdout, /Try '(.*)'\n$/.exec(stderr.replaceAll('"', "'"))?.[1]]).toEqual([0, '', meant]);
});

test('find suggests nothing that would find nothing', async () => {
  expect(await run(makeFolder(GAME), 'find', '*.lua')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('find names a file of ignore rules that it could not apply', async () => {
  const root = makeFolder({ '.gitignore': Buffer.alloc(5 * 2 ** 20, '#\n'), 'a.pbs': '' });
  expect(await run(root, 'find', '*.pbs', '--exclude-ignored')).toEqual({
    status: 0,
    stdout: 'a.pbs\n',
    stderr: expect.stringContaining('".gitignore"'),
  });
});

test('a backslash separates on Windows, and earns a hint elsewhere', async () => {
  expect(await run(makeFolder(GAME), 'find', 'src\\*.pbs')).toMatchObject(
    process.platform === 'win32'
      ? { stdout: 'src/main.pbs\n', stderr: '' }
      : { stdout: '', stderr: expect.stringContaining("Try 'src/*.pbs'") },
  );
});

test.each([
  ['.\\src\\**\\*.pbs', './src/**/*.pbs'],
  ['src\\{a,b}\\[xy]*', 'src/{a,b}/[xy]*'],
  ['!build\\**', '!build/**'],
  ['src\\level\\[1\\].pbs', 'src/level\\[1\\].pbs'],
  ['art/hero \\(copy\\).png', 'art/hero \\(copy\\).png'],
])('on Windows the glob %s is %s', (typed, glob) => {
  expect(withSlashes(typed)).toBe(glob);
});
