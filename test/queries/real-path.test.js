// What a caller needs to give a file one name: `realPath` of `stat`, and `ignoresCase` of `getProject`.
import { expect, onTestFinished, test } from 'vitest';
import { memorySource, openProject } from '../../src/index.ts';
import { faultySource, simulatedDisk } from '../../src/testing/index.ts';

async function open(source) {
  const vfs = await openProject(source);
  onTestFinished(() => vfs.close());
  return vfs;
}

const folding = (source) => simulatedDisk(source, { ignoresCase: true });
const ignoresCase = async (vfs) => (await vfs.getProject()).ignoresCase;

const LINKED = {
  'src/a.pbs': '',
  'src/broken': { link: 'nowhere' },
  alias: { link: 'src' },
  chain: { link: 'alias/a.pbs' },
  top: { link: '.' },
};

test.each([
  ['alias/a.pbs', 'src/a.pbs'],
  ['alias', 'src'],
  ['chain', 'src/a.pbs'],
  ['top', ''],
  ['alias/broken', 'src/broken'],
  ['src/broken', undefined],
  ['src/a.pbs', undefined],
  ['', undefined],
])('the real path of "%s" is %j', async (path, realPath) => {
  const stat = await (await open(memorySource(LINKED))).stat(path);
  expect([stat.realPath, 'realPath' in stat]).toEqual([realPath, realPath !== undefined]);
});

test.each([false, true])('a real path is spelled as listed (echoesSpelling: %s)', async (echoesSpelling) => {
  const vfs = await open(simulatedDisk(memorySource(LINKED), { ignoresCase: true, echoesSpelling }));
  expect((await vfs.stat('ALIAS/A.PBS')).realPath).toBe('src/a.pbs');
  expect(await vfs.stat('SRC/A.PBS')).not.toHaveProperty('realPath');
});

test.each([{ 'a.txt': '' }, { '1/2/a': '' }, { я: '' }, { ı: '', z: '' }, { a: { link: 'nowhere' } }])(
  'letter case is judged from %j, before the scan ends and after',
  async (files) => {
    for (const [disk, expected] of [
      [folding, true],
      [(source) => source, undefined],
    ]) {
      const source = faultySource(disk(memorySource({ ...files, '9/9/9/9': '' })));
      const held = source.inject({ operation: 'readDirectory', path: '9/9/9', hold: true });
      const early = await open(source);
      await held.reached;
      const late = await open(disk(memorySource(files)));
      await late.getTree();
      expect(await ignoresCase(late)).toBe(expected);
      expect(await ignoresCase(early)).toBe(expected);
      held.release();
    }
  },
);

test.each([
  { a: '', A: '' },
  { a: '', A: { link: 'a' } },
])('the two entries of %j are not taken for one', async (files) => {
  expect(await (await open(memorySource(files))).getProject()).not.toHaveProperty('ignoresCase');
});

test('the name of an empty root tells, but its entries know better', async () => {
  const placed = (files) => ({ ...memorySource(files), locations: async () => ['/games/hop/1'] });
  expect(await ignoresCase(await open(folding(placed({}))))).toBe(true);
  expect(await ignoresCase(await open(placed({})))).toBeUndefined();
  const mount = { ...memorySource({ a: '' }), locations: async () => ['/hop', '/HOP'] };
  expect(await ignoresCase(await open(mount))).toBeUndefined();
});

test('getProject answers while the probe hangs, and tries again later', async () => {
  const source = faultySource(folding(memorySource({ a: '' })));
  const vfs = await open(source);
  await vfs.getTree();
  const held = source.inject({ operation: 'stat', path: 'A', hold: true });
  expect(await ignoresCase(vfs)).toBeUndefined();
  held.release();
  expect(await ignoresCase(vfs)).toBe(true);
});
