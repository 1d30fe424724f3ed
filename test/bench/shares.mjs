// What the owner's small calls cost alone, and while a consumer keeps 20 searches of the whole project under way.
import assert from 'node:assert/strict';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { addConsumer, openProject } from 'prometeu-vfs';
import { untilIdle } from './background.mjs';
import { RARE_WORD, letFoldersAge } from './generate.mjs';
import { figure, median, printTable, timed } from './measure.mjs';

const SEARCHES = 20;
const FILES_IN_A_ROUND = 10;

/** Calls come apart, as a user's do, so that they meet the searches at every stage. */
const PAUSE_MS = 20;

const SMALL_CALLS = {
  async open(vfs, path) {
    const { ms, result } = await timed(() => vfs.openDocument(path));
    assert.equal(result.status, 'opened');
    await vfs.closeDocument(path);
    return ms;
  },
  async 'search of one file'(vfs, path) {
    return (await timed(() => vfs.searchText('return', { path, includeIgnored: true }))).ms;
  },
};

/** The times of each small call on each of `files`. */
async function timesOf(vfs, files) {
  const times = {};
  for (const path of files) {
    for (const [name, call] of Object.entries(SMALL_CALLS)) {
      await sleep(PAUSE_MS);
      (times[name] ??= []).push(await call(vfs, path));
    }
  }
  return times;
}

/** Runs `work` beside the searches. Each that ends is followed by one for another word. */
async function besideSearches(owner, work) {
  const consumer = addConsumer(owner);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  let asked = 0;
  async function keepSearching() {
    const options = { includeIgnored: true, signal: stop.signal };
    while (!stop.signal.aborted) await consumer.searchText(`${RARE_WORD}_${asked++}`, options);
  }
  const searches = Array.from({ length: SEARCHES }, () =>
    keepSearching().catch((error) => assert.equal(error.code, 'CANCELLED', error)),
  );
  const [result] = await Promise.all([work().finally(() => stop.abort()), ...searches]);
  await consumer.close();
  return result;
}

/** A round has a session of its own: signatures from an earlier one would spare the searches their reading. */
async function takeRound(root, round, rounds) {
  const vfs = await openProject(root);
  try {
    const { paths } = await vfs.findFiles('**/*.{c,h,pbs,js,ts}');
    assert.ok(paths.length > 0, 'The project has no source files');
    const files = Array.from(
      { length: FILES_IN_A_ROUND },
      (_, at) => paths[Math.floor((paths.length * (at + round / rounds)) / FILES_IN_A_ROUND)],
    );
    // This warms the code and the system's cache for both sides.
    await timesOf(vfs, files);
    await untilIdle();
    const alone = await timesOf(vfs, files);
    return { alone, beside: await besideSearches(vfs, () => timesOf(vfs, files)) };
  } finally {
    await vfs.close();
  }
}

export async function measureShares(root, rounds) {
  await letFoldersAge();
  const taken = [];
  for (let round = 0; round < rounds; round++) taken.push(await takeRound(root, round, rounds));
  const summaries = { median, worst: (times) => Math.max(...times) };
  const rows = Object.keys(SMALL_CALLS).flatMap((name) =>
    Object.entries(summaries).map(([summary, of]) => {
      const [alone, beside] = ['alone', 'beside'].map((side) =>
        of(taken.flatMap((each) => each[side][name])),
      );
      return [`${name}, ${summary}`, `${figure(alone)} ms`, `${figure(beside)} ms`, figure(beside / alone)];
    }),
  );
  printTable(["the owner's call", 'alone', `beside a consumer's ${SEARCHES} searches`, 'ratio'], rows);
}
