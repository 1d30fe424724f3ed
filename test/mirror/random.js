// Holds a mirror against the disk under random edits, hints, cancellations and another party's refreshes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { test } from 'vitest';
import { addConsumer } from '../../src/index.ts';
import { createMirror } from '../../src/mirror/index.ts';
import { connectChild, connectSocket, socketPath } from '../rpc/child.js';
import { needs } from '../support/abilities.js';
import { makeFolder, openSession, writeFiles } from '../support/project.js';
import { randomSettings, randomTimeout } from '../support/random.js';
import { anyEdit, anyPath, applyEdit } from '../tree/disk-edits.js';
import { linkAt, walkDisk } from '../tree/disk-walk.js';
import { textsOf } from './support.js';

const START = { 'a/a/f10': 'x', 'a/F9': 'x', 'b/a/f10': 'yy', 'b/F9': 'yy', f10: 'x' };
const BINARY = '\0\0\0\0\0\0\0';
const CALLS = ['refresh', 'getTreeChanges', 'getChanges', 'readDocuments'];

const written = fc.oneof(fc.constantFrom(...Object.keys(START)), anyPath);
const edit = fc.oneof(
  fc.tuple(fc.constant('file'), written, fc.constantFrom('x', 'y', 'yy', BINARY)),
  anyEdit,
);
const anyStep = fc.record({
  edits: fc.array(edit, { maxLength: 3 }),
  isHinted: fc.boolean(),
  otherRefreshes: fc.boolean(),
  // What happens just before one of the update's calls.
  meddling: fc.option(fc.record({ before: fc.constantFrom(...CALLS), edit: fc.option(edit, { freq: 2 }) }), {
    freq: 2,
  }),
});

/** An edit may replace the folders above its paths, so a watcher would name the highest that it changed. */
function editAndName(root, [type, at, argument]) {
  const isFolder = (folder) =>
    fs.lstatSync(path.join(root, folder), { throwIfNoEntry: false })?.isDirectory();
  const hints = (type === 'rename' || type === 'swap' ? [at, argument] : [at]).map((whole) => {
    const steps = whole.split('/').map((_, depth, names) => names.slice(0, depth + 1).join('/'));
    return steps.find((step) => !isFolder(step)) ?? whole;
  });
  applyEdit(root, [type, at, argument]);
  return hints;
}

const entriesOf = (mirror, folder = '') =>
  mirror
    .list(folder)
    .flatMap((entry) => [entry, ...(entry.kind === 'directory' ? entriesOf(mirror, entry.path) : [])]);

const stateOf = (mirror) => ({ entries: entriesOf(mirror), texts: textsOf(mirror), skipped: mirror.skipped });

/** The sessions here know the built-in frontend alone. */
const sourceRootsIn = (root) =>
  linkAt(root, 'prometeu.json').targetKind === 'file' &&
  fs.readFileSync(path.join(root, 'prometeu.json'), 'utf8') === '{"language":"pbs"}'
    ? ['src']
    : [];

function assertEqualsDisk(mirror, root) {
  const entries = walkDisk(root, '', sourceRootsIn(root));
  assert.deepEqual(entriesOf(mirror), entries);
  const files = entries.filter(({ kind }) => kind === 'file');
  const contents = files.map((file) => [file.path, fs.readFileSync(path.join(root, file.path), 'utf8')]);
  assert.deepEqual(textsOf(mirror), Object.fromEntries(contents.filter(([, text]) => text !== BINARY)));
  assert.deepEqual(
    mirror.skipped.map((file) => file.path),
    contents.filter(([, text]) => text === BINARY).map(([at]) => at),
  );
  for (const link of entries.filter(({ kind }) => kind === 'symlink'))
    for (const at of [link.path, `${link.path}/a`, `${link.path}/f10`])
      if (link.link.status === 'inside' && linkAt(root, at).status !== 'outside')
        assert.equal(mirror.entry(at)?.path, linkAt(root, at).target, at);
}

function assertNames(changes, before, after) {
  const [then, now] = [before, after].map(
    (pairs) => new Map(pairs.map(([at, value]) => [at, JSON.stringify(value)])),
  );
  const expected = {
    added: [...now.keys()].filter((at) => !then.has(at)),
    changed: [...now.keys()].filter((at) => then.has(at) && then.get(at) !== now.get(at)),
    removed: [...then.keys()].filter((at) => !now.has(at)),
  };
  for (const [list, paths] of Object.entries(expected))
    assert.deepEqual(changes[list].toSorted(), paths.sort());
}

async function play({ root, owner, consumer }, steps) {
  for (const name of fs.readdirSync(root)) fs.rmSync(path.join(root, name), { recursive: true });
  writeFiles(root, START);
  await owner.refresh();
  let meddle;
  const meddled = (name) => [name, async (...args) => (await meddle?.(name), consumer[name](...args))];
  const mirror = await createMirror({ ...consumer, ...Object.fromEntries(CALLS.map(meddled)) }, '**');
  let hints = [];
  for (const { edits, isHinted, otherRefreshes, meddling } of [...steps, { edits: [], isHinted: true }]) {
    hints.push(...edits.flatMap((one) => editAndName(root, one)));
    if (otherRefreshes) await owner.refresh();
    const [before, stop, given] = [stateOf(mirror), new AbortController(), isHinted ? hints : undefined];
    hints = [];
    meddle = async (name) => {
      assert.deepEqual(stateOf(mirror), before);
      if (name !== meddling?.before) return;
      meddle = undefined;
      if (!meddling.edit) return stop.abort();
      hints.push(...editAndName(root, meddling.edit));
      await owner.refresh();
    };
    const changes = await mirror
      .update(given, { signal: stop.signal })
      .catch((error) => assert.equal(error.code, 'CANCELLED', error));
    const after = stateOf(mirror);
    assert.equal(!changes, stop.signal.aborted);
    if (!changes) assert.deepEqual(after, before);
    else {
      assertNames(changes, ...[before, after].map(({ texts }) => Object.entries(texts)));
      assertNames(
        changes.tree,
        ...[before, after].map(({ entries }) => entries.map((entry) => [entry.path, entry])),
      );
      if (hints.length === 0) assertEqualsDisk(mirror, root);
    }
  }
}

const PARTIES = {
  async 'in process'(root) {
    const owner = await openSession(root);
    return { owner, consumer: addConsumer(owner) };
  },
  async 'over a socket'(root) {
    const address = socketPath();
    const { vfs: owner } = await connectChild(root, '--socket', address);
    return { owner, consumer: (await connectSocket(address)).vfs };
  },
};

export function testRandomUpdates(runs) {
  test.for(Object.entries(PARTIES))('a mirror equals the disk, %s', randomTimeout, async ([, connect]) => {
    needs('links', 'POSIX names');
    const root = makeFolder();
    const parties = { root, ...(await connect(root)) };
    const steps = fc.array(anyStep, { maxLength: 8, size: 'max' });
    await fc.assert(
      fc.asyncProperty(steps, (plan) => play(parties, plan)),
      randomSettings(runs),
    );
  });
}
