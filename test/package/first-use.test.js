// A feature whose first use comes while the process has no descriptor to spare must work at the next.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { needs } from '../support/abilities.js';
import { bundle } from './installed.js';

/** The source is in memory, so only the loading of code can fail. */
const HOST = `
  import fs from 'node:fs';
  import { memorySource, openProject } from 'prometeu-vfs';

  const files = {
    'latin.pbs': Buffer.from('// a posição do herói não é o chão\\n', 'latin1'),
    'japanese.pbs': Buffer.of(0x82, 0xa0),
    'plain/a.pbs': 'needle',
  };
  const FEATURES = {
    glob: async (vfs) => (await vfs.findFiles('plain/*')).paths[0],
    changes: async (vfs) => (await vfs.getChanges('plain/*')).added[0],
    quickOpen: async (vfs) => (await vfs.matchPaths('plain')).matches[0].path,
    search: async (vfs) => (await vfs.searchText('herói', { include: '*.pbs' })).matches[0].path,
    guess: async (vfs) => (await vfs.readDocument('latin.pbs')).document.encoding,
    table: async (vfs) => (await vfs.readDocument('japanese.pbs', { encoding: 'shift_jis' })).document.text,
    regex: async (vfs) => (await vfs.searchText('ne+dle', { regex: true, path: 'plain' })).matches[0].path,
  };

  async function useAll(vfs) {
    const answers = {};
    for (const [name, use] of Object.entries(FEATURES)) answers[name] = await use(vfs).catch((error) => error.code ?? error.message);
    return answers;
  }

  openProject(memorySource(files)).then(async (vfs) => {
    await vfs.getTree();
    const held = [];
    try {
      for (;;) held.push(fs.openSync('/dev/null'));
    } catch {}
    const short = await useAll(vfs);
    held.forEach((descriptor) => fs.closeSync(descriptor));
    console.log(JSON.stringify({ short, later: await useAll(vfs) }));
    await vfs.close();
  });`;

const RIGHT = {
  glob: 'plain/a.pbs',
  changes: 'plain/a.pbs',
  quickOpen: 'plain/a.pbs',
  search: 'latin.pbs',
  guess: 'windows-1252',
  table: 'あ',
  regex: 'plain/a.pbs',
};

function run(...args) {
  needs('a POSIX shell');
  const command = ['-c', 'ulimit -n 128 && exec "$@"', 'sh', process.execPath, ...args];
  const { short, later } = JSON.parse(execFileSync('sh', command, { encoding: 'utf8', stdio: 'pipe' }));
  expect(later).toEqual(RIGHT);
  for (const [name, answer] of Object.entries(short))
    expect([RIGHT[name], 'IO_ERROR'], name).toContain(answer);
  return short;
}

test('as installed', () => {
  expect(run('--input-type=module', '-e', HOST)).toMatchObject({ glob: 'IO_ERROR', table: 'IO_ERROR' });
});

test.each([
  ['one file', 'cjs', {}],
  ['several files', 'mjs', { splitting: true }],
])("in a host's bundle of %s", async (_, extension, options) => {
  run(await bundle(HOST, extension, options));
});
