import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { addConsumer, diskSource, memorySource } from '../../../src/index.ts';
import { createMirror } from '../../../src/mirror/index.ts';
import { hashNumbers } from '../../../src/source/file-stamp.ts';
import { makePipe, needs } from '../../support/abilities.js';
import { passTick } from '../../support/aging-disk.js';
import { workersReady } from '../../support/large-project.js';
import { inOwnProcess } from '../../support/library-process.js';
import {
  expectCode,
  makeFolder,
  named,
  openSession,
  scannedProject,
  writeFiles,
} from '../../support/project.js';
import { soakTest } from '../../support/soak.js';
import { moveAt, removeAt, restrict } from '../../support/tree.js';
import { scannedSession } from '../../support/watched-session.js';
import { timeless, withStats } from './support.js';

const FILES = {
  '.gitignore': 'build/\n',
  'build/gen.pbs': '',
  'src/hero/a.pbs': 'aaaa',
  'src/b.pbs': 'bbbb',
};
const READS = [
  (vfs, path) => vfs.readDocument(path),
  (vfs, path) => vfs.readDocuments([path]),
  (vfs, path) => vfs.closeDocument(path).then(() => vfs.openDocument(path)),
  (vfs, path) => vfs.reloadDocument(path),
];
const SOURCES = ['src/hero/a.pbs', 'src/b.pbs'];

/** Each call goes on from the last, and gives only the lists that are not empty. */
async function follower(vfs, patterns = '**/*.pbs') {
  let { cursor } = await vfs.getChanges(patterns);
  return async () => {
    const { fresh, unreadable = [], ...reply } = await vfs.getChanges(patterns, { since: cursor });
    expect(fresh).toBe(false);
    const { added, changed, removed } = ({ cursor } = reply);
    const lists = {
      added,
      changed,
      removed,
      unreadable: unreadable.map(({ path, code }) => `${path} ${code}`),
    };
    return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
  };
}

/** Makes all that has happened so far old enough to trust. */
function age(root) {
  needs('a disk that keeps times');
  const clock = vi.spyOn(Date, 'now').mockReturnValue(passTick(`${root}.clock`) + 2000.01);
  onTestFinished(() => clock.mockRestore());
}

test('the first reply adds the matching files in tree order, less links and ignored files', async () => {
  const vfs = await openSession(
    memorySource({ ...FILES, 'src/link.pbs': { link: 'b.pbs' }, 'dir.pbs/': '' }),
  );
  expect(await vfs.getChanges('**/*.pbs')).toStrictEqual({
    ...{ cursor: expect.any(String), fresh: true, revision: 1 },
    ...{ added: SOURCES, changed: [], removed: [] },
  });
  expect((await vfs.getChanges('**/*.pbs', { includeIgnored: true })).added).toEqual([
    'build/gen.pbs',
    ...SOURCES,
  ]);
  await expectCode(vfs.getChanges('../*'), 'OUTSIDE_PROJECT');
  await expectCode(vfs.getChanges('**', { since: 7 }), 'INVALID_ARGUMENT');
});

test('edits and deletions show at once, and new files and new rules after a refresh', async () => {
  const { root, vfs } = await scannedProject(FILES);
  const next = await follower(vfs);
  writeFiles(root, { 'src/b.pbs': 'BBBB', 'src/c.pbs': '', '.gitignore': '' });
  removeAt(root, 'src/hero');
  expect(await next()).toEqual({ changed: ['src/b.pbs'], removed: ['src/hero/a.pbs'] });
  expect(await next()).toEqual({});
  await vfs.refresh();
  expect(await next()).toEqual({ added: ['build/gen.pbs', 'src/c.pbs'] });
});

test('nothing is judged through a link that leads outside', async () => {
  const { root, vfs } = await scannedProject({ 'd/diary.txt': '' });
  const next = await follower(vfs, '**');
  removeAt(root, 'd');
  writeFiles(root, { d: { link: '../private' } });
  await workersReady();
  expect(await next()).toEqual({ removed: ['d/diary.txt'] });
});

describe('cursors', () => {
  test('the last eight stay good, whatever their patterns, and each has its own news', async () => {
    const names = Array.from({ length: 8 }, (_, n) => `f${n}`);
    const { root, vfs } = await scannedProject(named(...names));
    const ask = (n, since) => vfs.getChanges(n % 2 ? '*' : 'f*', { since });
    const cursors = [];
    for (const [n, name] of names.entries()) {
      cursors.push((await ask(n)).cursor);
      writeFiles(root, { [name]: 'edited' });
    }
    for (const [n, cursor] of cursors.entries())
      expect(await ask(n, cursor)).toMatchObject({ fresh: false, changed: names.slice(n) });
    expect(await ask(7, cursors[7])).toMatchObject({ fresh: true, added: names, changed: [] });
  });

  test('one from another session, for other patterns or for other options gives a fresh reply', async () => {
    const [vfs, other] = [await openSession(memorySource(FILES)), await openSession(memorySource(FILES))];
    const { cursor: since } = await vfs.getChanges('src/**');
    for (const reply of [
      await other.getChanges('src/**', { since }),
      await vfs.getChanges('**/*.pbs', { since }),
      await vfs.getChanges('src/**', { since, includeIgnored: true }),
    ])
      expect(reply).toMatchObject({ fresh: true, added: SOURCES });
  });

  test("each party has its own, and hears of what another's refresh found", async () => {
    const { root, vfs } = await scannedProject(FILES);
    const consumer = addConsumer(vfs);
    const next = await follower(consumer);
    writeFiles(root, { 'src/b.pbs': 'BBBB', 'src/c.pbs': '' });
    await vfs.refresh();
    let since;
    for (let n = 0; n < 9; n++) ({ cursor: since } = await vfs.getChanges('**/*.pbs', { since }));
    expect(await next()).toEqual({ added: ['src/c.pbs'], changed: ['src/b.pbs'] });
    expect((await consumer.getChanges('**/*.pbs', { since })).fresh).toBe(true);
  });

  test('calls side by side each get the news, and cancelled ones use up no cursor', async () => {
    const root = makeFolder(FILES);
    const { vfs, inject } = await scannedSession(diskSource(root));
    const { cursor: since } = await vfs.getChanges('src/**');
    writeFiles(root, { 'src/hero/a.pbs': 'AAAA' });
    const held = inject({ path: 'src/b.pbs', hold: true });
    const controller = new AbortController();
    const { signal } = controller;
    const cancelled = Array.from({ length: 20 }, () =>
      expectCode(vfs.getChanges('src/**', { since, signal }), 'CANCELLED'),
    );
    const others = Array.from({ length: 7 }, () => vfs.getChanges('src/**', { since }));
    await held.reached;
    controller.abort();
    await Promise.all(cancelled);
    held.release();
    for (const reply of await Promise.all(others)) expect(reply.changed).toEqual(['src/hero/a.pbs']);
  });
});

describe('times', () => {
  test('an old file is not opened again, and an edit that keeps its size and time is seen', async () => {
    const root = makeFolder(FILES);
    fs.utimesSync(`${root}/src/b.pbs`, 1000, 1000);
    age(root);
    const { vfs, calls } = await scannedSession(diskSource(root));
    const next = await follower(vfs);
    await vfs.readDocument('src/b.pbs');
    calls.length = 0;
    expect(await next()).toEqual({});
    expect(calls.filter((call) => call.startsWith('open'))).toEqual([]);
    writeFiles(root, { 'src/b.pbs': 'BBBB' });
    fs.utimesSync(`${root}/src/b.pbs`, 1000, 1000);
    age(root);
    expect(await next()).toEqual({ changed: ['src/b.pbs'] });
  });

  test('an edit within one tick of a coarse clock is seen, also once that tick is old', async () => {
    const [root, tick] = [makeFolder(FILES), Date.now()];
    const clock = vi.spyOn(Date, 'now').mockReturnValue(tick);
    onTestFinished(() => clock.mockRestore());
    const coarse = withStats(diskSource(root), (stat) => ({ ...stat, changedAt: tick, modifiedAt: tick }));
    const next = await follower(await openSession(coarse));
    writeFiles(root, { 'src/b.pbs': 'BBBB' });
    clock.mockReturnValue(tick + 5000);
    expect(await next()).toEqual({ changed: ['src/b.pbs'] });
    expect(await next()).toEqual({});
  });

  test.for([
    ['stand still', (stat) => ({ ...stat, modifiedAt: 1, changedAt: stat.kind === 'file' ? 1 : undefined })],
    ['never rest', ({ kind, size }) => ({ kind, size, modifiedAt: Math.random(), id: Math.random() })],
  ])('content decides where they %s', async ([, change]) => {
    const root = makeFolder(FILES);
    const next = await follower(await openSession(withStats(diskSource(root), change)));
    expect(await next()).toEqual({});
    writeFiles(root, { 'src/b.pbs': 'BBBB' });
    expect(await next()).toEqual({ changed: ['src/b.pbs'] });
  });

  test.for([
    ['edited', (root) => writeFiles(root, { 'src/b.pbs': 'BBBB' })],
    ['missing', (root) => removeAt(root, 'src/b.pbs')],
  ])('a file that was %s only while the caller read it is named again', async ([, disturb]) => {
    const root = makeFolder(FILES);
    const vfs = await openSession(timeless(diskSource(root)));
    const next = await follower(vfs);
    for (const read of READS) {
      disturb(root);
      await read(vfs, 'src/b.pbs').catch(() => undefined);
      writeFiles(root, FILES);
      expect(await next()).toEqual({ changed: ['src/b.pbs'] });
      await read(vfs, 'src/b.pbs');
      expect(await next()).toEqual({});
    }
  });

  test('stats that differ in one field have different hashes', () => {
    const stat = [2049, 1_234_567, 4096, 1.8e12, 1.8e12];
    const near = stat.flatMap((value, at) =>
      Array.from({ length: 20_000 }, (_, n) => stat.with(at, value + (n + 1) / (at < 3 ? 1 : 1000))),
    );
    expect(new Set([stat, ...near].map(hashNumbers)).size).toBe(near.length + 1);
  });
});

describe('an unsupported file', () => {
  const LIMITS = { limits: { maxDocumentBytes: 2000 } };
  const CONTENTS = {
    binary: Buffer.alloc(4),
    'too-large': 'b'.repeat(2001),
    'unknown-encoding': Buffer.from(
      Array.from({ length: 1500 }, (_, at) => (at % 6 ? 0x80 + ((at * at * 31 + at * 7) % 127) : 0x20)),
    ),
  };
  const reasonOf = (reply) => (reply.results?.[0] ?? reply).reason;

  test.for([...Object.keys(CONTENTS), 'special-file'])(
    'is named again if it was %s only while it was read',
    async (reason) => {
      const root = makeFolder(FILES);
      const vfs = await openSession(timeless(diskSource(root)), LIMITS);
      const next = await follower(vfs);
      for (const read of READS) {
        await vfs.openDocument('src/b.pbs');
        if (read === READS[0]) await vfs.closeDocument('src/b.pbs');
        removeAt(root, 'src/b.pbs');
        if (reason === 'special-file') makePipe(`${root}/src/b.pbs`);
        else writeFiles(root, { 'src/b.pbs': CONTENTS[reason] });
        expect(reasonOf(await read(vfs, 'src/b.pbs'))).toBe(reason);
        removeAt(root, 'src/b.pbs');
        writeFiles(root, FILES);
        expect(await next()).toEqual({ changed: ['src/b.pbs'] });
        expect(await next()).toEqual({});
      }
    },
  );

  test.for([
    ['trusted', diskSource, age],
    ['too recent', diskSource],
    ['absent', (root) => timeless(diskSource(root))],
    [
      'absent, and sizes too',
      (root) => withStats(diskSource(root), ({ kind }) => ({ kind, size: 0, modifiedAt: 0 })),
    ],
  ])(
    'is not named for being read, nor read again by a mirror, where times are %s',
    async ([, sourceOf, prepare]) => {
      const root = makeFolder(CONTENTS);
      prepare?.(root);
      const vfs = await openSession(sourceOf(root), LIMITS);
      const next = await follower(vfs, '*');
      for (const read of READS.slice(0, 3)) {
        for (const reason in CONTENTS) expect(reasonOf(await read(vfs, reason))).toBe(reason);
        expect(await next()).toEqual({});
      }
      const reads = vi.fn(vfs.readDocuments);
      const mirror = await createMirror({ ...vfs, readDocuments: reads }, '*');
      expect(reads).toHaveBeenCalledOnce();
      reads.mockClear();
      await mirror.update();
      expect([mirror.skipped.length, reads.mock.calls]).toEqual([3, []]);
    },
  );

  test('is named again if it had other bytes while it was read', async () => {
    const root = makeFolder({ 'a.pbs': CONTENTS.binary });
    const vfs = await openSession(timeless(diskSource(root)), LIMITS);
    const next = await follower(vfs);
    for (const content of ['text', CONTENTS['too-large'], CONTENTS['unknown-encoding']]) {
      writeFiles(root, { 'a.pbs': content });
      await vfs.readDocument('a.pbs');
      writeFiles(root, { 'a.pbs': CONTENTS.binary });
      expect(await next()).toEqual({ changed: ['a.pbs'] });
    }
  });
});

describe('what cannot be read', () => {
  test.for([
    ['src/hero/a.pbs', { operation: 'stat', path: 'src/hero/a.pbs' }],
    ['src/hero/a.pbs', { operation: 'read', path: 'src/hero/a.pbs' }],
    ['src/hero', { path: /^src\/hero/ }],
  ])('%s is named and not removed, and its edit is told afterwards', async ([blamed, rule]) => {
    const root = makeFolder(FILES);
    const { vfs, inject } = await scannedSession(timeless(diskSource(root)));
    const next = await follower(vfs);
    writeFiles(root, { 'src/hero/a.pbs': 'AAAA' });
    // Another cursor's call sees the edit first.
    await vfs.getChanges('src/**');
    const fault = inject({ ...rule, fail: 'EIO' });
    expect(await next()).toEqual({ unreadable: [`${blamed} IO_ERROR`] });
    fault.release();
    expect(await next()).toEqual({ changed: ['src/hero/a.pbs'] });
  });

  test('a locked folder keeps its files, before a refresh has seen it and after', async () => {
    const { root, vfs } = await scannedProject(FILES);
    const next = await follower(vfs);
    const unlock = restrict(root, { 'src/hero': 0 });
    expect(await next()).toEqual({ unreadable: ['src/hero PERMISSION_DENIED'] });
    await vfs.refresh();
    expect(await next()).toEqual({ unreadable: ['src/hero PERMISSION_DENIED'] });
    unlock();
    await vfs.refresh();
    expect(await next()).toEqual({});
  });

  test('an old file that is locked is named, and added once it is not', async () => {
    const { root, vfs } = await scannedProject(FILES);
    const unlock = restrict(root, { 'src/b.pbs': 0 });
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 5000);
    onTestFinished(() => vi.restoreAllMocks());
    const next = await follower(vfs);
    expect(await next()).toEqual({ unreadable: ['src/b.pbs PERMISSION_DENIED'] });
    unlock();
    expect(await next()).toEqual({ added: ['src/b.pbs'] });
  });

  test('a file is not removed for want of the rule that keeps it', async () => {
    const files = { '.gitignore': '*.pbs', 'src/.gitignore': '!*.pbs', 'src/b.pbs': '' };
    const root = makeFolder(files);
    const { vfs, inject } = await scannedSession(diskSource(root));
    const next = await follower(vfs);
    writeFiles(root, { 'src/.gitignore': '!*.pbs\n' });
    const fault = inject({ operation: 'open', path: 'src/.gitignore', fail: 'EIO' });
    await vfs.refresh();
    expect(await next()).toEqual({ unreadable: ['src/.gitignore IO_ERROR'] });
    fault.release();
    expect(await next()).toEqual({});
  });

  test('a mount that hangs is given up after a few waits', async () => {
    const files = named('ok', ...Array.from({ length: 2000 }, (_, n) => `nas/d${n % 100}/f${n}`));
    const { vfs, inject } = await scannedSession(files, { limits: { maxWaitMs: 100 } });
    const next = await follower(vfs, '**');
    const fault = inject({ path: /^nas\//, hold: true });
    expect(await next()).toEqual({ unreadable: ['nas IO_ERROR'] });
    expect(fault.hits).toBeLessThan(20);
  });

  test('a root that has moved is an error, and the cursor stays good', async () => {
    const { root, vfs } = await scannedProject(FILES);
    const next = await follower(vfs);
    moveAt(root, '', '../moved');
    await expectCode(next(), 'NOT_FOUND');
    moveAt(root, '../moved', '');
    expect(await next()).toEqual({});
  });
});

soakTest(
  'eight cursors together take under 64 bytes a file, which the end of their party frees',
  async () => {
    const { held, left } = await inOwnProcess(
      async ({ addConsumer, openProject }, count) => {
        const stat = (path) => ({
          kind: path.includes('/') ? 'file' : 'directory',
          size: 0,
          modifiedAt: 1,
          changedAt: 1,
        });
        const vfs = await openProject({
          root: 'many',
          resolve: async (path) => path,
          stat: async (path) => stat(path),
          readDirectory: async (path) =>
            Array.from({ length: path ? 100 : count / 100 }, (_, n) => ({
              name: `n${n}`,
              kind: path ? 'file' : 'directory',
            })),
          open: async (path) => ({ path, stat: stat(path), read: async () => 0, close() {} }),
        });
        const used = async () => {
          for (let pass = 0; pass < 2; pass++)
            await new Promise((resolve) => setTimeout(resolve, 20)).then(() => globalThis.gc());
          const { heapUsed, arrayBuffers } = process.memoryUsage();
          return heapUsed + arrayBuffers;
        };
        await vfs.getChanges('n1/*', { includeIgnored: true });
        await vfs.findFiles('**');
        const before = await used();
        const consumer = addConsumer(vfs);
        for (let n = 0; n < 8; n++) await consumer.getChanges('**', { includeIgnored: true });
        const held = ((await used()) - before) / count;
        await consumer.close();
        const left = ((await used()) - before) / count;
        await Promise.all([consumer.close(), vfs.close()]);
        return { held, left };
      },
      30_000,
      { flags: ['--expose-gc'] },
    );
    expect(held).toBeLessThan(64);
    expect(held - left).toBeGreaterThan(20);
  },
);
