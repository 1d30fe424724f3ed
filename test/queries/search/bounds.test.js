// No project and no argument makes a search take more memory or time than its limits allow.
import { expect, test, vi } from 'vitest';
import { connectProject } from '../../../src/rpc/index.ts';
import { LARGE_JOB } from '../../../src/source/large-job.ts';
import { runCommand } from '../../rpc/child.js';
import { ballast, until } from '../../support/large-project.js';
import { expectCode, makeFolder, named, scannedProject } from '../../support/project.js';
import { workers } from '../../support/rigged-workers.js';
import { soakTest } from '../../support/soak.js';
import { scannedSession } from '../../support/watched-session.js';

vi.mock('node:worker_threads', async (load) =>
  (await import('../../support/rigged-workers.js')).rig(await load()),
);

const numbered = (count, name) => Array.from({ length: count }, (_, n) => name(n));

test('a server in a heap of 64 MB cuts the reply for a CSV file short, and it can go on from there', async () => {
  const root = makeFolder({ 'map.csv': `${'0,'.repeat(120)}\n`.repeat(4400) });
  const { child } = runCommand(['serve', root], {
    env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' },
  });
  const vfs = await connectProject({ input: child.stdout, output: child.stdin });
  const { matches, truncated } = await vfs.searchText('0', { limit: 2 ** 31 - 1 });
  expect([truncated, matches.length > 10_000]).toEqual([true, true]);
  const { path: fromPath, line: fromLine, column } = matches.at(-1);
  const [next] = (await vfs.searchText('0', { fromPath, fromLine, fromColumn: column + 1, limit: 1 }))
    .matches;
  expect((next.line - 1) * 120 + (next.column - 1) / 2).toBe(matches.length);
});

test.for([
  ['side by side', (n) => `mount/${n}`],
  ['in many folders', (n) => `mount/${n >> 2}/${n}`],
])('160 files that hang %s cost a few waits, and their folder is named', async ([, name]) => {
  const { vfs, inject } = await scannedSession(named(...numbered(160, name), 'ok'), {
    limits: { maxWaitMs: 50 },
  });
  const open = inject({ operation: 'open', path: /^mount\//, hold: true });
  const { matches, unreadable } = await vfs.searchText('ok');
  expect(matches).toMatchObject([{ path: 'ok' }]);
  expect(unreadable.filter(({ path }) => path === 'mount')).toMatchObject([{ code: 'IO_ERROR' }]);
  expect(open.hits).toBeLessThanOrEqual(24);

  open.release();
  expect(await vfs.searchText('mount')).toEqual({
    matches: expect.objectContaining({ length: 160 }),
    truncated: false,
  });
});

test('a read does not wait behind the files on which searches hang', async () => {
  const files = named(...numbered(160, (n) => `mount/${n}/file`), 'ok');
  const { vfs, inject } = await scannedSession(files, { limits: { maxWaitMs: Infinity } });
  const open = inject({ operation: 'open', path: /^mount\//, hold: true });
  // Each has files of its own, since opens of one file also wait for each other.
  const searches = Promise.all(numbered(10, (n) => vfs.searchText('file', { include: `mount/*${n}/file` })));
  await until(() => open.hits >= 12);
  expect((await vfs.readDocument('ok')).status).toBe('opened');
  expect(open.hits).toBe(12);
  open.release();
  await searches;
});

test('a handler that never answers costs a few waits, and every file of it is named', async () => {
  const decode = vi.fn(() => new Promise(() => {}));
  const handlers = [{ id: 'stuck', typeId: 'map', matches: ({ name }) => name.endsWith('.map'), decode }];
  const files = named(...numbered(160, (n) => `${n}.map`), 'ok');
  const { vfs } = await scannedSession(files, { handlers, limits: { maxWaitMs: 50 } });
  const { matches, unreadable } = await vfs.searchText('ok');
  expect(matches).toHaveLength(1);
  expect(unreadable.map(({ code }) => code)).toEqual(Array(160).fill('HANDLER_FAILED'));
  expect(decode.mock.calls.length).toBeLessThanOrEqual(16);
});

test('of files that fail everywhere, a thousand are named and the rest counted', async () => {
  const { vfs, inject } = await scannedSession(named(...numbered(1200, String)));
  inject({ operation: 'open', fail: 'EIO' });
  const { unreadable } = await vfs.searchText('x');
  expect([unreadable.length, unreadable.at(-1).message]).toEqual([1001, '200 more could not be read']);
});

test('the workers run a pattern with no literal part, and only files that match are read again', async () => {
  const { vfs } = await scannedProject({ ...ballast(4, LARGE_JOB.filesToRead / 2), a: 'x\r\n   7\r\n' });
  const opens = workers.opens;
  const { matches } = await vfs.searchText(String.raw`^\s{3,}\d$`, { regex: true });
  expect(matches).toMatchObject([{ path: 'a', line: 2 }]);
  // On a busy machine a job can run out of time, and then its files are read again too.
  expect(workers.opens - opens).toBeLessThan(4 * LARGE_JOB.filesToRead);
});

soakTest(
  'a pattern that backtracks in every file leaves the workers to other calls, and is refused',
  async () => {
    const paths = numbered(LARGE_JOB.filesToRead, String);
    const { vfs } = await scannedProject(new Map(paths.map((path) => [path, `${'a'.repeat(60)}!`])));
    workers.tasks.length = 0;
    const search = vfs.searchText('^(a+)+$', { regex: true });
    await until(() => workers.tasks.includes('ruleOut'));
    expect((await vfs.readDocuments(paths)).results).toHaveLength(paths.length);
    await expectCode(search, 'LIMIT_EXCEEDED');
    await until(() => workers.unanswered === 0);
  },
);
