// What a new process pays before it can work.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fastGlob from 'fast-glob';
import { figure, printTable, race } from './measure.mjs';
import { HEADINGS, row } from './rows.mjs';

const node = (...args) => ({ run: () => execFileSync(process.execPath, args, { encoding: 'utf8' }) });
const script = (text, ...args) => node('--input-type=module', '-e', text, ...args);
const BIN = 'dist/src/cli/main.js';

const OPEN_PROJECT = `
  import { openProject } from 'prometeu-vfs';
  const [root, file] = process.argv.slice(1);
  const vfs = await openProject(root);
  const count = ({ children = [] }) => children.reduce((sum, child) => sum + count(child), children.length);
  const entries = count((await vfs.getTree()).root);
  console.log(entries, (await vfs.openDocument(file)).document.text.length);
  await vfs.close();`;

/** The least that a host on XState could pay for the same answers. */
const FLOOR = `
  import { readFile } from 'node:fs/promises';
  import fastGlob from 'fast-glob';
  import 'xstate';
  const [cwd, file] = process.argv.slice(1);
  const entries = await fastGlob('**', { cwd, dot: true, onlyFiles: false, followSymbolicLinks: false });
  console.log(entries.length, (await readFile(cwd + '/' + file, 'utf8')).length);`;

/** `root` is a project of the usual size, a few thousand entries. */
export async function measureStartup(root, rounds) {
  const [file] = (await fastGlob('**/*.{pbs,c,js,md}', { cwd: root })).sort();
  assert.ok(file, `${root} has no source file to open`);
  const { ours, floor, ...others } = await race(rounds, {
    ours: script(OPEN_PROJECT, root, file),
    floor: script(FLOOR, root, file),
    'Node alone': script(''),
    'import xstate': script("import 'xstate'"),
    'import prometeu-vfs, with xstate': script("import 'prometeu-vfs'"),
    'prometeu-vfs --version': node(BIN, '--version'),
    'prometeu-vfs tree, on the example': node(BIN, 'tree', 'examples/star-hopper'),
  });
  assert.equal(ours.result, floor.result);
  const work = `a new process: import, the tree of ${figure(parseInt(ours.result))} entries, one document`;
  printTable(HEADINGS, [row(work, ours.ms, 'xstate, fast-glob and readFile', floor.ms)]);
  printTable(
    ['process', 'time'],
    Object.entries(others).map(([name, { ms }]) => [name, `${figure(ms)} ms`]),
  );
}
