import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { vi } from 'vitest';
import { run as runProgram } from '../../src/cli/program.ts';

export const BIN = path.resolve('dist/src/cli/main.js');

/** Runs the built command in a process of its own. */
export function runBuilt(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8' });
  return { status, stdout, stderr };
}

/** The same in this process, which saves a start of Node for each case. One call at a time. */
export async function run(cwd, ...args) {
  const output = { stdout: '', stderr: '' };
  const spies = Object.keys(output).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      output[name] += text;
      return true;
    }),
  );
  const home = process.cwd();
  try {
    process.chdir(cwd);
    await runProgram(args);
    return { status: process.exitCode ?? 0, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

export const GAME = {
  'prometeu.json': '{ "name": "Hopper", "version": "1.2" }',
  '.gitignore': 'build/',
  'build/log': 'hop',
  'src/main.pbs': 'Hop hop\r\nrest\r\nhopper\r\n',
  'src/wide.txt': Buffer.from('\ufeffolá', 'utf16le'),
  'logo.png': Buffer.of(0x89, 0x50, 0, 0, 0, 0, 1, 2),
};
