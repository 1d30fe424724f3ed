// Floods a session with each method, and counts what each small call of another party has to wait for.
import { describe, expect, test } from 'vitest';
import { callWithParams, policyOf } from '../../src/api/methods.ts';
import { SAMPLE_CALLS } from '../support/sample-calls.js';
import { steppedSession } from './stepped-session.js';

/** The contract's "few files". One takes four operations at most: an open, two reads and a close. */
const FEW_FILES = 6;
const FEW_OPERATIONS = 4 * FEW_FILES;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Only the flood touches these. The small calls' file lies among them, so that they compete for the folder too. */
const FLOODED = /^crowd\/(file|sub)/;
const OWN_FILE = 'crowd/main.pbs';
const OWN_PLACE = {
  file: OWN_FILE,
  folder: 'own',
  scope: OWN_FILE,
  files: [OWN_FILE],
  glob: OWN_FILE,
  includeIgnored: true,
};

/** A party's first close ends it, so there is no flood of those. */
const REPEATABLE = SAMPLE_CALLS.filter(({ method }) => method !== 'close');
const sampleOf = (name) => SAMPLE_CALLS.find(({ method }) => method === name);

export const DIRECTIONS = {
  ownerBesideConsumer: { title: 'the owner beside a consumer', other: 'owner', flooders: ['consumer'] },
  consumerBesideOwner: { title: 'a consumer beside the owner', other: 'consumer', flooders: ['owner'] },
  twoConsumers: { title: 'a consumer beside another', other: 'consumer', flooders: ['consumer'] },
  ownerBesideMany: {
    title: 'the owner beside many consumers',
    other: 'owner',
    flooders: times(20, () => 'consumer'),
  },
};

function projectOf(size) {
  const files = times(size.files, (index) => `crowd/file${index}.pbs`);
  // Their rules make listings, globs and quick opens wait for the source.
  const folders = times(size.folders, (index) => `crowd/sub${index}`);
  return {
    content: Object.fromEntries([
      ...[OWN_FILE, 'own/other.pbs'].map((path) => [path, 'fn frame()']),
      ...files.map((path) => [path, 'let x']),
      ...folders.map((folder) => [`${folder}/.gitignore`, '*.log']),
    ]),
    placeOf: (index) => ({
      file: files[index % files.length],
      folder: folders[index % folders.length],
      scope: 'crowd',
      files,
      glob: 'crowd/**',
      includeIgnored: false,
    }),
  };
}

const send = (vfs, sample, place) => callWithParams(vfs, sample.method, sample.params(place));

async function openFor(vfs, { needsOpen }, places) {
  const paths = new Set(needsOpen ? places.flatMap((place) => place[needsOpen]) : []);
  await Promise.all([...paths].map((path) => vfs.openDocument(path)));
}

/** Counts calls as they end. */
function tally(calls) {
  const ended = { finished: 0, failures: [] };
  for (const call of calls) {
    call.then(
      () => ended.finished++,
      (error) => ended.failures.push(error),
    );
  }
  return ended;
}

/** The flood's calls, dealt out among its parties, and ready to be made. */
async function prepare(flood, calls, { flooders, other, overSocket, size }) {
  const { content, placeOf } = projectOf(size);
  const session = await steppedSession(content, { overSocket });
  const parties = await Promise.all(flooders.map(session.join));
  const shares = parties.map((_, party) =>
    times(Math.ceil(calls / parties.length), (index) => {
      const place = placeOf(index * parties.length + party);
      // The session's limit on documents is for all parties together.
      const isOwn = (_, at) => at % parties.length === party;
      return flood.needsOpen ? { ...place, files: place.files.filter(isOwn) } : place;
    }),
  );
  await Promise.all(parties.map((vfs, party) => openFor(vfs, flood, shares[party])));
  const start = () =>
    tally(parties.flatMap((vfs, party) => shares[party].map((place) => send(vfs, flood, place))));
  return { session, vfs: await session.join(other), start };
}

/** Lets the flood's operations go, one by one, only while `call` cannot end without. Gives their number. */
async function stepsFor(session, call, atMost) {
  const ended = tally([call]);
  for (let steps = 0; ; steps++) {
    await session.settle();
    if (ended.finished > 0 || ended.failures.length > 0 || session.heldCount() === 0)
      return call.then(() => steps);
    if (steps === atMost) return Infinity;
    session.step();
  }
}

/** What one refresh of the flood asks of the source. */
async function stepsOfRefresh(flood, setting) {
  const { content, placeOf } = projectOf(setting.size);
  const session = await steppedSession(content, { overSocket: false });
  session.hold(FLOODED);
  return stepsFor(session, send(await session.join('owner'), flood, placeOf(0)), Infinity);
}

async function expectShareOfSource(flood, setting) {
  const isLong = policyOf(flood.method).kind === 'long' || flood.needsOpen === 'files';
  const calls = isLong ? setting.size.longCalls : setting.size.smallCalls;
  const { session, vfs, start } = await prepare(flood, calls, setting);
  session.hold(FLOODED);
  const ended = start();
  await session.settle();

  const tryBeside = async (small, allowed) => {
    expect(ended.failures).toEqual([]);
    expect(session.heldCount(), `the flood ran dry before ${small.title}`).toBeGreaterThan(0);
    const before = ended.finished;
    const steps = await stepsFor(session, send(vfs, small, OWN_PLACE), allowed.operations);
    expect(steps, `operations that ${small.title} waited for`).toBeLessThanOrEqual(allowed.operations);
    expect(ended.finished - before, `calls that ${small.title} waited for`).toBeLessThanOrEqual(
      allowed.calls,
    );
  };
  const few = { operations: FEW_OPERATIONS, calls: isLong ? 0 : FEW_FILES };
  const [open, close] = ['openDocument', 'closeDocument'].map(sampleOf);
  // A refresh may use up a flood of refreshes, and after a close nothing can be asked.
  const isLate = ({ method }) => Number(method === 'refresh');
  const inOrder = REPEATABLE.toSorted((a, b) => isLate(a) - isLate(b));
  for (const small of flood.method === 'refresh' ? inOrder : [...inOrder, sampleOf('close')]) {
    if (small.needsOpen) await tryBeside(open, few);
    // One job refreshes at a time, so a refresh waits for the one that is running, and shares the next.
    const waitsForJob = small.method === 'refresh' && flood.method === 'refresh';
    const job = waitsForJob && {
      operations: 2 * (await stepsOfRefresh(flood, setting)) + FEW_OPERATIONS,
      calls,
    };
    await tryBeside(small, job || few);
    // An open document would spare the next call its reading.
    if (small.needsOpen || small === open) await tryBeside(close, few);
  }
}

/** Such a flood holds nothing but its place in queues. The small calls come behind it, and must overtake it. */
async function expectShareOfQueues(flood, setting) {
  const { vfs, start } = await prepare(flood, setting.size.callsFromMemory, setting);
  await vfs.openDocument(OWN_FILE);
  const ended = start();
  // These go together, so none may close the file that another is reading.
  const placeOf = ({ method }) => (method === 'closeDocument' ? { file: 'own/other.pbs' } : OWN_PLACE);
  const waits = await Promise.all(
    REPEATABLE.map((small) => send(vfs, small, placeOf(small)).then(() => [small.title, ended.finished])),
  );
  expect(ended.failures).toEqual([]);
  expect(waits.filter(([, finished]) => finished >= setting.size.callsFromMemory)).toEqual([]);
}

/** `size` has the project's `files` and `folders`, and a flood's `longCalls`, `smallCalls` or `callsFromMemory`. */
export function testFairness(direction, { overSocket, size }) {
  describe(`${direction.title}, ${overSocket ? 'over sockets' : 'in process'}`, () => {
    for (const flood of REPEATABLE) {
      const check = flood.isFromMemory ? expectShareOfQueues : expectShareOfSource;
      test(`small calls pass a flood of ${flood.title}`, () =>
        check(flood, { ...direction, overSocket, size }));
    }
  });
}
