// The product against its peers on one project, through the facade. Every result is checked against the peer's.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fastGlob from 'fast-glob';
import { fdir } from 'fdir';
import { openProject } from 'prometeu-vfs';
import { untilIdle } from './background.mjs';
import { RARE_WORD, letFoldersAge } from './generate.mjs';
import { figure, heapUsed, longestStall, median, printTable, race } from './measure.mjs';
import { HEADINGS, assertSame, isInstalled, linesOf, notInstalled, row } from './rows.mjs';

const GLOB_OPTIONS = { dot: true, followSymbolicLinks: false };
const QUICK_OPEN_QUERIES = ['sched', 'hero12', 'mk', 'netintelmain', 'physics.pbs', 'star/tile'];
const DOCUMENTS = 1000;

const nodesBelow = (node) => (node.children ?? []).flatMap((child) => [child, ...nodesBelow(child)]);

const fresh = (root, ask, keep) => ({
  run: async () => {
    const vfs = await openProject(root);
    return { vfs, answer: await ask(vfs) };
  },
  after: ({ vfs, answer }) => vfs.close().then(() => keep(answer)),
});

// Results are kept as one string, which the garbage collector need not walk during the next contender's turn.
const packed = (paths) => paths.toSorted().join('\0');

/** The time that a new process takes from after its imports, with no worker running and no code warm. */
function inNewProcess(imports, work) {
  const script = `${imports}; const [root, start] = [process.argv[1], performance.now()];
    await ${work}; console.log(performance.now() - start);`;
  return (root) => Number(execFileSync(process.execPath, ['--input-type=module', '-e', script, root]));
}

async function newProcessRow(root, rounds) {
  const ours = inNewProcess(
    "import { openProject } from 'prometeu-vfs'",
    '(await openProject(root)).getTree()',
  );
  const peer = inNewProcess(
    "import { fdir } from 'fdir'",
    'new fdir().withRelativePaths().withDirs().crawl(root).withPromise()',
  );
  const pairs = Array.from({ length: rounds }, () => [ours(root), peer(root)]);
  const [oursMs, peerMs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  return row('the same in a new process', oursMs, 'fdir', peerMs);
}

async function treeRows(root, rounds) {
  const crawl = () => new fdir().withRelativePaths().withDirs().crawl(root).withPromise();
  const { ours, first, flat, glob } = await race(rounds, {
    ours: fresh(
      root,
      (vfs) => vfs.getTree(),
      (tree) => packed(nodesBelow(tree.root).map((node) => node.path)),
    ),
    first: fresh(
      root,
      (vfs) => vfs.list(''),
      ({ entries }) => entries.map(({ name }) => name),
    ),
    flat: {
      run: crawl,
      after: (paths) =>
        packed(paths.map((found) => found.replace(/\/$/, '')).filter((found) => found !== '.')),
    },
    glob: { run: () => fastGlob('**', { ...GLOB_OPTIONS, cwd: root, onlyFiles: false }), after: packed },
  });
  assert.ok(ours.result === flat.result && ours.result === glob.result, 'the trees differ');
  assertSame(first.result, fs.readdirSync(root));
  return [
    row('open and first getTree', ours.ms, 'fdir', flat.ms),
    row('open and first getTree', ours.ms, 'fast-glob', glob.ms),
    await newProcessRow(root, rounds),
    row("open and first list('')", first.ms, 'fdir', flat.ms),
    ...(await refreshRows(root, rounds, crawl)),
  ];
}

/** The one change is an empty file that comes and goes in the deepest folder, and is never left behind. */
async function refreshRows(root, rounds, crawl) {
  await letFoldersAge();
  const vfs = await openProject(root);
  const folders = (await vfs.findFiles('**', { kind: 'directory' })).paths;
  const deepest = folders.reduce((a, b) => (b.split('/').length > a.split('/').length ? b : a), '');
  const probe = path.join(root, deepest, `.prometeu-bench-${process.pid}`);
  const count =
    (expected) =>
    ({ added, removed, changed }) =>
      assert.equal(added.length + removed.length + changed.length, expected);
  try {
    const { same, changed, flat } = await race(rounds, {
      same: { run: () => vfs.refresh(), after: count(0) },
      changed: {
        before: () => (fs.existsSync(probe) ? fs.rmSync(probe) : fs.writeFileSync(probe, '')),
        run: () => vfs.refresh(),
        after: count(1),
      },
      flat: { run: crawl, after: () => undefined },
    });
    return [
      row('refresh, nothing changed', same.ms, 'fdir', flat.ms),
      row('refresh, one file changed', changed.ms, 'fdir', flat.ms),
    ];
  } finally {
    fs.rmSync(probe, { force: true });
    await vfs.close();
  }
}

async function documentRow(vfs, root, files, rounds) {
  const step = Math.ceil(files.length / DOCUMENTS);
  const sample = [];
  for (const file of files.filter((_, index) => index % step === 0)) {
    const { document } = await vfs.readDocument(file);
    if (document?.encoding !== 'utf-8' || document.bom) continue;
    assert.equal(document.text, fs.readFileSync(path.join(root, file), 'utf8'));
    sample.push(file);
  }
  const each = (read) => ({
    run: async () => {
      let units = 0;
      for (const file of sample) units += (await read(file)).length;
      return units;
    },
  });
  const { ours, peer } = await race(rounds, {
    ours: each(async (file) => {
      const { document } = await vfs.openDocument(file);
      await vfs.closeDocument(file);
      return document.text;
    }),
    peer: each((file) => fs.promises.readFile(`${root}/${file}`, 'utf8')),
  });
  assert.equal(ours.result, peer.result);
  return row('open and close a document', ours.ms / sample.length, 'readFile', peer.ms / sample.length);
}

async function findRow(vfs, root, rounds) {
  let round = 0;
  const { ours, peer } = await race(rounds, {
    // The session keeps the selection for patterns that it has seen, so each round adds one that matches nothing.
    ours: { run: () => vfs.findFiles(['**/*.rs', `absent-${round++}`]) },
    peer: { run: () => fastGlob('**/*.rs', { ...GLOB_OPTIONS, cwd: root }) },
  });
  assertSame(ours.result.paths, peer.result);
  return row("findFiles('**/*.rs')", ours.ms, 'fast-glob', peer.ms);
}

async function matchRow(vfs, rounds) {
  if (!isInstalled('fzf')) return notInstalled('matchPaths, warm', 'fzf');
  const match = async (query, limit) =>
    (await vfs.matchPaths(query, { includeIgnored: true, limit })).matches.map((found) => found.path);
  const input = Buffer.from((await match('', Infinity)).join('\n'));
  const fzf = (query) => linesOf('fzf', ['-i', '--filter', query], { input });
  for (const query of QUICK_OPEN_QUERIES) {
    // Ours may add matches with a typing error.
    const found = new Set(await match(query, Infinity));
    assert.deepEqual(
      fzf(query).filter((file) => !found.has(file)),
      [],
    );
  }
  // The queries take turns, so that none is answered from the matcher's memory of the one before.
  const each = (ask) => ({
    run: async () => {
      for (const query of QUICK_OPEN_QUERIES) await ask(query);
    },
  });
  const { ours, peer } = await race(rounds, { ours: each(match), peer: each(fzf) });
  return row(
    'matchPaths, warm',
    ours.ms / QUICK_OPEN_QUERIES.length,
    'fzf',
    peer.ms / QUICK_OPEN_QUERIES.length,
  );
}

async function measureRow(vfs, root, files, rounds) {
  const sizeOf = (stats) => (stats.isFile() ? stats.size : 0);
  const { ours, peer } = await race(rounds, {
    ours: { run: () => vfs.measure() },
    peer: { run: () => files.reduce((bytes, file) => bytes + sizeOf(fs.lstatSync(`${root}/${file}`)), 0) },
  });
  assert.equal(ours.result.bytes, peer.result);
  return row('measure', ours.ms, 'lstatSync of each file', peer.ms);
}

async function costRows(root, rounds) {
  const samples = { scan: [], refresh: [], search: [], heap: [] };
  async function sample() {
    // The last session's timers hold its memory until they have run out.
    await untilIdle();
    const before = await heapUsed();
    let vfs;
    samples.scan.push(await longestStall(async () => (vfs = await openProject(root)).getTree()));
    samples.heap.push(((await heapUsed()) - before) / (await vfs.getStatus()).scannedEntries);
    samples.refresh.push(await longestStall(() => vfs.refresh()));
    samples.search.push(await longestStall(() => vfs.searchText(RARE_WORD, { includeIgnored: true })));
    await vfs.close();
  }
  for (let round = 0; round < rounds; round++) await sample();
  const cost = (work, values, unit) => [
    work,
    `${figure(median(values))} ${unit}`,
    `${figure(Math.max(...values))} ${unit}`,
  ];
  return [
    ...['scan', 'refresh', 'search'].map((work) => cost(`longest stall in a ${work}`, samples[work], 'ms')),
    cost('heap for each entry', samples.heap, 'bytes'),
  ];
}

async function queryRows(root, rounds) {
  const vfs = await openProject(root);
  const files = (await vfs.findFiles('**')).paths;
  console.log(`${figure((await vfs.getStatus()).scannedEntries)} entries, medians of ${rounds} rounds\n`);
  const rows = [
    await documentRow(vfs, root, files, rounds),
    await findRow(vfs, root, rounds),
    await matchRow(vfs, rounds),
    await measureRow(vfs, root, files, rounds),
  ];
  await vfs.close();
  return rows;
}

export async function comparePeers(root, rounds) {
  const rows = [...(await treeRows(root, rounds)), ...(await queryRows(root, rounds))];
  printTable(HEADINGS, rows);
  printTable(['cost', 'median', 'worst'], await costRows(root, rounds));
}
