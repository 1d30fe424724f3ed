// npm run bench -- [DIR] [--rounds N] [--growth]
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { generateTree, inTemporaryFolder } from './generate.mjs';
import { measureGrowth } from './growth.mjs';
import { comparePeers } from './peers.mjs';
import { measureStartup } from './startup.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '9' }, growth: { type: 'boolean' } },
});
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds must be a whole number, 1 or more');

console.log(
  `Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}\n`,
);

if (values.growth) {
  await measureGrowth();
} else {
  if (positionals[0]) await comparePeers(path.resolve(process.env.INIT_CWD ?? '', positionals[0]), rounds);
  else {
    await inTemporaryFolder((root) => {
      generateTree(root, 50_000, 4000);
      return comparePeers(root, rounds);
    });
  }
  await measureStartup(rounds);
}
