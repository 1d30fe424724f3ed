// Random edits to a real folder, and replicas of it that hear only of what getChanges names.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { onTestFinished, test, vi } from 'vitest';
import { diskSource, openProject, tracedSource } from '../../../src/index.ts';
import { needs } from '../../support/abilities.js';
import { passTick } from '../../support/aging-disk.js';
import { workersReady } from '../../support/large-project.js';
import { makeFolder, writeFiles } from '../../support/project.js';
import { randomSettings, randomTimeout } from '../../support/random.js';
import { anyEdit, anyPath, applyEdit } from '../../tree/disk-edits.js';
import { timeless } from './support.js';

const START = { 'a/a/f10': 'x', 'a/F9': 'x', 'b/a/f10': 'yy', 'b/F9': 'yy', f10: 'x' };
const PATTERNS = ['**', 'a/**', '**/f10'];
const DISKS = [
  ['by the workers', diskSource],
  ['by single calls', (root) => tracedSource(diskSource(root), () => {})],
  ['without times', (root) => timeless(diskSource(root))],
];

const write = fc.tuple(
  fc.constant('file'),
  fc.oneof(fc.constantFrom(...Object.keys(START)), anyPath),
  fc.constantFrom('x', 'y', 'yy'),
);
const edit = fc.oneof(write, write, anyEdit);
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ edit }) },
  { weight: 3, arbitrary: fc.record({ ask: fc.nat(2), races: fc.array(write, { maxLength: 2 }) }) },
  fc.record({ lose: fc.nat(2) }),
  fc.constant({ refresh: true }),
  fc.constant({ age: true }),
);

/** An edit in place puts the file's time back, as some tools do. */
function editQuietly(root, [type, at, ...rest]) {
  applyEdit(root, [type, at, ...rest]);
  if (type === 'file') fs.utimesSync(path.join(root, at), 1000, 1000);
}

function textOnDisk(root, at) {
  try {
    const folder = fs.realpathSync(path.join(root, path.dirname(at)));
    const file = path.join(folder, path.basename(at));
    return file.startsWith(`${root}/`) && fs.lstatSync(file).isFile()
      ? fs.readFileSync(file, 'utf8')
      : undefined;
  } catch {
    return undefined;
  }
}

class Replica {
  texts = new Map();

  constructor(vfs, pattern) {
    this.ask = () => vfs.getChanges(pattern, { since: this.cursor });
    this.read = (at) =>
      vfs.readDocuments([at]).then(({ results: [result] }) => result.document?.text ?? result.code);
    this.selected = async () => (await vfs.findFiles(pattern)).paths;
  }

  /** `meanwhile` runs between the reply and the reads. Gives the number of files named. */
  async update(meanwhile) {
    const { cursor, fresh, added, changed, removed, unreadable } = await this.ask();
    assert.equal(unreadable, undefined);
    this.cursor = cursor;
    if (fresh) this.texts.clear();
    for (const at of added) assert.ok(!this.texts.has(at), `${at} was added, but was there`);
    for (const at of changed) assert.ok(this.texts.has(at), `${at} changed, but was not there`);
    for (const at of removed) assert.ok(this.texts.delete(at), `${at} was removed, but was not there`);
    meanwhile?.();
    for (const at of [...added, ...changed]) this.texts.set(at, await this.read(at));
    return added.length + changed.length + removed.length;
  }

  async check(root) {
    const onDisk = (await this.selected()).map((at) => [at, textOnDisk(root, at)]);
    assert.deepEqual(this.texts, new Map(onDisk.filter(([, text]) => text !== undefined)));
    assert.equal(await this.update(), 0, 'files were named though nothing was touched');
  }
}

async function play(root, makeSource, clock, steps) {
  clock.mockReset();
  writeFiles(root, START);
  const vfs = await openProject(makeSource(root));
  const replicas = PATTERNS.map((pattern) => new Replica(vfs, pattern));
  try {
    await replicas[0].update();
    for (const next of [...steps, { refresh: true }, ...replicas.map((_, ask) => ({ ask, races: [] }))]) {
      if (next.edit) editQuietly(root, next.edit);
      if (next.refresh) await vfs.refresh();
      if (next.age) clock.mockReturnValue(passTick(`${root}.clock`) + 2000.01);
      await replicas[next.lose]?.ask();
      const replica = replicas[next.ask];
      await replica?.update(() => next.races.forEach((race) => editQuietly(root, race)));
      if (next.races?.length === 0) await replica.check(root);
    }
  } finally {
    await vfs.close();
  }
}

export function testRandomEdits(runs) {
  test.for(DISKS)(
    'after any edits, a replica fed %s equals the disk',
    randomTimeout,
    async ([, makeSource]) => {
      needs('links', 'POSIX names', 'a disk that keeps times');
      await workersReady();
      const [root, clock] = [makeFolder(), vi.spyOn(Date, 'now')];
      onTestFinished(() => clock.mockRestore());
      const steps = fc.array(step, { maxLength: 16, size: 'max' });
      const property = fc.asyncProperty(steps, (plan) => play(root, makeSource, clock, plan));
      await fc.assert(
        property.beforeEach(() => fs.rmSync(root, { recursive: true })),
        randomSettings(runs),
      );
    },
  );
}
