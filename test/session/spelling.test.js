// On a disk that ignores case and Unicode form, every spelling names the same entry and the same document.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createActor } from 'xstate';
import { connectSession, memorySource, projectSession } from '../../src/index.ts';
import { simulatedDisk } from '../../src/testing/index.ts';
import { expectCode, named } from '../support/project.js';
import { isPending, outcomesOf, scannedSession, watchedSession } from '../support/watched-session.js';

const REAL = 'Src/Café.pbs';
const OTHER = 'sRC/CAFE\u0301.pbs';
const FILES = named(REAL, 'Src/b.pbs', 'net/c.pbs', 'd.pbs');
const HABITS = { ignoresCase: true, ignoresUnicodeForm: true, echoesSpelling: true };

/** A disk that shows what `files` holds at each moment. */
function mac(files = FILES) {
  const operations = ['resolve', 'stat', 'readDirectory', 'open'];
  const changing = operations.map((name) => [name, (path) => memorySource(files)[name](path)]);
  return simulatedDisk({ root: 'game', ...Object.fromEntries(changing) }, HABITS);
}

const openPaths = async (vfs) => (await vfs.listDocuments()).map(({ path }) => path);

describe.for([
  ['before the root is verified', watchedSession],
  ['after the first scan', scannedSession],
])('%s', ([, start]) => {
  test("replies use the disk's spelling", async () => {
    const { vfs } = await start(mac());
    const [stat, list, tree, read, found] = await Promise.all([
      vfs.stat(OTHER),
      vfs.list('SRC'),
      vfs.getTree('src'),
      vfs.readDocument(OTHER),
      vfs.searchText('Caf', { path: 'SRC' }),
    ]);
    const paths = [stat, list.entries[1], tree.root.children[1], read.document, found.matches[0]];
    expect(paths.map(({ path }) => path)).toEqual(Array(5).fill(REAL));
  });

  test('two spellings are one document, and calls keep their order', async () => {
    const { vfs } = await start(mac());
    const calls = [
      vfs.openDocument('NET/C.PBS'),
      vfs.closeDocument('net/c.pbs'),
      vfs.openDocument(OTHER),
      vfs.openDocument('d.pbs'),
      vfs.openDocument(REAL),
      vfs.reloadDocument(OTHER),
    ];
    expect(await outcomesOf(calls)).toEqual(['CANCELLED', 'ok', 'ok', 'ok', 'ok', 'ok']);
    expect(await openPaths(vfs)).toEqual([REAL, 'd.pbs']);
    await vfs.closeDocument(OTHER);
    expect(await openPaths(vfs)).toEqual(['d.pbs']);
  });
});

test('a disk that tells spellings apart has a document for each', async () => {
  const { vfs } = watchedSession(named('make', 'MAKE'));
  await Promise.all([vfs.openDocument('make'), vfs.openDocument('MAKE')]);
  await vfs.closeDocument('Make');
  expect(await openPaths(vfs)).toEqual(['make', 'MAKE']);
});

test('a burst on one path shares its lookup', async () => {
  const listingsFor = async (length) => {
    const { vfs, count } = await scannedSession(mac());
    await Promise.all(Array.from({ length }, () => vfs.openDocument(OTHER)));
    return count('readDirectory Src');
  };
  expect([await listingsFor(1), await listingsFor(100)]).toEqual([1, 1]);
});

test('a lookup that hangs can be cancelled, and holds up no other file for long', async () => {
  const { vfs, inject } = await scannedSession(mac());
  const lookup = inject({ path: /^net/i, hold: true });
  const caller = new AbortController();
  const stuck = vfs.openDocument('net/C.pbs', caller);
  await vfs.openDocument('d.pbs');
  expect(await isPending(stuck)).toBe(true);
  caller.abort();
  await expectCode(stuck, 'CANCELLED');
  lookup.release();
  await expectCode(vfs.reloadDocument('net/c.pbs'), 'NOT_OPEN');
});

test('a lookup that fails fails an open, but not a close', async () => {
  const { vfs, inject } = await scannedSession(mac());
  inject({ operation: 'stat', fail: 'EIO' });
  expect(await outcomesOf([vfs.openDocument(OTHER), vfs.closeDocument(OTHER)])).toEqual(['IO_ERROR', 'ok']);
});

test('a change of case makes no second document, and a restored session has the new name', async () => {
  const files = named('main.pbs');
  const { vfs, actor } = await scannedSession(mac(files));
  await vfs.openDocument('main.pbs');
  files.clear();
  files.set('Main.pbs', 'new');
  await vfs.refresh();
  expect((await vfs.openDocument('Main.pbs')).document.text).toBe('main.pbs');
  expect((await vfs.readDocument('Main.pbs')).document.text).toBe('main.pbs');
  expect((await vfs.searchText('main')).matches).toMatchObject([{ path: 'Main.pbs', preview: 'main.pbs' }]);
  expect(await openPaths(vfs)).toEqual(['main.pbs']);

  const restored = createActor(projectSession, { snapshot: actor.getPersistedSnapshot() }).start();
  onTestFinished(() => restored.stop());
  expect(await openPaths(connectSession(restored))).toEqual(['Main.pbs']);
});

test('a search goes on from a path in any spelling', async () => {
  const { vfs } = await scannedSession(mac());
  for (const fromPath of [OTHER, `./${REAL}`]) {
    const { matches } = await vfs.searchText('.pbs', { fromPath });
    expect(matches.map(({ path }) => path)).toEqual([REAL, 'd.pbs']);
  }
});

test('an absolute path may spell the root as the disk allows', async () => {
  const root = path.resolve('/games/Ação');
  const disk = { ...memorySource(FILES), locations: async () => [root] };
  const { vfs } = await scannedSession(simulatedDisk(disk, { ignoresCase: true }));
  const shouted = root.toUpperCase();
  for (const written of [path.join(shouted, 'D.pbs'), pathToFileURL(path.join(shouted, 'd.pbs'))])
    expect((await vfs.stat(written)).path).toBe('d.pbs');
  expect((await vfs.findFiles(`${shouted.replaceAll(path.sep, '/')}/*.pbs`)).paths).toEqual(['d.pbs']);
  await expectCode(vfs.stat(path.join(root.normalize('NFD'), 'd.pbs')), 'OUTSIDE_PROJECT');
  await expectCode(vfs.stat(path.join(`${shouted}S`, 'd.pbs')), 'OUTSIDE_PROJECT');
});

test('classify finds the open copy after the case of its file has changed', async () => {
  const files = { 'a.pbs': 'hop' };
  const { vfs } = await scannedSession(mac(files));
  await vfs.openDocument('a.pbs');
  delete files['a.pbs'];
  files['A.pbs'] = Buffer.from([0, 1, 2, 0, 0xff, 0, 0, 3]);
  await vfs.refresh('', { force: true });
  for (const name of ['a.pbs', 'A.pbs'])
    expect(await vfs.classify(name), name).toMatchObject({ status: 'supported', typeId: 'pbs' });
  await vfs.closeDocument('a.pbs');
  expect(await vfs.classify('a.pbs')).toMatchObject({ status: 'unsupported' });
});
