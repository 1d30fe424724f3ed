// What a new process pays before it can work.
import { execFileSync } from 'node:child_process';
import { figure, printTable, race } from './measure.mjs';

const node = (...args) => ({ run: () => execFileSync(process.execPath, args) });
const BIN = 'dist/src/cli/main.js';

export async function measureStartup(rounds) {
  const results = await race(rounds, {
    'Node alone': node('--input-type=module', '-e', ''),
    'import xstate': node('--input-type=module', '-e', "import 'xstate'"),
    'import prometeu-vfs, with xstate': node('--input-type=module', '-e', "import 'prometeu-vfs'"),
    'prometeu-vfs --version': node(BIN, '--version'),
    'prometeu-vfs tree, on the example': node(BIN, 'tree', 'examples/star-hopper'),
  });
  printTable(
    ['process', 'time'],
    Object.entries(results).map(([name, { ms }]) => [name, `${figure(ms)} ms`]),
  );
}
