import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { simulatedDisk } from '../../../src/testing/index.ts';
import { named, openSession, scannedProject } from '../../support/project.js';

const TILE = 'src/map/tile.pbs';
const FILES = named(
  TILE,
  'tile.pbs',
  'lib/src/map/tile.pbs',
  'my notes/to do.md',
  'Makefile',
  'Makefile.am',
  'b/Makefile.am',
  'art/ação.png',
  'art/take(2).png',
);

async function answer(vfs, query, options) {
  const { matches, ...place } = await vfs.matchPaths(query, options);
  return [matches[0]?.path, ...Object.values(place)];
}

test.each([
  ['src/map/tile.pbs:12', TILE, 12],
  ['src/map/tile.pbs:12:5', TILE, 12, 5],
  ['src/map/tile.pbs:', TILE],
  ['src/map/tile.pbs:12:', TILE, 12],
  ['map tile:7', TILE, 7],
  ['map tile.pbs:7', TILE, 7],
  ['tile:0', 'tile.pbs', 1],
  ['  ./src/map/tile.pbs\n', TILE],
  ['/src/map/tile.pbs', TILE],
  ['../../src/map/tile.pbs:3', TILE, 3],
  ['../game/src/map/tile.pbs', TILE],
  ['../map/til', TILE],
  ['"my notes/to do.md"', 'my notes/to do.md'],
  ["'my notes/to do.md':4", 'my notes/to do.md', 4],
  ['/home/runner/work/game/src/map/tile.pbs:9:1', TILE, 9, 1],
  ['C:\\Users\\Ana Lima\\game\\src\\map\\tile.pbs(12,5): error C2065: x', TILE, 12, 5],
  ['src\\map\\tile.pbs', TILE],
  ["src/map/tile.pbs:12:5: error: no 'hero' in lib/a.pbs:3", TILE, 12, 5],
  ['src/map/tile.pbs:12:5 - error TS2304: Cannot find name', TILE, 12, 5],
  ['src/map/tile.pbs:12:let ground = 1;', TILE, 12],
  ['src/map/tile.pbs:12:5:let ground = 1;', TILE, 12, 5],
  ['src/map/tile.pbs: warning: empty file', TILE],
  ['error: cannot open src/map/tile.pbs', TILE],
  ['\x1b[1msrc/map/tile.pbs:12:5: \x1b[31merror:\x1b[0m x', TILE, 12, 5],
  ['error[E0425]: no such name\n  --> src/map/tile.pbs:12:5\n', TILE, 12, 5],
  ['12:30:01 error: src/map/tile.pbs:12', TILE, 12],
  ['In file included from src/map/tile.pbs:12,', TILE, 12],
  ['    at jump (file:///elsewhere/my%20notes/to%20do.md:12:5)', 'my notes/to do.md', 12, 5],
  ['\tat game.Tile.draw(tile.pbs:12)', 'tile.pbs', 12],
  ['  File "/elsewhere/src/map/tile.pbs", line 12, in jump', TILE, 12],
  ['[ERROR] /elsewhere/src/map/tile.pbs:[12,5] cannot find symbol', TILE, 12, 5],
  ['https://example.com/game/blob/main/src/map/tile.pbs#L12-L14', TILE, 12],
  ['make: *** [Makefile:12: all] Error 1', 'Makefile', 12],
  ['src/map/tile.pbs: line 2: foo: command not found', TILE, 2],
  ['src/map/tile.pbs: 2: foo: not found', TILE, 2],
  ['./Makefile: 2: foo: not found', 'Makefile', 2],
  ['src/map/tile.pbs: 3 errors', TILE],
  ['src/map/tile.pbs :11', TILE, 11],
  ['src/map/tile.pbs: 11', TILE, 11],
  ['b/src/map/tile.pbs', TILE],
  ['a/src/map/tile.pbs:12', TILE, 12],
  ['a/tile.pbs', 'tile.pbs'],
  ['+++ b/Makefile', 'Makefile'],
  ['--- a/my notes/to do.md\t', 'my notes/to do.md'],
  ['+++ w/games/hop/src/map/tile.pbs', TILE],
  ['w/src/map/tile.pbs', TILE],
  ['diff --git a/old.pbs b/src/map/tile.pbs', TILE],
  [String.raw`+++ "b/art/a\303\247\303\243o.png"`, 'art/ação.png'],
  ['b/Makefile.am', 'b/Makefile.am'],
  ['a/take', 'art/take(2).png'],
  ['take(2)', 'art/take(2).png'],
  ['art/take(2).png:3', 'art/take(2).png', 3],
  ['nothing.xyz:3', undefined, 3],
])('%j', async (query, ...expected) => {
  expect(await answer(await openSession(memorySource(FILES)), query)).toEqual(expected);
});

test('an absolute path or URL inside the project names just that file', async () => {
  const { root, vfs } = await scannedProject(FILES);
  const absolute = path.join(root, 'my notes', 'to do.md');
  expect(await answer(vfs, absolute)).toEqual(['my notes/to do.md']);
  expect(await answer(vfs, `at jump (${pathToFileURL(absolute)}:12:5)`)).toEqual([
    'my notes/to do.md',
    12,
    5,
  ]);
  expect(await answer(vfs, `${path.join(root, TILE)}:12:5: error: x`)).toEqual([TILE, 12, 5]);
  expect(await answer(vfs, path.join(root, 'lib', 'til'))).toEqual(['lib/src/map/tile.pbs']);
  expect(await answer(vfs, path.join(root, '..', 'private', 'diary.txt'))).toEqual([undefined]);
});

test('what looks like a place is part of the name when a file has it', async () => {
  const vfs = await openSession(memorySource(named('a', 'a:12', 'logs/run 12:30.txt')));
  expect(await answer(vfs, 'a:12')).toEqual(['a:12']);
  expect(await answer(vfs, 'a:13')).toEqual(['a', 13]);
  expect(await answer(vfs, 'run 12:30')).toEqual(['logs/run 12:30.txt']);
});

test('a place alone comes back with the first files, and under any limit', async () => {
  const vfs = await openSession(memorySource(named('a', 'b')));
  expect(await answer(vfs, ':12:5')).toEqual(['a', 12, 5]);
  expect(await vfs.matchPaths('a:12', { limit: 0 })).toEqual({ matches: [], line: 12 });
});

test('an exact path comes first, once, even if it is ignored or goes through a link', async () => {
  const files = {
    '.gitignore': '.env\nout/',
    '.env': '',
    '.env.example': '',
    'out/a.js': '',
    to: { link: 'out' },
  };
  const vfs = await openSession(memorySource(files));
  const paths = async (query, options) =>
    (await vfs.matchPaths(query, options)).matches.map((match) => match.path);
  expect(await paths('.env')).toEqual(['.env', '.env.example']);
  expect(await paths('.env', { includeIgnored: true })).toEqual(['.env', '.env.example']);
  expect(await paths('.env', { limit: 1 })).toEqual(['.env']);
  expect(await paths('out/a.js:3')).toEqual(['out/a.js']);
  expect(await paths('to/a.js')).toEqual(['to/a.js']);
  expect(await paths('OUT/A.JS')).toEqual([]);

  const ignoringCase = await openSession(simulatedDisk(memorySource(files), { ignoresCase: true }));
  expect(await answer(ignoringCase, 'OUT/A.JS:3')).toEqual(['out/a.js', 3]);
});
