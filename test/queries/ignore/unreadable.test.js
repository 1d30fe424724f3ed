// Files of rules that fail or are too large: each is named, and the next call tries it again.
import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { faultySource } from '../../../src/testing/index.ts';
import { openSession } from '../../support/project.js';

const pathsOf = (items = []) => items.map(({ path }) => path);

/** Each gives the visible files of `src`, and the reply that they came in. */
const QUERIES = {
  searchText: (vfs) => vfs.searchText('hit').then((reply) => [pathsOf(reply.matches), reply]),
  'searchText in a folder': (vfs) =>
    vfs.searchText('hit', { path: 'src' }).then((reply) => [pathsOf(reply.matches), reply]),
  matchPaths: (vfs) => vfs.matchPaths('').then((reply) => [pathsOf(reply.matches), reply]),
  findFiles: (vfs) => vfs.findFiles('src/*', { includeIgnored: false }).then((reply) => [reply.paths, reply]),
  async list(vfs) {
    const reply = await vfs.list('src', { markIgnored: true });
    return [pathsOf(reply.entries.filter(({ ignored }) => !ignored)), reply];
  },
};

const FILES = {
  '.git/config': '[core]\nexcludesFile = .mine\n[include]\npath = more',
  '.git/more': '[core]\nignorecase',
  '.git/info/exclude': 'A',
  '.mine': 'b',
  '.gitignore': '.*\n*.json',
  'src/.gitignore': '!*.json',
  'src/a': 'hit',
  'src/b': 'hit',
  'src/level.json': 'hit',
};
const RULE_FILES = Object.keys(FILES).filter((path) => FILES[path] !== 'hit');

async function scanned(files) {
  const source = faultySource(memorySource(files));
  const vfs = await openSession(source);
  await vfs.getTree();
  return { source, vfs };
}

test.each(Object.keys(QUERIES))('%s names a file of rules for as long as it fails', async (query) => {
  for (const path of RULE_FILES) {
    const { source, vfs } = await scanned(FILES);
    for (const [fail, code] of [
      ['EIO', 'IO_ERROR'],
      ['EACCES', 'PERMISSION_DENIED'],
    ]) {
      source.inject({ operation: 'open', path, fail, times: 1 });
      const [, { unreadable }] = await QUERIES[query](vfs);
      expect(unreadable).toEqual([{ path, code, message: expect.stringContaining(path) }]);
    }
    const [visible, reply] = await QUERIES[query](vfs);
    expect(visible).toEqual(['src/level.json']);
    expect(reply).not.toHaveProperty('unreadable');
  }
});

test.each(Object.keys(QUERIES))('%s names a file of rules that is too large', async (query) => {
  const { vfs } = await scanned({ ...FILES, '.mine': 'b\n#'.padEnd(4 * 2 ** 20 + 1) });
  const [visible, { unreadable }] = await QUERIES[query](vfs);
  expect(visible).toEqual(['src/b', 'src/level.json']);
  expect(unreadable).toEqual([
    { path: '.mine', code: 'LIMIT_EXCEEDED', message: expect.stringContaining('too large') },
  ]);
});

test('a folder that is ignored for want of a rule names the file', async () => {
  const { source, vfs } = await scanned({ '.gitignore': 'out', 'a/.gitignore': '!out', 'a/out/x': '' });
  source.inject({ operation: 'open', path: 'a/.gitignore', fail: 'EIO', times: 1 });
  const list = () => vfs.list('a/out', { markIgnored: true });
  expect(await list()).toMatchObject({
    entries: [{ ignored: true }],
    unreadable: [{ path: 'a/.gitignore' }],
  });
  expect((await list()).entries[0]).not.toHaveProperty('ignored');
});

test('before the first scan ends, a file of rules that cannot be looked up is named', async () => {
  const source = faultySource(memorySource(FILES), [
    { operation: 'readDirectory', path: '.git', hold: true },
    { operation: 'stat', path: 'src/.gitignore', fail: 'EIO', times: 1 },
  ]);
  const vfs = await openSession(source);
  expect(pathsOf((await QUERIES.list(vfs))[1].unreadable)).toEqual(['src/.gitignore']);
  expect((await QUERIES.list(vfs))[0]).toEqual(['src/level.json']);
});
