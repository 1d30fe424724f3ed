import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { faultySource } from '../../../src/testing/index.ts';
import { expectCode, named, openSession, scannedProject, writeFiles } from '../../support/project.js';
import { randomSettings } from '../../support/random.js';

const projectOf = (...paths) => openSession(memorySource(named(...paths)));
const ranked = async (vfs, query, options) =>
  (await vfs.matchPaths(query, options)).matches.map(({ path }) => path);
const matchedText = ({ path, indexes }) => indexes.map((index) => path[index]).join('');

test('a match in the file name ranks before one in the folders', async () => {
  const vfs = await projectOf('star/a.pbs', 'src/deep/down/restart.pbs', 'src/star.pbs', 'moon.pbs');
  expect(await ranked(vfs, 'star')).toEqual(['src/star.pbs', 'src/deep/down/restart.pbs', 'star/a.pbs']);
});

test.each([
  ['map tile', 'src/map/tile.pbs', 'src/ui/minimap_title_line.pbs'],
  ['tile map', 'src/map/tile.pbs', 'src/ui/minimap_title_line.pbs'],
  ['ext4 inode', 'fs/ext4/inode.c', 'fs/ext4/ext4_inode_test.c'],
  ['enemy', 'src/enemy/deep/down/boss.pbs', 'entity_memory.pbs'],
  ['map', 'src/map/tile.pbs', 'mxaxp.pbs'],
  ['hud', 'src/hud/health.pbs', 'hero_update_data.pbs'],
  ['map', 'minimap.pbs', 'main.pbs'],
  ['mainc', 'src/main.c', 'main_config.c'],
  ['src/map', 'src/map.pbs', 'src/a/map.pbs'],
  ['hphys', 'src/hero/heroPhysics.pbs', 'hero/physics.pbs'],
  ['hs', 'src/HTTPServer.pbs', 'hats.pbs'],
  ['intdispow', 'gpu/intel_display_power.c', 'intel_display_power_map.c'],
  ['idpower', 'gpu/intel_display_power.c', 'rapidpower.c'],
  ['colision', 'src/collision.pbs', 'color_division.pbs'],
  ['colilsion', 'src/collision.pbs', 'colossal_illusion.pbs'],
  ['collidion', 'src/collision.pbs', 'collusion.pbs'],
  ['Makefile', 'deep/down/Makefile', 'x/makefile'],
  ['makefile', 'deep/down/makefile', 'x/Makefile'],
  ['hero', 'deep/Hero.pbs', 'heros.pbs'],
  ['av\u00f3', 'deep/av\u00f3.md', 'avo.md'],
])('%j prefers %j to %j', async (query, better, worse) => {
  expect((await ranked(await projectOf(better, worse), query))[0]).toBe(better);
});

test('a typing error is forgiven once, in a query long enough, and only when nothing fits well', async () => {
  const vfs = await projectOf('player.pbs', 'played.pbs', 'sky.pbs');
  expect(await ranked(vfs, 'player')).toEqual(['player.pbs']);
  expect(await ranked(vfs, 'playet')).toEqual(['player.pbs', 'played.pbs']);
  expect(await ranked(vfs, 'lpayre')).toEqual([]);
  expect(await ranked(vfs, 'sjy')).toEqual([]);
});

test.each([
  ['state r', 'rat/state.pbs'],
  ['state o', 'owl/state.pbs'],
  ['state.pbs w', 'owl/state.pbs'],
  ['state rt', 'rat/state.pbs'],
  ['idle x', 'src/foes/the_big_red_fox/deep/down/idle_loop.pbs'],
  ['ides', 'art/left_and_right_and_upper_sides_of_the_map.png'],
])('%j prefers %j, which has every letter, to any typing error', async (query, path) => {
  const vfs = await projectOf(
    ...['bat/state.pbs', 'owl/state.pbs', 'rat/state.pbs', 'idle.pbs', 'idea.md'],
    ...[
      'src/foes/the_big_red_fox/deep/down/idle_loop.pbs',
      'art/left_and_right_and_upper_sides_of_the_map.png',
    ],
  );
  const all = await ranked(vfs, query);
  expect(all[0]).toBe(path);
  expect(await ranked(vfs, query, { limit: 2 })).toEqual(all.slice(0, 2));
});

test('being recent breaks ties, and nothing else', async () => {
  const vfs = await projectOf('a/physics.pbs', 'bb/physics.pbs', 'ccc/physics.pbs', 'tests/test_physics.pbs');
  const recent = ['tests/test_physics.pbs', 'gone.pbs', 'ccc/physics.pbs', 'bb/physics.pbs'];
  const expected = ['ccc/physics.pbs', 'bb/physics.pbs', 'a/physics.pbs', 'tests/test_physics.pbs'];
  for (const limit of [1, 4])
    expect(await ranked(vfs, 'physics.pbs:12:5: error', { recent, limit })).toEqual(expected.slice(0, limit));
  await expectCode(vfs.matchPaths('a', { recent: Array(1001).fill('a') }), 'LIMIT_EXCEEDED');
  await expectCode(vfs.matchPaths('a', { recent: 'a'.repeat(4097) }), 'INVALID_PATH');
});

test('a folder that could not be read is named, unless it is ignored', async () => {
  const files = { '.gitignore': 'build', 'a/x': '', 'b/y': '', 'build/z': '' };
  const fault = { operation: 'readDirectory', path: /^b/, fail: 'EACCES' };
  const vfs = await openSession(faultySource(memorySource(files), [fault]));
  for (const query of ['y', '', 'a/x'])
    expect((await vfs.matchPaths(query)).unreadable).toMatchObject([
      { path: 'b', code: 'PERMISSION_DENIED' },
    ]);
  expect((await vfs.matchPaths('y', { includeIgnored: true })).unreadable).toHaveLength(2);
});

test('every file that holds the letters in order is found, with just those letters marked', async () => {
  const name = fc.stringMatching(/^[abA1][abcB_.1]{0,6}$/);
  const path = fc.array(name, { minLength: 1, maxLength: 4 }).map((names) => `${names.join('/')}.x`);
  const check = async (paths, query) => {
    const { matches } = await (await projectOf(...paths)).matchPaths(query, { limit: Infinity });
    const holds = new RegExp([...query].map((letter) => `[${letter}]`).join('.*'), 'i');
    expect(matches.map((match) => match.path).sort()).toEqual(
      paths.filter((file) => holds.test(file)).sort(),
    );
    for (const match of matches) expect(matchedText(match).toLowerCase()).toBe(query);
  };
  const queries = fc.stringMatching(/^[ab1][abc_/][abc1.]$/).filter((query) => !query.endsWith('/.'));
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(path, { minLength: 20 }), queries, check),
    randomSettings(100),
  );
});

test('up to eight words match in any order, and more only as typed', async () => {
  const vfs = await projectOf('a/b/c/d/e/f/g/h/i');
  expect(await ranked(vfs, 'h g f e d c b a')).toHaveLength(1);
  expect(await ranked(vfs, 'i h g f e d c b a')).toHaveLength(0);
  expect(await ranked(vfs, 'a b c d e f g h i')).toHaveLength(1);
});

test('a burst of queries is answered, and a cancelled one leaves the queue', async () => {
  const vfs = await projectOf('hero.pbs', 'star.pbs');
  const controller = new AbortController();
  const calls = Array.from({ length: 2000 }, (_, n) =>
    ranked(vfs, 'hero', n % 2 ? { signal: controller.signal } : {}).catch(({ code }) => code),
  );
  controller.abort();
  expect(new Set((await Promise.all(calls)).flat())).toEqual(new Set(['hero.pbs', 'CANCELLED']));
});

test('among equal names the shortest path wins, also under a limit', async () => {
  const vfs = await projectOf(...Array.from({ length: 99 }, (_, n) => `m${n}/mod.barrel`), 'mod.barrel');
  expect(await ranked(vfs, 'mod.barrel', { limit: 2 })).toEqual(['mod.barrel', 'm0/mod.barrel']);
  expect(await ranked(vfs, 'mod')).toHaveLength(50);
  expect(await ranked(vfs, 'mod', { limit: Infinity })).toHaveLength(100);
  expect(await ranked(vfs, 'mod', { limit: 0 })).toEqual([]);
});

test.each([
  ['HP', 'src/hero/heroPhysics.pbs', 'hP'],
  ['src/phys', 'src/hero/physics.pbs', 'src/phys'],
  ['phys src', 'src/hero/physics.pbs', 'srcphys'],
  ['aç\u00e3o', 'docs/ac\u0327a\u0303o.md', 'ac\u0327a\u0303o'],
  ['ac\u0327a\u0303o', 'e\u0301/a\u00e7\u00e3o.md', 'a\u00e7\u00e3o'],
  ['acao', 'a\u00e7\u00e3o.md', 'a\u00e7\u00e3o'],
  ['한글', '한글.md'.normalize('NFD'), '한글'.normalize('NFD')],
  ['bul', 'İstanbul.md', 'bul'],
  ['map', '🚀/🌙map.md', 'map'],
  ['colilsion', 'src/collision.pbs', 'collision'],
  ['wrold/colli', 'src/world/collision.pbs', 'world/colli'],
  ['collission', 'src/collision.pbs', 'collision'],
  ['hero/', 'hero/hero.pbs', 'hero/'],
  ['src\\phys', 'src/physics.pbs', 'srcphys'],
  ['ΟΔΟΣ', 'οδος.md', 'οδος'],
])('%j marks the right part of %j', async (query, path, marked) => {
  const { matches } = await (await projectOf(path)).matchPaths(query);
  expect(matches.map(matchedText)).toEqual([marked]);
});

test('it offers what can be opened: files, and links to files inside', async () => {
  const files = { 'x-dir/': '', 'x-file': '', 'x-in': { link: 'x-file' }, 'x-out': { link: '/x' } };
  expect((await ranked(await openSession(memorySource(files)), 'x')).sort()).toEqual(['x-file', 'x-in']);
});

test('an empty query lists the first files, and a long one is refused', async () => {
  const vfs = await projectOf('b', 'a', 'd/c');
  expect(await ranked(vfs, ' ', { limit: 2 })).toEqual(['d/c', 'a']);
  await expectCode(vfs.matchPaths('x'.repeat(1001)), 'LIMIT_EXCEEDED');
});

test('the index follows a refresh, and only a refresh', async () => {
  const { root, vfs } = await scannedProject(named('level1', 'level2'));
  expect(await ranked(vfs, 'level')).toEqual(['level1', 'level2']);
  fs.renameSync(`${root}/level1`, `${root}/level3`);
  writeFiles(root, named('more/level4'));
  expect(await ranked(vfs, 'level')).toEqual(['level1', 'level2']);
  await vfs.refresh();
  expect(await ranked(vfs, 'level')).toEqual(['level2', 'level3', 'more/level4']);
  writeFiles(root, named('more/level5'));
  fs.rmSync(`${root}/level3`);
  await vfs.refresh();
  expect(await ranked(vfs, 'level')).toEqual(['level2', 'more/level4', 'more/level5']);
});

test('a limit gives the start of the whole ranking, over many blocks', async () => {
  const vfs = await projectOf(...Array.from({ length: 9000 }, (_, n) => `zone${n % 7}/tile${n}.pbs`));
  for (const query of ['tile12', 'z3t45', 't9', '45 zone3', 'tiel45']) {
    const all = await ranked(vfs, query, { limit: Infinity });
    expect(await ranked(vfs, query, { limit: 5 }), query).toEqual(all.slice(0, 5));
    expect(new Set(all).size).toBe(all.length);
  }
  expect((await ranked(vfs, 'tile8999'))[0]).toBe('zone4/tile8999.pbs');
});

test('a tie between different names goes to the shorter path under every limit', async () => {
  const vfs = await projectOf(
    ...[...'abcdefgh'].map((letter) => `a/deep/dir/f${letter}.c`),
    'fz.c',
    'x/fy.c',
  );
  for (const limit of [1, 2, 50]) {
    expect((await ranked(vfs, 'f', { limit })).slice(0, 2)).toEqual(['fz.c', 'x/fy.c'].slice(0, limit));
  }
  expect(await ranked(vfs, './x/fy.c')).toEqual(['x/fy.c']);
});
