import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createMirror } from '../../src/mirror/index.ts';
import { expectCode, named, openSession, scannedProject, writeFiles } from '../support/project.js';

/** `current` is a link to the root, `above` one to its parent, and `code` one to a folder in it. */
async function linkedProject() {
  const { root, vfs } = await scannedProject(named('src/a.pbs', 'src/b.pbs'));
  const beside = path.dirname(root);
  writeFiles(beside, { current: { link: 'game' }, above: { link: '.' }, code: { link: 'game/src' } });
  return { root, vfs, at: (inner) => path.join(beside, inner).replaceAll(path.sep, '/') };
}

test.for(['current/src/a.pbs', 'above/game/src/a.pbs', 'above/current/src/a.pbs', 'code/a.pbs'])(
  '%s is the same file for every kind of argument',
  async (inner) => {
    const { vfs, at } = await linkedProject();
    const [file, real] = [at(inner), 'src/a.pbs'];
    expect((await vfs.openDocument(pathToFileURL(file))).document.path).toBe(real);
    expect((await vfs.stat(file)).path).toBe(real);
    expect((await vfs.readDocuments([file])).results[0].document.path).toBe(real);
    expect((await vfs.findFiles(file.replace('a.pbs', 'a.*'))).paths).toEqual([real]);
    expect((await vfs.findFiles(['**', `!${file}`])).paths).toEqual(['src/b.pbs']);
    expect((await vfs.searchText('pbs', { path: file })).matches).toMatchObject([{ path: real }]);
    expect(await vfs.matchPaths(`${file}:3`, { limit: 1 })).toMatchObject({
      matches: [{ path: real }],
      line: 3,
    });
    await expectCode(vfs.stat(file.replace('a.pbs', 'gone.pbs')), 'NOT_FOUND');
  },
);

test('a path that is really outside gets one error, whether or not it exists', async () => {
  const { vfs, at } = await linkedProject();
  for (const inner of [
    'private/diary.txt',
    'private/absent',
    'private/diary.txt/x',
    'above/private',
    'absent/x',
  ])
    await expect(vfs.stat(at(inner))).rejects.toMatchObject({
      code: 'OUTSIDE_PROJECT',
      message: `"${at(inner)}" leads outside the project`,
    });
});

test('a link that is repointed stops counting at once', async () => {
  const { root, vfs, at } = await linkedProject();
  await vfs.stat(at('current/src'));
  fs.unlinkSync(at('current'));
  writeFiles(path.dirname(root), { current: { link: 'private' } });
  await expectCode(vfs.stat(at('current/src')), 'OUTSIDE_PROJECT');
});

test('calls about documents keep their order while a link is looked up', async () => {
  const { vfs, at } = await linkedProject();
  await Promise.all([vfs.openDocument('src/a.pbs'), vfs.openDocument('src/b.pbs')]);
  await Promise.all([vfs.closeDocument(at('above/current/src/a.pbs')), vfs.openDocument('src/a.pbs')]);
  expect((await vfs.listDocuments()).map(({ name }) => name)).toEqual(['b.pbs', 'a.pbs']);
});

test('a mirror takes hints through a link, and leaves out those outside', async () => {
  const { root, vfs, at } = await linkedProject();
  const mirror = await createMirror(vfs, '**');
  writeFiles(root, { 'src/a.pbs': 'edited', unnamed: '' });
  fs.rmSync(`${root}/src/b.pbs`);
  expect(await mirror.update(['current/src/a.pbs', 'code/b.pbs', 'private'].map(at))).toMatchObject({
    added: [],
    changed: ['src/a.pbs'],
    removed: ['src/b.pbs'],
  });
});

test('a root that is a link is resolved once', async () => {
  const { root, at } = await linkedProject();
  const vfs = await openSession(at('current'));
  fs.unlinkSync(at('current'));
  writeFiles(path.dirname(root), { current: { link: 'private' } });
  await vfs.refresh('', { force: true });
  expect((await vfs.findFiles('**')).paths).toEqual(['src/a.pbs', 'src/b.pbs']);
});
