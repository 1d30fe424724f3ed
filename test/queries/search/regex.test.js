import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { inOwnProcess } from '../../support/library-process.js';
import { expectCode, openSession } from '../../support/project.js';
import { soakTest } from '../../support/soak.js';

const projectOf = (files) => openSession(memorySource(files));
const regex = true;

test.each([
  ['fn \\w+', {}, 'x\nFN jump()', ['2:1+7']],
  ['fn \\w+', { caseSensitive: true }, 'FN a fn b', ['1:6+4']],
  ['^a$', {}, 'a\r\na\ra\nba\u2028a', ['1:1+1', '2:1+1', '3:1+1']],
  ['a.b', {}, 'a\u2028b a\nb a🚀b', ['1:1+3', '2:3+4']],
  ['a\\s+b|a[^x]*c', {}, 'a\nb\nc\na b', ['4:1+3']],
  ['a[^\\n]*$', {}, 'ab\r\nc', ['1:1+2']],
  ['a\\nb', {}, 'a\r\nb a\nb a\rb', ['1:1+4', '2:3+3', '3:3+3']],
  ['a\\r\\nb', {}, 'a\r\nb a\nb', ['1:1+4', '2:3+3']],
  ['^a.*\\r?\\n.$', {}, 'a\u2028a\r\nb\nc', ['1:1+6']],
  ['a[\\r\\n]+b', {}, 'a\r\n\r\nb', ['1:1+6']],
  ['^$', {}, 'a\n\r\n\nb\n', ['2:1+0', '3:1+0']],
  ['x*', {}, 'ab\naxbx', ['1:1+0', '2:2+1', '2:4+1']],
  ['^|b\\nc', {}, 'a\nab\ncd\ne\n', ['1:1+0', '2:2+3', '4:1+0']],
  ['(?=🚀)', {}, 'a🚀🚀', ['1:2+0']],
  ['(?<=let )(\\w)\\1', {}, 'aa let bb', ['1:8+2']],
  ['hop|hopper', { wholeWord: true }, 'hopper éhop', ['1:1+6']],
  ['her[óo]i$', {}, 'o hero\u0301i', ['1:3+6']],
  ['hero\u0301+i', {}, 'heróói', ['1:1+6']],
  ['[\\u0300-\\u036f]', {}, 'ó o\u0301', ['1:4+1']],
  ['\\p{Lu}\\p{Ll}+', { caseSensitive: true }, 'o Прыжок', ['1:3+6']],
  ['colou?r|gr[ae]y', {}, 'color\ngrey', ['1:1+5', '2:1+4']],
])('%j with %j in %j', async (query, options, text, expected) => {
  const { matches } = await (await projectOf({ f: text })).searchText(query, { regex, ...options });
  expect(matches.map(({ line, column, length }) => `${line}:${column}+${length}`)).toEqual(expected);
});

test('a pattern that is not valid is refused with the reason', async () => {
  const vfs = await projectOf({});
  await expect(vfs.searchText('a(', { regex })).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('never closed'),
  });
  await expectCode(vfs.searchText('a)(b', { regex, wholeWord: true }), 'INVALID_ARGUMENT');
});

test('lines, and matches over several, may be longer than a piece and more than a batch', async () => {
  const vfs = await projectOf({ f: `${'a\r\n'.repeat(30_000)}<${'-'.repeat(100_000)}>\r\nend` });
  expect((await vfs.searchText('^a$', { regex, limit: 40_000 })).matches).toHaveLength(30_000);
  expect((await vfs.searchText('a\\n', { regex, fromPath: 'f', fromLine: 29_999 })).matches).toHaveLength(2);
  const [inLine] = (await vfs.searchText('<-*>', { regex })).matches;
  expect(inLine).toMatchObject({ line: 30_001, length: 100_002 });
  expect(inLine.preview.length).toBeLessThan(1300);
  expect((await vfs.searchText('<-*>\\nend', { regex })).matches[0].length).toBe(100_007);
});

const ENDLESS = { 'a.txt': `${'a'.repeat(60)}!\n`, 'b.txt': 'b' };

test(
  'a pattern that backtracks is refused by name, while the session answers',
  { timeout: 30_000 },
  async () => {
    const vfs = await projectOf(ENDLESS);
    const order = [];
    const slow = vfs.searchText('^(a+)+$', { regex }).catch((error) => (order.push('slow'), error));
    await vfs.searchText('b+', { regex });
    order.push('quick');
    expect(await slow).toMatchObject({ code: 'LIMIT_EXCEEDED', path: 'a.txt' });
    expect(order).toEqual(['quick', 'slow']);
  },
);

soakTest(
  'threads start only for patterns, a few at a time, and end with a cancellation or the session',
  async () => {
    const counts = await inOwnProcess(async ({ openProject, memorySource }, files) => {
      const once = (emitter, name) => new Promise((resolve) => emitter.once(name, resolve));
      const counts = { started: 0, running: 0, most: 0 };
      process.on('worker', (worker) => {
        counts.started++;
        counts.most = Math.max(counts.most, ++counts.running);
        worker.on('exit', () => counts.running--);
      });
      const vfs = await openProject(memorySource(files));
      await vfs.searchText('a');
      const forLiteral = counts.started;
      await Promise.all(Array.from({ length: 30 }, () => vfs.searchText('b', { regex: true })));
      const codes = [];
      const stop = new AbortController();
      for (const end of [() => stop.abort(), () => vfs.close()]) {
        const signal = stop.signal.aborted ? undefined : stop.signal;
        const call = vfs.searchText('^(a+)+$', { regex: true, signal }).catch(({ code }) => code);
        const worker = await once(process, 'worker');
        await once(worker, 'message');
        await Promise.all([once(worker, 'exit'), end()]);
        codes.push(await call);
      }
      return { forLiteral, most: counts.most, running: counts.running, codes };
    }, ENDLESS);
    expect(counts).toEqual({ forLiteral: 0, most: 4, running: 0, codes: ['CANCELLED', 'SESSION_CLOSED'] });
  },
);

test('a pattern that overflows the stack on a long line is refused', async () => {
  const vfs = await projectOf({ f: 'ab'.repeat(8_000_000) });
  await expect(vfs.searchText('^(a|b)*$', { regex })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('too much memory'),
  });
});

test('where threads are forbidden, a pattern still runs, and one that backtracks is refused', async () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission') ? '' : 'experimental-';
  const answers = await inOwnProcess(
    async ({ openProject, memorySource }, files) => {
      const vfs = await openProject(memorySource(files));
      const ask = (query) =>
        vfs.searchText(query, { regex: true }).then(
          ({ matches }) => matches.map(({ path }) => path),
          ({ code }) => code,
        );
      return [process.permission.has('worker'), await ask('^b+$'), await ask('^(a+)+$')];
    },
    ENDLESS,
    { flags: [`--${permission}permission`, '--allow-fs-read=*', '--no-warnings'] },
  );
  expect(answers).toEqual([false, ['b.txt'], 'LIMIT_EXCEEDED']);
});

test.each(['^$|x\\n', '(?<!.)(?!.)', '\\r(?<!b)'])(
  '%s finds nothing in the middle of an emoji',
  async (query) => {
    const vfs = await openSession(memorySource({ a: 'a🎮b\n' }));
    expect((await vfs.searchText(query, { regex: true })).matches).toEqual([]);
  },
);
