// The workers give what single calls give, whatever happens to them.
import fs from 'node:fs';
import path from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { diskSource, subSource, tracedSource } from '../../../src/index.ts';
import { pool } from '../../../src/source/disk/pool/pool.ts';
import { makePipe, needs } from '../../support/abilities.js';
import { ballast, until, workersReady } from '../../support/large-project.js';
import { inOwnProcess } from '../../support/library-process.js';
import { makeFolder, named, openSession, treePaths, writeFiles } from '../../support/project.js';
import { workers } from '../../support/rigged-workers.js';
import { soakTest } from '../../support/soak.js';
import { moveAt, treeField } from '../../support/tree.js';

vi.mock('node:worker_threads', async (load) =>
  (await import('../../support/rigged-workers.js')).rig(await load()),
);

const intervals = vi.hoisted(() => new Map());
vi.mock('node:timers', async (load) => {
  const real = await load();
  const setInterval = (tick, ms) => {
    const timer = real.setInterval(tick, ms);
    intervals.set(timer, tick);
    return timer;
  };
  return {
    ...real,
    setInterval,
    clearInterval: (timer) => intervals.delete(timer) && real.clearInterval(timer),
  };
});

/** Makes the pool's clock run 25 times as fast for the rest of the test. */
function hurryPool() {
  const timer = setInterval(() => intervals.forEach((tick) => tick()), 20);
  onTestFinished(() => clearInterval(timer));
}

/** Workers that are ready serve a scan of any size, but a search wants this many files. */
const BALLAST = ballast(20, 11);
const bySingleCalls = (root) => tracedSource(diskSource(root), () => {});

const answersOf = async (vfs) => ({
  tree: await vfs.getTree(),
  measure: await vfs.measure(),
  search: await vfs.searchText('filler 77'),
  changes: { ...(await vfs.getChanges('**')), cursor: undefined },
  refresh: await vfs.refresh('', { force: true }),
});

const nested = (files) =>
  Object.fromEntries(Object.entries(files).map(([key, value]) => [`_ballast/19/${key}`, value]));

const TASKS = ['list', 'size', 'stamp', 'content', 'ruleOut'];

async function expectSameAsSingleCalls(root, { source = root, tasks = TASKS } = {}) {
  const expected = await answersOf(await openSession(bySingleCalls(root)));
  await workersReady();
  workers.tasks.length = 0;
  expect(await answersOf(await openSession(source))).toEqual(expected);
  expect(workers.tasks).toEqual(expect.arrayContaining(tasks));
}

describe('the workers answer as single calls do', () => {
  test('on names, depths and sizes of all kinds', async () => {
    const wide = Array.from({ length: 1100 }, (_, n) => `wide/Tile${n}.png`);
    const files = named('b10', 'B9', 'ação/é', '日本語', 'a b/.c', `${'d/'.repeat(70)}deep`, ...wide);
    await expectSameAsSingleCalls(
      makeFolder({ ...BALLAST, ...nested({ ...Object.fromEntries(files), 'empty/': '' }) }),
    );
  });

  test('on links and pipes', async () => {
    const links = {
      in: { link: '../1' },
      'a/out': { link: '../../../../private' },
      gone: { link: 'no' },
      'z/': '',
    };
    const root = makeFolder({ ...BALLAST, ...nested({ ...links, 'p/a': '', 'p/z': '' }) });
    makePipe(`${root}/_ballast/19/p/m`);
    await expectSameAsSingleCalls(root);
  });

  test('on names that are not UTF-8', async () => {
    needs('names that are not UTF-8');
    const root = makeFolder(BALLAST);
    const folder = Buffer.from(`${root}/_ballast/19/caf\xe9`, 'latin1');
    fs.mkdirSync(folder);
    fs.writeFileSync(Buffer.concat([folder, Buffer.from('/a')]), 'filler 77');
    await expectSameAsSingleCalls(root);
  });

  test('on placeholders that are listed as links', async () => {
    await expectSameAsSingleCalls(
      makeFolder({ ...BALLAST, ...nested({ 'placeholders/placeholder': 'filler 77' }) }),
    );
  });

  test('when one of them dies', async () => {
    const root = makeFolder({ ...BALLAST, ...nested({ 'kills/a': '' }) });
    // It may have been the only one that was ready, and then the later calls do without.
    await expectSameAsSingleCalls(root, { tasks: ['list'] });
  });

  test('for a folder of another source', async () => {
    const root = makeFolder(BALLAST);
    await expectSameAsSingleCalls(root, { source: subSource(diskSource(path.dirname(root)), 'game') });
  });
});

describe('with the workers ready', () => {
  beforeEach(workersReady);

  test('a copy of the source that replaces an operation is not gone around', async () => {
    const disk = diskSource(makeFolder(BALLAST));
    const readDirectory = async (at) => (await disk.readDirectory(at)).filter(({ kind }) => kind !== 'file');
    expect(await treePaths(await openSession({ ...disk, readDirectory }))).toHaveLength(21);
  });

  test('a path with a NUL puts no other answer of its batch out of step', async () => {
    const disk = diskSource(makeFolder({ a: '1', b: '22' }));
    const stats = await disk.statAll(['a\0a', 'b']);
    expect(stats.map((stat) => stat?.size)).toEqual([undefined, 2]);
  });

  test('measure counts nothing behind a link that has taken the place of a folder', async () => {
    const root = makeFolder({ ...BALLAST, '_ballast/0/dir/diary.txt': '' });
    const vfs = await openSession(root);
    const before = await vfs.measure();
    moveAt(root, '_ballast/0/dir', '../moved');
    writeFiles(root, { '_ballast/0/dir': { link: '../../../private' } });
    expect(await vfs.measure()).toEqual(before);
  });

  soakTest('a folder that hangs is marked, its worker is replaced, and a refresh heals it', async () => {
    const root = makeFolder({ ...BALLAST, ...nested({ 'hangs/a': '' }) });
    const { readdir } = fs;
    const held = [];
    const spy = vi
      .spyOn(fs, 'readdir')
      .mockImplementation((...args) => (args[0].endsWith('hangs') ? held.push(args) : readdir(...args)));
    const heal = () => {
      workers.hanging = false;
      spy.mockRestore();
      for (const args of held.splice(0)) readdir(...args);
    };
    onTestFinished(heal);
    workers.hanging = true;
    hurryPool();

    const vfs = await openSession(root, { limits: { maxWaitMs: 1000 } });
    expect(await treeField(vfs, 'error')).toEqual({ '_ballast/19/hangs': 'IO_ERROR' });
    expect(await treePaths(vfs)).toHaveLength(242);
    await until(() => workers.alive.size > pool.size);

    heal();
    expect((await vfs.refresh()).added).toEqual(['_ballast/19/hangs/a']);
    await until(() => workers.alive.size <= pool.size);
  });

  soakTest('a short search does not wait for the long ones of twenty other sessions', async () => {
    const slowFiles = Array.from({ length: 2000 }, (_, n) => [`crawls/${n % 20}/${n}`, 'filler']);
    const [large, small] = [makeFolder(Object.fromEntries(slowFiles)), makeFolder(ballast(3, 100))];
    const limits = { maxSignatureBytes: 0 };
    const crowd = await Promise.all(Array.from({ length: 20 }, () => openSession(large, { limits })));
    const vfs = await openSession(small);
    await Promise.all([vfs, ...crowd].map((each) => each.getTree()));
    let finished = 0;
    const before = workers.opens;
    workers.crawling = true;
    onTestFinished(() => void (workers.crawling = false));
    const searches = crowd.map((each) =>
      each.searchText('absent').then(
        () => finished++,
        (error) => error.code,
      ),
    );
    await until(() => workers.opens > before + 1000);
    await vfs.searchText('absent');
    expect(finished).toBe(0);
    await Promise.all(crowd.map((each) => each.close()));
    expect(new Set(await Promise.all(searches))).toEqual(new Set(['SESSION_CLOSED']));
  });

  test('they stop when idle', async () => {
    hurryPool();
    await until(() => workers.alive.size === 0);
  });
});

describe('in a process of its own', () => {
  const askAll = async ({ openProject }, root) => {
    const [warnings, started] = [[], []];
    process.on('warning', ({ code }) => warnings.push(code)).on('worker', (worker) => started.push(worker));
    // Never closed: neither the session nor the workers may keep the process alive.
    const vfs = await openProject(root);
    const answers = [
      await vfs.getTree(),
      await vfs.searchText('filler 77'),
      await vfs.measure(),
      await vfs.refresh(),
    ];
    return {
      answers,
      warnings: warnings.filter((code) => code?.startsWith('PROMETEU')),
      started: started.length,
    };
  };

  test('the example game starts no thread', async () => {
    expect((await inOwnProcess(askAll, 'examples/star-hopper')).started).toBe(0);
  });

  soakTest('the workers do not keep the tree of the session that started them', async () => {
    const closeAndCollect = async ({ openProject }, root) => {
      // A scan holds on to the folders that are old enough for a stamp.
      const { now } = Date;
      Date.now = () => now() + 60_000;
      let running = 0;
      process.on('worker', (worker) => worker.on('exit', () => running--) && running++);
      const scanOnce = async () => {
        const vfs = await openProject(root);
        const tree = new WeakRef((await vfs.getTree()).root);
        await vfs.close();
        return tree;
      };
      const tree = await scanOnce();
      while (tree.deref() && running > 0) {
        await new Promise((resolve) => setTimeout(resolve, 50));
        globalThis.gc();
      }
      return running;
    };
    const flags = ['--expose-gc'];
    expect(await inOwnProcess(closeAndCollect, makeFolder(ballast()), { flags })).toBe(pool.size);
  });

  test('a host that allows no workers gets the same answers and one warning', async () => {
    const root = makeFolder(ballast());
    const allowed = await inOwnProcess(askAll, root);
    expect(allowed).toMatchObject({ warnings: [], started: pool.size });
    const permission = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const flags = [permission, '--allow-fs-read=*', '--no-warnings'];
    expect(await inOwnProcess(askAll, root, { flags })).toEqual({
      answers: allowed.answers,
      warnings: ['PROMETEU_VFS_NO_WORKERS'],
      started: 0,
    });
  });
});
