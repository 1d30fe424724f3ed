import { expect, test } from 'vitest';
import { makeFolder } from '../support/project.js';
import { GAME, run } from './run.js';

test('grep exits with 1 and says nothing when nothing matches', async () => {
  expect(await run(makeFolder(GAME), 'grep', 'moon')).toEqual({ status: 1, stdout: '', stderr: '' });
});

test('grep says so when a named path matches only in ignored files', async () => {
  const result = await run(makeFolder(GAME), 'grep', 'hop', 'build');
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('--include-ignored') });
});

test('grep prints every line, and long ones whole', async () => {
  const lines = [`${'a'.repeat(900)} hop ${'b'.repeat(900)}`, ...Array(1500).fill('hop hop')];
  const { stdout } = await run(makeFolder({ f: lines.join('\n') }), 'grep', 'hop');
  expect(stdout).toBe(lines.map((line, index) => `f:${index + 1}:${line}\n`).join(''));
});

const POEM = { a: '1\nhop\n3\n4\nhop hop\nhop\n7\n8\n9\n10\nhop', b: 'hop\n2\n', c: 'rest' };

test.each([
  ['-E ^\\d{2}$', 'a:10:10'],
  ['-l hop', 'a b'],
  ['-c hop', 'a:4 b:1'],
  ['-c -C1 hop', 'a:4 b:1'],
  ['-C1 hop', 'a-1-1 a:2:hop a-3-3 a-4-4 a:5:hop_hop a:6:hop a-7-7 -- a-10-10 a:11:hop -- b:1:hop b-2-2'],
  ['-C0 hop a', 'a:2:hop -- a:5:hop_hop a:6:hop -- a:11:hop'],
  ['-A2 -w 7', 'a:7:7 a-8-8 a-9-9'],
  ['-B2 -A1 -w 9', 'a-7-7 a-8-8 a:9:9 a-10-10'],
  ['-C9 hop b', 'b:1:hop b-2-2'],
])('grep %s', async (line, expected) => {
  const stdout = `${expected.replaceAll(' ', '\n').replaceAll('_', ' ')}\n`;
  expect(await run(makeFolder(POEM), 'grep', ...line.split(' '))).toEqual({ status: 0, stdout, stderr: '' });
});

test('-l, -c and -C carry on from one page of matches to the next', async () => {
  const root = makeFolder({ a: 'hop hop hop\nrest\n'.repeat(700), b: 'hop', c: 'hop' });
  expect((await run(root, 'grep', '-l', 'hop')).stdout).toBe('a\nb\nc\n');
  expect(await run(root, 'grep', '-l', 'hop', '--limit', '2')).toMatchObject({
    stdout: 'a\nb\n',
    stderr: expect.stringContaining('more results'),
  });
  expect((await run(root, 'grep', '-c', 'hop')).stdout).toBe('a:700\nb:1\nc:1\n');
  const pairs = Array.from({ length: 700 }, (_, at) => `a:${2 * at + 1}:hop hop hop\na-${2 * at + 2}-rest\n`);
  expect((await run(root, 'grep', '-C2', 'hop', 'a')).stdout).toBe(pairs.join(''));
});

test('long lines of context are printed whole', async () => {
  const long = 'x'.repeat(3000);
  const { stdout } = await run(makeFolder({ f: `${long}a\nhop\n${long}b` }), 'grep', '-C1', 'hop');
  expect(stdout).toBe(`f-1-${long}a\nf:2:hop\nf-3-${long}b\n`);
});

test('grep names a file that is too large to search, and the flag lets it in', async () => {
  const root = makeFolder({ 'big.log': Buffer.alloc(65 * 2 ** 20, '.\n').fill('hop\n', 0, 4) });
  const stderr = expect.stringMatching(/"big.log" was not searched.*--max-document-bytes/);
  expect(await run(root, 'grep', 'hop')).toEqual({ status: 1, stdout: '', stderr });
  expect((await run(root, 'grep', 'hop', '--max-document-bytes', '70000000')).stdout).toBe('big.log:1:hop\n');
});

test('of many skipped files, ten are named and the rest are counted', async () => {
  const root = makeFolder(new Map(Array.from({ length: 25 }, (_, index) => [`f${index}`, 'hopper'])));
  const lines = (await run(root, 'grep', 'hop', '--max-document-bytes', '3')).stderr.trimEnd().split('\n');
  expect([lines.length, lines.at(-1)]).toEqual([11, expect.stringContaining('15 other files')]);
});

test('grep says when the ignore rules leave nothing to search', async () => {
  const { status, stderr } = await run(makeFolder({ '.gitignore': '/*', a: 'hop' }), 'grep', 'hop');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^[^\n]*every file of the project. --include-ignored[^\n]*\n$/),
  ]);
});

test.each([
  [['fn \\w+'], '-E reads it'],
  [['hop|rest'], '-E reads it'],
  [['^rest'], '-E reads it'],
  [['hop\\|rest'], 'without a backslash'],
  [['-E', 'ho\\+p'], 'without backslashes'],
  [['-E', 'q[\\s\\S]*z'], '-U lets'],
  [['-E', 'q[:digit:]'], 'two pairs'],
  [['-E', 'fn \\w+'], undefined],
  [['a.b(c || d)'], undefined],
])('the hint when grep %j finds nothing', async (args, words) => {
  const stderr = words ? expect.stringContaining(words) : '';
  expect(await run(makeFolder(GAME), 'grep', ...args)).toEqual({ status: 1, stdout: '', stderr });
});

test.each([
  ['*.lua', 'no file matches --include *.lua'],
  ['build', 'every file of the project that --include selects'],
])('grep says why --include %s leaves nothing to search', async (filter, words) => {
  const stderr = expect.stringContaining(words);
  expect(await run(makeFolder(GAME), 'grep', 'hop', '--include', filter)).toEqual({
    status: 1,
    stdout: '',
    stderr,
  });
});

test('a word with an accent earns a hint at --unicode-words, which finds it', async () => {
  const root = makeFolder({ a: 'área\nsubárea\n' });
  expect((await run(root, 'grep', '-E', '\\bárea\\b')).stderr).toContain('--unicode-words');
  expect(await run(root, 'grep', '-E', '\\bárea\\b', '--unicode-words')).toEqual({
    status: 0,
    stdout: 'a:1:área\n',
    stderr: '',
  });
});

test.each([
  ['-UE a\\sb', 'f:2:a f:3:b_a f:4:b f:8:x_a f:9:b'],
  ['-UE -A1 a\\sb|x', 'f:2:a f:3:b_a f:4:b f-5-5 -- f:8:x_a f:9:b f-10-10'],
  ['-E -C1 a\\nb$', 'f-2-a f:3:b_a f:4:b f-5-5 -- f-7-7 f:8:x_a f:9:b f-10-10'],
  ['-UE -A1 5\\n', 'f:5:5 f-6-6'],
  ['-E a\\nb$', 'f:3:b_a f:8:x_a'],
  ['-UEc a\\sb|x', 'f:3'],
  ['-E \\<1\\>', 'f:1:1'],
])('grep %s, where matches may cross lines', async (line, expected) => {
  const root = makeFolder({ f: '1\r\na\r\nb a\r\nb\r\n5\r\n6\r\n7\r\nx a\r\nb\r\n10\r\n' });
  const stdout = `${expected.replaceAll(' ', '\n').replaceAll('_', ' ')}\n`;
  expect(await run(root, 'grep', ...line.split(' '))).toEqual({ status: 0, stdout, stderr: '' });
});

test('-U prints a long match that starts on the line where a page ends', async () => {
  const root = makeFolder({ f: `${'x'.repeat(1200)}<${'\n'.repeat(150_000)}>` });
  const lines = (await run(root, 'grep', '-UE', 'x|<\\s*>')).stdout.trimEnd().split('\n');
  expect([lines.length, lines.at(-1)]).toEqual([150_001, 'f:150001:>']);
});
