import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { createMirror } from '../../src/mirror/index.ts';
import { simulatedDisk } from '../../src/testing/index.ts';
import { makeLink } from '../support/abilities.js';
import { expectCode, makeFolder, named, openSession } from '../support/project.js';
import { inMemory, mirrored } from './support.js';

const lookUp = (mirror, at) => [mirror.entry(at), mirror.list(at), mirror.document(at)];

test('the root is known by the path that was given and by its real one', async () => {
  const real = makeFolder({ 'src/a é.pbs': 'a' });
  const given = path.join(real, '../shortcut');
  makeLink(real, given);
  const vfs = await openSession(given);
  expect((await vfs.getProject()).rootAliases).toContain(real);
  const mirror = await createMirror(vfs, '**');
  const absolute = [given, real].map((root) => path.join(root, 'src/a é.pbs'));
  const urls = absolute.map((at) => pathToFileURL(at));
  for (const at of ['./x/../src//a é.pbs/', ...absolute, ...urls, urls[0].href])
    expect(mirror.document(at)?.path, at).toBe('src/a é.pbs');
  expect(mirror.entry(real)).toEqual({ name: '', path: '', kind: 'directory' });
  for (const at of [
    '..',
    `${real}2/src`,
    path.join(real, '../private'),
    'src\0',
    'file:///%zz',
    'a'.repeat(5000),
  ])
    expect(lookUp(mirror, at)).toEqual([undefined, undefined, undefined]);
});

test.each([
  [
    'C:\\Work\\game',
    ['src\\a', 'c:/work/GAME/src/a', 'file:///c%3A/Work/game/src/a'],
    ['D:\\Work\\game\\src\\a', 'src/a:b'],
  ],
  [
    '\\\\büro\\share',
    ['\\\\?\\UNC\\büro\\share\\src\\a', 'file://büro/share/src/a'],
    ['\\\\other\\share\\src\\a', '/src/a'],
  ],
  ['/home/game', ['/home/game/src/a', 'file:/home/game/src/a'], ['src\\a', '/home/GAME/src/a']],
])("paths follow the server's platform: %s", async (root, found, missing) => {
  const vfs = await inMemory(named('src/a'));
  const project = await vfs.getProject();
  const mirror = await createMirror({ ...vfs, getProject: async () => ({ ...project, root }) }, '**');
  for (const at of found) expect(mirror.document(at)?.path, at).toBe('src/a');
  for (const at of missing) expect(mirror.entry(at), at).toBeUndefined();
});

test.each([
  {},
  { ignoresCase: true },
  { ignoresUnicodeForm: true },
  { ignoresCase: true, ignoresUnicodeForm: true },
])('spellings follow a disk with the habits %o', async (habits) => {
  const files = { 'Src/Caf\u00e9.pbs': '', 'Src/e\u0301': '', Alias: { link: 'Src' } };
  const vfs = await openSession(simulatedDisk(memorySource(files), habits));
  const mirror = await createMirror(vfs, '**');
  for (const at of [
    'SRC/CAF\u00c9.PBS',
    'Src/Cafe\u0301.pbs',
    'alias/cafE\u0301.pbs',
    'Alias/\u00e9',
    'Src/Cafe.pbs',
  ]) {
    const found = await vfs.stat(at).catch(() => undefined);
    expect(mirror.document(at)?.path, at).toBe(found?.realPath ?? found?.path);
  }
});

test('links lead on through chains, and loops and ways out lead nowhere', async () => {
  const { mirror } = await mirrored({
    'lib/a': 'a',
    'lib/up': { link: '..' },
    one: { link: 'two' },
    two: { link: 'lib' },
    ping: { link: 'pong' },
    pong: { link: 'ping' },
    out: { link: '../private' },
  });
  expect(mirror.document(`${'one/up/'.repeat(10)}two/a`)).toBe(mirror.document('lib/a'));
  expect(mirror.entry('one')).toEqual({ name: 'lib', path: 'lib', kind: 'directory' });
  expect(mirror.list('one').map(({ path, kind }) => `${kind} ${path}`)).toEqual([
    'symlink lib/up',
    'file lib/a',
  ]);
  for (const at of ['ping', 'ping/a', 'out', 'out/diary.txt', 'lib/a/b'])
    expect(lookUp(mirror, at)).toEqual([undefined, undefined, undefined]);
});

test('names of object properties are ordinary names, and a role stays on its entry', async () => {
  const mirror = await createMirror(await inMemory(named('__proto__/constructor', 'prometeu.json')), '**');
  expect(mirror.document('__proto__/constructor').text).toBe('__proto__/constructor');
  expect(mirror.entry('toString')).toBeUndefined();
  expect([mirror.entry('prometeu.json').role, mirror.document('prometeu.json').typeId]).toEqual([
    'manifest',
    'json',
  ]);
});

test('a document has every field that the session gives', async () => {
  const files = { '.editorconfig': '[old]\ncharset = latin1', old: Uint8Array.of(0x63, 0xe9), plain: 'a' };
  const vfs = await inMemory(files);
  const mirror = await createMirror(vfs, '**');
  expect(mirror.document('old').encodingDeclaredIn).toBe('.editorconfig');
  for (const at of ['old', 'plain'])
    expect(mirror.document(at)).toStrictEqual((await vfs.readDocument(at)).document);
});

test('what a lookup gives is frozen', async () => {
  const mirror = await createMirror(await inMemory({ a: 'a', b: new Uint8Array(9), c: { link: 'a' } }), '**');
  const given = [
    mirror.entry('a'),
    mirror.document('a'),
    mirror.list(''),
    mirror.list('')[2].link,
    mirror.skipped,
  ];
  for (const value of [...given, mirror.skipped[0]]) expect(value && Object.isFrozen(value)).toBe(true);
});

test('bad arguments are refused by name', async () => {
  const vfs = await inMemory({ a: '' });
  const mirror = await createMirror(vfs, '**');
  for (const [call, word] of [
    [() => createMirror('game', '**'), 'vfs'],
    [() => createMirror(vfs), 'patterns'],
    [() => createMirror(vfs, '**', 5), 'options'],
    [() => createMirror(vfs, '**', { maxBytes: -1 }), 'maxBytes'],
    [() => createMirror(vfs, '**', { includeIgnored: 'yes' }), 'includeIgnored'],
    [() => mirror.update('a'), 'paths'],
    [() => mirror.update([], { signal: {} }), 'signal'],
    [async () => mirror.document(), 'path'],
  ])
    await expect(call()).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(word),
    });
  await expectCode(mirror.update(['a\0']), 'INVALID_PATH');
  await expectCode(createMirror(vfs, '**', { signal: AbortSignal.abort() }), 'CANCELLED');
});
