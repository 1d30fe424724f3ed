// npm run bench -- [DIR] [--rounds N] [--entries N] [--changes | --read | --search | --socket | --growth | --startup]
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { compareChanges } from './changes.mjs';
import { generateTree, inTemporaryFolder } from './generate.mjs';
import { measureGrowth } from './growth.mjs';
import { comparePeers } from './peers.mjs';
import { compareReading } from './read-documents.mjs';
import { compareSearch } from './search.mjs';
import { compareOverSocket } from './socket.mjs';
import { measureStartup } from './startup.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '9' },
    entries: { type: 'string', default: '50000' },
    changes: { type: 'boolean' },
    growth: { type: 'boolean' },
    read: { type: 'boolean' },
    search: { type: 'boolean' },
    socket: { type: 'boolean' },
    startup: { type: 'boolean' },
  },
});

function count(option) {
  const value = Number(values[option]);
  if (!Number.isInteger(value) || value < 1) throw new Error(`--${option} must be a whole number, 1 or more`);
  return value;
}

const rounds = count('rounds');

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}\n`,
);

const given = positionals[0] && path.resolve(process.env.INIT_CWD ?? '', positionals[0]);

/** Measures on `root`, or without one on a generated project of so many entries. */
function onProject(root, entries, measure) {
  if (root) return measure(root, rounds);
  return inTemporaryFolder((generated) => {
    generateTree(generated, entries, 4000);
    return measure(generated, rounds);
  });
}

if (values.growth) {
  await measureGrowth();
} else if (values.startup) {
  await onProject(given, 3000, measureStartup);
} else if (values.changes) {
  await onProject(given, count('entries'), compareChanges);
} else if (values.read) {
  await onProject(given, count('entries'), compareReading);
} else if (values.socket) {
  await onProject(given, count('entries'), compareOverSocket);
} else {
  await onProject(given, count('entries'), async (root) => {
    if (!values.search) {
      await comparePeers(root, rounds);
      await compareChanges(root, rounds);
      await compareReading(root, rounds);
      await compareOverSocket(root, rounds);
    }
    await compareSearch(root, rounds);
  });
  if (!values.search) await onProject(undefined, 3000, measureStartup);
}
