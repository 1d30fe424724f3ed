// npm run bench -- [DIR] [--rounds N] [--entries N] [--build CHECKOUT] [--PART ...], with the parts named below
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { compareChanges } from './changes.mjs';
import { generateTree, inTemporaryFolder } from './generate.mjs';
import { measureGrowth } from './growth.mjs';
import { compareHints } from './hints.mjs';
import { compareMirror } from './mirror.mjs';
import { runOnBuild } from './other-build.mjs';
import { comparePeers } from './peers.mjs';
import { compareReading } from './read-documents.mjs';
import { compareSearch } from './search.mjs';
import { measureShares } from './shares.mjs';
import { compareOverSocket } from './socket.mjs';
import { measureStartup } from './startup.mjs';
import { measureTreeChanges } from './tree-changes.mjs';

/** The parts that share one large project. */
const COMPARISONS = {
  peers: comparePeers,
  changes: compareChanges,
  hints: compareHints,
  read: compareReading,
  socket: compareOverSocket,
  search: compareSearch,
  shares: measureShares,
};
const USUAL_PARTS = [...Object.keys(COMPARISONS), 'tree-changes', 'mirror', 'startup'];
const PARTS = [...USUAL_PARTS, 'growth'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '9' },
    entries: { type: 'string', default: '50000' },
    build: { type: 'string' },
    ...Object.fromEntries(PARTS.map((part) => [part, { type: 'boolean' }])),
  },
});

function count(option) {
  const value = Number(values[option]);
  if (!Number.isInteger(value) || value < 1) throw new Error(`--${option} must be a whole number, 1 or more`);
  return value;
}

const rounds = count('rounds');
const chosen = PARTS.filter((part) => values[part]);
const fromCaller = (place) => path.resolve(process.env.INIT_CWD ?? '', place);
const given = positionals[0] && fromCaller(positionals[0]);

/** Measures on `root`, or without one on a generated project of so many entries. */
function onProject(root, entries, measure) {
  if (root) return measure(root, rounds);
  return inTemporaryFolder((generated) => {
    generateTree(generated, entries, 4000);
    return measure(generated, rounds);
  });
}

async function run(parts) {
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}\n`,
  );
  const comparisons = parts.flatMap((part) => COMPARISONS[part] ?? []);
  if (comparisons.length > 0) {
    await onProject(given, count('entries'), async (root) => {
      for (const compare of comparisons) await compare(root, rounds);
    });
  }
  if (parts.includes('tree-changes')) await measureTreeChanges(count('entries'), rounds);
  if (parts.includes('mirror')) await compareMirror(rounds);
  // Starting is measured on a small project, unless it is all that was asked of the given one.
  if (parts.includes('startup'))
    await onProject(comparisons.length > 0 ? undefined : given, 3000, measureStartup);
  if (parts.includes('growth')) await measureGrowth();
}

if (values.build === undefined) {
  await run(chosen.length > 0 ? chosen : USUAL_PARTS);
} else {
  const flags = [`rounds=${rounds}`, `entries=${count('entries')}`, ...chosen].map((flag) => `--${flag}`);
  process.exitCode = await runOnBuild(fromCaller(values.build), given ? [given, ...flags] : flags);
}
