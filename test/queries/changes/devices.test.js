// A file whose device is not its folder's, as on overlayfs with xino=off or when one file is bind-mounted.
import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { diskSource, subSource } from '../../../src/index.ts';
import { pool } from '../../../src/source/disk/pool/pool.ts';
import { needs } from '../../support/abilities.js';
import { workersReady } from '../../support/large-project.js';
import { makeFolder, named, openSession, writeFiles } from '../../support/project.js';
import { workers } from '../../support/rigged-workers.js';

vi.mock('node:worker_threads', async (load) =>
  (await import('../../support/rigged-workers.js')).rig(await load()),
);

afterEach(() => vi.restoreAllMocks());

/** Gives single calls the disk that the rigged workers see. */
function mount() {
  const { lstat, statfs } = fs;
  vi.spyOn(fs, 'lstat').mockImplementation((path, ...rest) => {
    if (!String(path).endsWith('.mounted') || rest.length > 1) return lstat(path, ...rest);
    lstat(path, (error, stats) => rest[0](error, stats && Object.assign(stats, { dev: 77 })));
  });
  vi.spyOn(fs, 'statfs').mockImplementation((path, done) =>
    String(path).includes('on-a-server') ? done(null, { type: 0x6969 }) : statfs(path, done),
  );
}

test.for([
  ['keeps times', 'layer', 0],
  ['keeps none', 'on-a-server', 20],
])('single calls and workers agree on a device that %s', async ([, name, opens]) => {
  needs('/proc');
  needs('a disk that keeps times');
  const paths = Array.from({ length: 20 }, (_, at) => `${name}-${at}.mounted`);
  const root = makeFolder(named(...paths.map((path) => `inner/${path}`)));
  mount();
  await workersReady();
  const vfs = await openSession(subSource(diskSource(root), 'inner'));
  await vfs.getTree();
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 10_000);
  const isReady = vi.spyOn(pool, 'isReady', 'get');
  const open = vi.spyOn(fs, 'open');
  let { cursor } = await vfs.getChanges('*');
  for (const hasWorkers of [false, true, false]) {
    isReady.mockReturnValue(hasWorkers);
    open.mockClear();
    workers.tasks.length = 0;
    const before = workers.opens;
    const reply = await vfs.getChanges('*', { since: cursor });
    ({ cursor } = reply);
    expect(reply.changed).toEqual([]);
    expect(workers.tasks.includes('stamp')).toBe(hasWorkers);
    expect(open.mock.calls.length + workers.opens - before).toBe(opens);
  }
  writeFiles(root, { [`inner/${paths[0]}`]: 'edited' });
  expect((await vfs.getChanges('*', { since: cursor })).changed).toEqual([paths[0]]);
});
