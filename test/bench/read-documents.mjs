// Reading many files, against fs.promises.readFile, which checks no link and neither hashes nor counts lines.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { openProject } from 'prometeu-vfs';
import { figure, longestStall, median, printTable, race } from './measure.mjs';
import { HEADINGS, row } from './rows.mjs';

const FILES = 10_000;
const PEER_IN_FLIGHT = 64;

/** `count` source files in tree order, as an indexer reads them. If the project has fewer, they come round again. */
async function filesOf(vfs, count) {
  const { paths } = await vfs.findFiles('**/*.{c,h,pbs,js,ts}');
  assert.ok(paths.length > 0, 'The project has no source files');
  return Array.from({ length: count }, (_, at) => paths[at % paths.length]);
}

async function readAll(vfs, paths) {
  let length = 0;
  for (let done = 0; done < paths.length;) {
    const { results } = await vfs.readDocuments(paths.slice(done, done + FILES));
    for (const { document } of results) length += document.text.length;
    done += results.length;
  }
  return length;
}

async function readAllAlone(root, paths) {
  let length = 0;
  const left = paths.values();
  async function readRest() {
    for (const file of left) {
      const text = await readFile(path.join(root, file), 'utf8');
      length += text.length;
    }
  }
  await Promise.all(Array.from({ length: PEER_IN_FLIGHT }, readRest));
  return length;
}

/** Rows for each of `parties`, which maps the rows' title to a facade of `root`: for 10,000 files and ten times that. */
export async function readRows(root, rounds, parties) {
  const rows = [];
  for (const count of [FILES, 10 * FILES]) {
    const paths = await filesOf(Object.values(parties)[0], count);
    const contenders = { peer: { run: () => readAllAlone(root, paths) } };
    for (const [title, vfs] of Object.entries(parties))
      contenders[title] = { run: () => readAll(vfs, paths) };
    const { peer, ...ours } = await race(Math.ceil((rounds * FILES) / count), contenders);
    for (const [title, { ms, result }] of Object.entries(ours)) {
      // Files in other encodings than UTF-8 differ a little.
      assert.ok(Math.abs(result - peer.result) <= peer.result / 1000, 'results differ');
      rows.push(
        row(
          `${title}, ${figure(count)} files of ${figure(result / 1e6)} MB`,
          ms,
          'readFile, 64 at a time',
          peer.ms,
        ),
      );
    }
  }
  return rows;
}

export async function compareReading(root, rounds) {
  const vfs = await openProject(root);
  try {
    printTable(HEADINGS, await readRows(root, rounds, { readDocuments: vfs }));
    const rows = [];
    for (const count of [FILES, 10 * FILES]) {
      const [paths, stalls] = [await filesOf(vfs, count), []];
      while (stalls.length < (rounds * FILES) / count)
        stalls.push(await longestStall(() => readAll(vfs, paths)));
      rows.push([
        `${figure(count)} files`,
        `${figure(median(stalls))} ms`,
        `${figure(Math.max(...stalls))} ms`,
      ]);
    }
    printTable(['longest stall of readDocuments', 'median', 'worst'], rows);
  } finally {
    await vfs.close();
  }
}
