// Signatures outlast the workers' idle time, and change no result after random edits.
import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { beforeEach, expect, test, vi } from 'vitest';
import { diskSource, openProject } from '../../../src/index.ts';
import { pool } from '../../../src/source/disk/pool/pool.ts';
import { needs } from '../../support/abilities.js';
import { passTick } from '../../support/aging-disk.js';
import { until } from '../../support/large-project.js';
import { makeFolder, openSession } from '../../support/project.js';
import { randomSettings, randomTimeout } from '../../support/random.js';
import { workers } from '../../support/rigged-workers.js';
import { moveAt } from '../../support/tree.js';
import { builderAtRest, FILES, filesReadBy, LARGE, searchedOnce } from './signatures.js';

vi.mock('node:worker_threads', async (load) =>
  (await import('../../support/rigged-workers.js')).rig(await load()),
);

beforeEach(() => {
  needs('a disk that keeps times');
  workers.clockAheadMs = 60_000;
});

test('they keep the workers until the session closes, and no longer', async () => {
  const vfs = await openProject(makeFolder(LARGE));
  await filesReadBy(vfs);
  await new Promise((resolve) => setTimeout(resolve, 11_000));
  expect(await filesReadBy(vfs)).toBeLessThan(FILES / 100);
  workers.tasks.length = 0;
  await vfs.close();
  await until(() => workers.alive.size === 0);
  expect(workers.tasks).toEqual(Array(pool.size).fill('forgetSignatures'));
});

test('after any edits, results are the same with and without them', randomTimeout, async () => {
  const WORDS = [
    'herói',
    'hero\u0301i',
    'HERO',
    'star',
    'STAR',
    '\u017ftar',
    '\u212aey',
    'key',
    'Estrela',
    '星空',
    '\n',
    '\r\n',
  ];
  const NAMES = ['a/1', 'a/2', 'b/1', 'b/2', 'c'];
  const words = (maxLength) =>
    fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength }).map((all) => all.join(' '));
  const name = fc.constantFrom(...NAMES);
  const encoding = fc.constantFrom('utf8', 'utf8', 'windows-1252', 'utf-16', 'shift_jis');
  const edit = fc.oneof(
    fc.tuple(fc.constantFrom('write', 'overwrite', 'replace'), name, fc.tuple(words(4), encoding)),
    fc.tuple(fc.constant('swap'), fc.constant('a'), fc.constant('b')),
    fc.tuple(fc.constant('swap'), fc.constantFrom('a/1', 'a/2'), fc.constant('c')),
  );
  const query = fc.oneof(
    fc.tuple(words(2), fc.record({ caseSensitive: fc.boolean() })),
    fc.tuple(
      fc.constantFrom('star|key', 'her(o|ói)', 'st?ar\\s+\\w', '^Estrela'),
      fc.constant({ regex: true }),
    ),
  );

  const { root, vfs } = await searchedOnce({
    ...LARGE,
    ...Object.fromEntries(NAMES.map((at) => [at, ' '.repeat(80)])),
  });
  const plain = await openSession({ ...diskSource(root), sieve: undefined });
  function apply([type, at, argument]) {
    const file = `${root}/${at}`;
    if (type === 'swap') {
      for (const [from, to] of [
        [at, 'aside'],
        [argument, at],
        ['aside', argument],
      ])
        moveAt(root, from, to);
      return;
    }
    if (type === 'replace') fs.rmSync(file);
    fs.writeFileSync(file, iconv.encode(...argument), { flag: type === 'overwrite' ? 'r+' : 'w' });
    fs.utimesSync(file, 1e9, 1e9);
  }

  const tally = { found: 0, spared: 0 };
  const property = fc.asyncProperty(
    fc.array(edit, { maxLength: 3 }),
    query,
    async (edits, [text, options]) => {
      edits.forEach(apply);
      passTick(`${root}.clock`);
      const scoped = { ...options, include: NAMES };
      const expected = await plain.searchText(text, scoped);
      // The first meets the signatures of before the edits, and the second those of after them.
      for (let pass = 0; pass < 2; pass++) {
        const before = workers.opens;
        expect(await vfs.searchText(text, scoped)).toEqual(expected);
        if (workers.opens - before < NAMES.length) tally.spared++;
        if (pass === 0) await builderAtRest();
      }
      tally.found += expected.matches.length;
    },
  );
  await fc.assert(property, randomSettings(40));
  expect(Math.min(tally.found, tally.spared)).toBeGreaterThan(10);
});
