// Random edits and refreshes on a real disk. For a long run: VFS_RUNS=10000 VFS_SEED=7 npx vitest run random-disk
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openProject } from '../../src/index.ts';
import { needs } from '../support/abilities.js';
import { descendants, makeFolder, writeFiles } from '../support/project.js';
import { randomSettings, randomTimeout } from '../support/random.js';
import { anyEdit, anyPath, applyEdit, isWithin } from './disk-edits.js';
import { SOURCE_ROOTS, linkAt, walkDisk } from './disk-walk.js';
import { DISKS } from './random-disks.js';

const frontends = [{ id: 'nested', sourceRoots: SOURCE_ROOTS.nested, extensions: [] }];
const START = {
  'a/a/f10': '',
  'a/b/a/': '',
  'b/a/F9': '',
  'b/b': { link: '../a' },
  src: { link: 'b' },
  'prometeu.json': '{"language":"pbs"}',
};

const refresh = fc.record({ at: fc.oneof(fc.constant(''), anyPath), force: fc.nat(7).map((n) => n === 7) });
/** Edits that each land just before the given operation of the source. */
const races = fc.array(fc.tuple(fc.nat(20), anyEdit), { maxLength: 3 });
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ edit: anyEdit }) },
  { weight: 3, arbitrary: fc.record({ refresh }) },
  fc.record({ burst: fc.array(refresh, { minLength: 1, maxLength: 3 }), races }),
  fc.constant({ age: true }),
);
const sequence = fc.record({
  edits: fc.array(anyEdit, { maxLength: 4 }),
  startsOld: fc.boolean(),
  first: fc.record({ burst: fc.array(refresh, { maxLength: 2 }), races }),
  steps: fc.array(step, { maxLength: 10 }),
});

const without = (field) => (entry) =>
  Object.fromEntries(Object.entries(entry).filter(([key]) => key !== field));
const entriesOf = (root) => descendants(root).map(without('children'));
const byPath = (entries) => new Map(entries.map((entry) => [entry.path, entry]));
const withoutRoles = (entries) => entries.map(without('role'));

/** A copy of the tree that hears only of what refreshes report. */
class Mirror {
  constructor({ revision, root }) {
    this.revision = revision;
    this.entries = byPath(entriesOf(root));
  }

  replay(results, tree) {
    const now = byPath(entriesOf(tree.root));
    // Callers who shared a job got the same report.
    const reports = new Map(
      results.map((result) => [`${result.previousRevision}-${result.revision}`, result]),
    );
    const inOrder = [...reports.values()].sort(
      (a, b) => a.previousRevision + a.revision - b.previousRevision - b.revision,
    );
    for (const { previousRevision, revision, added, removed, changed } of inOrder) {
      assert.equal(previousRevision, this.revision);
      assert.equal(revision, previousRevision + Math.sign(added.length + removed.length + changed.length));
      for (const at of removed) assert.ok(this.entries.delete(at), `${at} was removed, but was not there`);
      for (const at of added) assert.ok(!this.entries.has(at), `${at} was added, but was there`);
      for (const at of changed) assert.ok(this.entries.has(at), `${at} changed, but was not there`);
      if (reports.size === 1)
        for (const at of changed) assert.notDeepEqual(now.get(at), this.entries.get(at));
      for (const at of [...added, ...changed]) this.entries.set(at, now.get(at));
      this.revision = revision;
    }
    assert.equal(this.revision, tree.revision);
    assert.deepEqual(this.entries, now);
  }
}

/** `at`, and where it leads through links. `undefined` if a folder above it leads outside. */
function coveredBy(root, at) {
  const real = (written) => {
    const { status, target } = linkAt(root, written);
    return status === 'broken' ? inRealFolder(written) : target;
  };
  const inRealFolder = (written) => {
    const folder = real(path.dirname(written));
    return folder === undefined ? undefined : path.join(folder, path.basename(written));
  };
  const entry = inRealFolder(at);
  return entry && [at, entry, linkAt(root, entry).target ?? entry];
}

function checkScope(root, covered, before, after) {
  const isCovered = (entry) => covered.some((at) => isWithin(entry.path, at));
  const onDisk = walkDisk(root);
  const comparable = covered.includes('') ? (entries) => entries : (entries) => byPath(withoutRoles(entries));
  assert.deepEqual(comparable(after.filter(isCovered)), comparable(onDisk.filter(isCovered)));

  // A folder on the way that is one no longer takes all its entries with it.
  const folders = new Set(onDisk.filter(({ kind }) => kind === 'directory').map((entry) => entry.path));
  const isOnTheWay = (above) => covered.some((at) => isWithin(at, above));
  const lost = before.map((entry) => entry.path).filter((at) => isOnTheWay(at) && !folders.has(at));
  const isElsewhere = (entry) =>
    !isCovered(entry) && !isOnTheWay(entry.path) && !lost.some((at) => isWithin(entry.path, at));
  assert.deepEqual(withoutRoles(after.filter(isElsewhere)), withoutRoles(before.filter(isElsewhere)));
}

async function play(root, makeDisk, { edits, startsOld, first, steps }, tally) {
  writeFiles(root, START);
  for (const edit of edits) applyEdit(root, edit);

  let due = first.races;
  let operations = 0;
  const listed = new Set();
  const disk = makeDisk(root, (folders) => {
    for (const [moment, edit] of due) if (moment === operations) applyEdit(root, edit);
    operations++;
    for (const folder of folders) listed.add(folder);
  });
  if (startsOld) disk.age();

  const vfs = await openProject(disk.source, { frontends });
  const held = [];
  async function takeTree() {
    const tree = await vfs.getTree();
    held.push([tree, JSON.stringify(tree)]);
    return tree;
  }
  async function refreshAll(burst) {
    const results = await Promise.all(
      burst.map(({ at, force }) =>
        vfs
          .refresh(disk.spell(at), { force })
          .catch((error) => assert.equal(error.code, 'OUTSIDE_PROJECT', error)),
      ),
    );
    due = [];
    return results.filter(Boolean);
  }
  async function refreshQuietly(request, mirror) {
    const before = entriesOf(held.at(-1)[0].root);
    const covered = request.at === '' ? [''] : coveredBy(root, request.at);
    listed.clear();
    const results = await refreshAll([request]);
    const tree = await takeTree();
    mirror.replay(results, tree);
    assert.equal(results.length, covered ? 1 : 0);
    checkScope(root, covered ?? [], before, entriesOf(tree.root));
    const isSkipped = (node) => node.children && !listed.has(node.path);
    if (request.at === '' && descendants(tree.root).some(isSkipped)) tally.shortCuts++;
  }

  try {
    const firstTree = takeTree();
    const [results] = await Promise.all([first.burst.length > 0 ? refreshAll(first.burst) : [], firstTree]);
    due = [];
    const mirror = new Mirror(await firstTree);
    mirror.replay(results, await takeTree());
    for (const next of [...steps, { refresh: { at: '', force: false } }]) {
      if (next.edit) applyEdit(root, next.edit);
      if (next.age) disk.age();
      if (next.refresh) await refreshQuietly(next.refresh, mirror);
      if (next.burst) {
        [due, operations] = [next.races, 0];
        mirror.replay(await refreshAll(next.burst), await takeTree());
      }
    }
    assert.equal((await vfs.getStatus()).scannedEntries, mirror.entries.size);
    for (const [tree, json] of held) assert.equal(JSON.stringify(tree), json);
  } finally {
    await vfs.close();
  }
}

export function testRandomDisks(runs) {
  test.for(DISKS)(
    'after any edits and refreshes on %s, the tree is the disk and the reports add up',
    randomTimeout,
    async ([, setUp, skipsFolders]) => {
      needs('links', 'POSIX names', 'a disk that keeps times');
      const [root, makeDisk] = [makeFolder(), await setUp()];
      const tally = { shortCuts: 0 };
      const property = fc.asyncProperty(sequence, (plan) => play(root, makeDisk, plan, tally));
      await fc.assert(
        property.beforeEach(() => fs.rmSync(root, { recursive: true })),
        randomSettings(runs),
      );
      if (skipsFolders !== undefined) expect(tally.shortCuts > 0).toBe(skipsFolders);
    },
  );
}
