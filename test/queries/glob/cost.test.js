// Which globs run on the host's thread, and that the others give the same answers.
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { costOf, shapeOf, sizesAround } from '../../../src/queries/glob/cost.ts';
import { inOwnProcess } from '../../support/library-process.js';
import { expectCode, named, openSession } from '../../support/project.js';

const LONGEST_PATH = Array(16).fill('test'.repeat(63).concat('.js')).join('/');

function watchThreads() {
  const threads = [];
  const add = (thread) => threads.push(thread);
  process.on('worker', add);
  onTestFinished(() => process.off('worker', add));
  return threads;
}

test('everyday globs start no thread, even for the longest names and paths', async () => {
  const long = ['a', 'b', 'c'].map((letter) => letter + LONGEST_PATH.slice(1));
  const vfs = await openSession(
    memorySource(named(...long, 'src/a.c', 'x/node_modules/b.pbs', 'build/c (1).h')),
  );
  const threads = watchThreads();
  for (const [patterns, paths] of [
    ['**/*.pbs', ['x/node_modules/b.pbs']],
    ['src/**/*.{c,h}', ['src/a.c']],
    ['**/node_modules/**', ['x/node_modules/b.pbs']],
    ['**/*test*.js', long],
    ['**/*\\(?\\).[ch]', ['build/c (1).h']],
    [['**/*.?', '!**/build/**', '!**/dist/'], ['src/a.c']],
  ])
    expect((await vfs.findFiles(patterns)).paths).toEqual(paths);
  expect(threads).toEqual([]);
});

test.each([
  ['*a*a*a*a*b', 'a'.repeat(255)],
  ['**/a/**/a/**/a/**/a/**/b', Array(200).fill('a').join('/')],
  ['*a*/*a*/*a*/b', Array(4).fill('a'.repeat(255)).join('/')],
  ['a++a++a++a++a++b*', 'a'.repeat(255)],
  ['*(*)z', 'a'],
  ['+(a|aa)', 'a'],
  ['[a]+b', 'a'],
])('%s has no low bound for a path that suits it', (glob, path) => {
  expect(costOf([shapeOf(glob)], sizesAround([{ path, kind: 'file' }]))).toBeGreaterThan(1e8);
});

test('an extglob is matched on one thread, which ends with the call', async () => {
  const paths = Array.from({ length: 1200 }, (_, n) => `d${n % 3}/${n}.${n % 2 ? 'c' : 'o'}`);
  const vfs = await openSession(memorySource(named(...paths, 'd0/it\'s\n"x".c')));
  const threads = watchThreads();
  const plain = await vfs.findFiles(['d{0,1}/*.c', '!**/*1.c']);
  expect(plain.paths).toHaveLength(321);
  expect(await vfs.findFiles(['@(d0|d1)/*.!(o)', '!**/*+(1).c'])).toEqual(plain);
  expect(threads.map(({ threadId }) => threadId)).toEqual([-1]);
});

test('a glob that backtracks leaves the host free, and can be cancelled', async () => {
  const vfs = await openSession(memorySource(named('a'.repeat(255))));
  const controller = new AbortController();
  const started = new Promise((resolve) =>
    process.once('worker', (thread) => thread.once('message', resolve)),
  );
  const call = vfs.findFiles('*a*a*a*a*a*a*a*a*[b]', { signal: controller.signal });
  await started;
  expect((await vfs.findFiles('a*')).paths).toHaveLength(1);
  controller.abort();
  await expectCode(call, 'CANCELLED');
});

test('a host that forbids threads gets answers and refusals too', async () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission') ? '' : 'experimental-';
  const answers = await inOwnProcess(
    async ({ openProject, memorySource }) => {
      const vfs = await openProject(memorySource({ ['a'.repeat(60)]: '', 'b.c': '' }));
      const ask = (glob) =>
        vfs.findFiles(glob).then(
          ({ paths }) => paths,
          ({ code }) => code,
        );
      return [await ask('*.@(c|h)'), await ask('*(*)[z]')];
    },
    null,
    { flags: [`--${permission}permission`, '--allow-fs-read=*', '--no-warnings'] },
  );
  expect(answers).toEqual([['b.c'], 'LIMIT_EXCEEDED']);
});

test('a deep tree is matched in whole steps, since halves would each match all the folders above', async () => {
  const posted = vi.spyOn(Worker.prototype, 'postMessage');
  onTestFinished(() => posted.mockRestore());
  const vfs = await openSession(memorySource({ [`${'d/'.repeat(1900)}f`]: '' }));
  expect((await vfs.findFiles('d/**')).paths).toHaveLength(1);
  expect(posted.mock.calls.length).toBeLessThanOrEqual(4);
});
