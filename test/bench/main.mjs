// npm run bench -- [DIR] [--rounds N] [--search | --growth | --startup]
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { generateTree, inTemporaryFolder } from './generate.mjs';
import { measureGrowth } from './growth.mjs';
import { comparePeers } from './peers.mjs';
import { compareSearch } from './search.mjs';
import { measureStartup } from './startup.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '9' },
    growth: { type: 'boolean' },
    search: { type: 'boolean' },
    startup: { type: 'boolean' },
  },
});
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds must be a whole number, 1 or more');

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
} else {
  await onProject(given, 50_000, async (root) => {
    if (!values.search) await comparePeers(root, rounds);
    await compareSearch(root, rounds);
  });
  if (!values.search) await onProject(undefined, 3000, measureStartup);
}
