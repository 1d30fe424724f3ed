// What every ProjectSource must do, as plain cases that any test runner can run.
import assert from 'node:assert/strict';
import type { ErrorCode } from '../api/errors.ts';
import { openProject } from '../index.ts';
import { sourceError } from '../source/errors.ts';
import type { MemoryFiles } from '../source/memory.ts';
import type { ProjectSource } from '../source/port.ts';

export interface ConformanceCase {
  readonly name: string;
  /** Rejects with an assertion error if the source does not conform. */
  readonly run: () => Promise<void>;
}

export interface ConformanceOptions {
  /** Set to `false` for a source that has no symbolic links. */
  links?: boolean;
}

type Case = [name: string, files: MemoryFiles, check: (source: ProjectSource) => Promise<void>];

const FILES: MemoryFiles = { 'a.txt': 'hello', 'd/b.txt': 'b', 'd/empty/': '', '.hidden': '' };
const LARGE = Uint8Array.from({ length: 200_000 }, (_, at) => at % 257);
const ODD_NAMES = ['a b', '[x]', '{y,z}', '!n', 'ação', '日本語', '__proto__', '%41', '..a'];
const LINKS: MemoryFiles = {
  ...FILES,
  toFile: { link: 'a.txt' },
  toFolder: { link: 'd' },
  'd/up': { link: '..' },
  gone: { link: 'missing' },
  loop: { link: 'loop' },
  out: { link: '..' },
};

const refuses = (code: ErrorCode, work: Promise<unknown>): Promise<void> =>
  assert.rejects(work, (error) => {
    assert.equal(sourceError(error, '').code, code);
    return true;
  });

const listing = async (source: ProjectSource, path: string): Promise<string[]> =>
  (await source.readDirectory(path)).map(({ name, kind }) => `${name}: ${kind}`).sort();

async function bytesAt(
  source: ProjectSource,
  path: string,
  position: number,
  length: number,
): Promise<Buffer> {
  const file = await source.open(path);
  try {
    const buffer = Buffer.alloc(length);
    let filled = 0;
    for (let count = -1; count !== 0 && filled < length; filled += count) {
      count = await file.read(buffer.subarray(filled), position + filled);
    }
    return buffer.subarray(0, filled);
  } finally {
    await file.close();
  }
}

const textAt = async (source: ProjectSource, path: string, position = 0, length = 64): Promise<string> =>
  (await bytesAt(source, path, position, length)).toString();

async function describeOpened(source: ProjectSource, path: string): Promise<string> {
  const file = await source.open(path);
  await file.close();
  return `${file.path}: ${file.stat.kind}`;
}

const CASES: Case[] = [
  [
    'has a root that is a folder',
    {},
    async (source) => {
      assert.equal(typeof source.root, 'string');
      assert.equal(await source.resolve(''), '');
      assert.equal((await source.stat('')).kind, 'directory');
      assert.deepEqual(await listing(source, ''), []);
    },
  ],
  [
    'lists every entry with its kind',
    FILES,
    async (source) => {
      assert.deepEqual(await listing(source, ''), ['.hidden: file', 'a.txt: file', 'd: directory']);
      assert.deepEqual(await listing(source, 'd'), ['b.txt: file', 'empty: directory']);
    },
  ],
  [
    'answers the same through its optional short cuts',
    FILES,
    async (source) => {
      const stats = [await source.stat('d'), undefined, await source.stat('a.txt')];
      if (source.statAll) assert.deepEqual(await source.statAll(['d', 'missing', 'a.txt']), stats);
      const needle = { fragment: await textAt(source, 'a.txt'), ignoreCase: false, needsNonAscii: false };
      if (source.sieve) assert.deepEqual(await source.sieve(['a.txt'], needle), ['a.txt']);
    },
  ],
  [
    'gives sizes and times',
    FILES,
    async (source) => {
      const { kind, size, modifiedAt } = await source.stat('a.txt');
      assert.deepEqual([kind, size, Number.isFinite(modifiedAt)], ['file', 5, true]);
      const file = await source.open('a.txt');
      await file.close();
      assert.equal(file.stat.size, 5);
    },
  ],
  [
    'reads ranges, short at the end',
    FILES,
    async (source) => {
      const ranges = [
        [0, 64],
        [1, 3],
        [3, 64],
        [5, 1],
        [2 ** 33, 1],
      ];
      const texts = await Promise.all(ranges.map(([at, length]) => textAt(source, 'a.txt', at, length)));
      assert.deepEqual(texts, ['hello', 'ell', 'lo', '', '']);
    },
  ],
  [
    'reads a large binary file exactly, twice at once',
    { 'a.bin': LARGE },
    async (source) => {
      const copies = await Promise.all([0, 1].map((at) => bytesAt(source, 'a.bin', at, LARGE.length + 1)));
      for (const [at, copy] of copies.entries())
        assert.ok(copy.equals(LARGE.subarray(at)), 'the bytes differ');
    },
  ],
  [
    'says what it opened, also a folder',
    FILES,
    async (source) => {
      assert.equal(await describeOpened(source, 'd/b.txt'), 'd/b.txt: file');
      assert.equal(await describeOpened(source, 'd'), 'd: directory');
    },
  ],
  [
    'keeps names exact',
    Object.fromEntries(ODD_NAMES.map((name) => [name, name])),
    async (source) => {
      assert.deepEqual(await listing(source, ''), ODD_NAMES.map((name) => `${name}: file`).sort());
      for (const name of ODD_NAMES) assert.equal(await textAt(source, name), name);
    },
  ],
  [
    'names what is missing or no folder',
    FILES,
    async (source) => {
      for (const operation of ['resolve', 'stat', 'readDirectory', 'open'] as const) {
        await refuses('NOT_FOUND', source[operation]('d/missing'));
      }
      await refuses('NOT_A_DIRECTORY', source.readDirectory('a.txt'));
    },
  ],
  [
    'does not climb out with ..',
    FILES,
    async (source) => {
      for (const operation of ['resolve', 'stat', 'readDirectory', 'open'] as const) {
        await refuses('OUTSIDE_PROJECT', source[operation]('d/../..'));
      }
    },
  ],
  [
    'serves a session, search included',
    FILES,
    async (source) => {
      const vfs = await openProject(source);
      try {
        assert.deepEqual(await vfs.measure(), { files: 3, directories: 2, bytes: 6 });
        assert.deepEqual(
          (await vfs.searchText('ELL')).matches.map(({ path }) => path),
          ['a.txt'],
        );
        const { previousRevision, revision } = await vfs.refresh();
        assert.equal(revision, previousRevision);
      } finally {
        await vfs.close();
      }
    },
  ],
];

const LINK_CASES: Case[] = [
  [
    'shows a link as a link',
    LINKS,
    async (source) => {
      assert.ok((await listing(source, 'd')).includes('up: symlink'));
      for (const path of ['toFolder', 'gone', 'out']) assert.equal((await source.stat(path)).kind, 'symlink');
    },
  ],
  [
    'follows links that stay inside',
    LINKS,
    async (source) => {
      assert.equal(await source.resolve('toFolder/up/toFile'), 'a.txt');
      assert.equal(await source.resolve('d/up'), '');
      assert.equal(await describeOpened(source, 'toFolder/b.txt'), 'd/b.txt: file');
      assert.equal(await textAt(source, 'toFile'), 'hello');
    },
  ],
  [
    'reports broken and circular links as missing',
    LINKS,
    async (source) => {
      for (const path of ['gone', 'loop']) await refuses('NOT_FOUND', source.resolve(path));
    },
  ],
  [
    'refuses links that lead outside, whatever is there',
    LINKS,
    async (source) => {
      for (const path of ['out', 'out/missing', 'd/up/out/missing/deeper']) {
        await refuses('OUTSIDE_PROJECT', source.resolve(path));
        await refuses('OUTSIDE_PROJECT', source.open(path));
      }
    },
  ],
];

/**
 * The cases that a source must pass. `create` makes a fresh source that holds exactly the given files.
 *
 * @example
 * for (const { name, run } of sourceConformance((files) => zipSource(makeZip(files)), { links: false })) {
 *   test(name, run);
 * }
 */
export function sourceConformance(
  create: (files: MemoryFiles) => ProjectSource | Promise<ProjectSource>,
  { links = true }: ConformanceOptions = {},
): ConformanceCase[] {
  return [...CASES, ...(links ? LINK_CASES : [])].map(([name, files, check]) => ({
    name,
    run: async () => check(await create(files)),
  }));
}
