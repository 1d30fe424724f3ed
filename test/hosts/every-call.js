// Every method once, on a project large enough for the work to be done in slices.
import { expect, onTestFinished } from 'vitest';
import { callEverySample } from '../support/sample-calls.js';

const LEVELS = 300;

export const FILES = {
  'prometeu.json': '{ "name": "Hop" }',
  '.gitignore': 'build/',
  'build/log': 'fn hop',
  'src/main.pbs': 'fn hop',
  'src/long.txt': 'a line\n'.repeat(300_000),
  'src/old.txt': Buffer.from('// posição do herói\n', 'latin1'),
  ...Object.fromEntries(Array.from({ length: LEVELS }, (_, n) => [`levels/${n % 20}/${n}.map`, 'tile'])),
};

const MAIN = 'src/main.pbs';

const PLACE = { file: MAIN, folder: 'src', scope: 'src', files: [MAIN], glob: '**/*.pbs' };

/** Calls whose replies are checked too: the arguments, and a part of the reply. A method need not be here. */
const CALLS = {
  getProject: [[], { name: 'Hop' }],
  getTree: [[], { revision: 1 }],
  getStatus: [[], { state: 'ready' }],
  list: [['src'], { total: 3 }],
  stat: [[MAIN], { size: 6 }],
  refresh: [['', { force: true }], { added: [] }],
  openDocument: [['src/long.txt'], { document: { lineCount: 300_001 } }],
  reloadDocument: [['src/long.txt'], { changed: false }],
  readDocument: [['src/old.txt'], { document: { text: '// posição do herói\n' } }],
  readDocuments: [[[MAIN, 'gone']], { results: [{ document: { text: 'fn hop' } }, { code: 'NOT_FOUND' }] }],
  classify: [[MAIN], { typeId: 'pbs' }],
  listDocuments: [[], [{ path: 'src/long.txt' }]],
  checkDocuments: [[], [{ state: 'current' }]],
  closeDocument: [['src/long.txt'], undefined],
  findFiles: [['**/*.pbs'], { paths: [MAIN] }],
  getChanges: [['**/*.pbs'], { added: [MAIN] }],
  matchPaths: [['main.pbs', { limit: 1 }], { matches: [{ path: MAIN }] }],
  searchText: [['fn h.p', { regex: true }], { matches: [{ path: MAIN }] }],
  measure: [['levels'], { files: LEVELS }],
  readBytes: [[MAIN, { length: 1 }], { 0: 0x66 }],
  checksum: [[MAIN], expect.stringMatching(/^[\da-f]{64}$/)],
};

export async function expectEveryCallToWork(vfs) {
  onTestFinished(() => vfs.close());
  const burst = await Promise.all(Array.from({ length: LEVELS }, () => vfs.stat(MAIN)));
  expect(burst.at(-1).size).toBe(6);
  await expect(vfs.stat('gone')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  const abort = new AbortController();
  const cancelled = vfs.searchText('tile', { signal: abort.signal });
  abort.abort();
  await expect(cancelled).rejects.toMatchObject({ code: 'CANCELLED' });
  for (const [method, [args, reply]] of Object.entries(CALLS))
    expect({ method, reply: await vfs[method](...args) }).toMatchObject({ method, reply });
  expect(await callEverySample(vfs, PLACE)).toHaveProperty('close', undefined);
}
