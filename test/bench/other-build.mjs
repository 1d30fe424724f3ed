// Today's benchmark on another built checkout, so that both are measured by the same code.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder } from './generate.mjs';

/** Gives the exit code. A copy of the benchmark beside the other `package.json` imports that build by its name. */
export function runOnBuild(checkout, args) {
  const folders = ['dist', 'examples', 'node_modules'];
  const missing = ['package.json', ...folders].find((name) => !fs.existsSync(path.join(checkout, name)));
  if (missing) throw new Error(`--build must name a built checkout, but ${checkout} has no ${missing}`);
  return inTemporaryFolder((cwd) => {
    fs.copyFileSync(path.join(checkout, 'package.json'), path.join(cwd, 'package.json'));
    for (const name of folders) fs.symlinkSync(path.join(checkout, name), path.join(cwd, name), 'junction');
    fs.cpSync(new URL('.', import.meta.url), path.join(cwd, 'test/bench'), { recursive: true });
    console.log(`The build in ${checkout}`);
    const command = [...process.execArgv, 'test/bench/main.mjs', ...args];
    return spawnSync(process.execPath, command, { cwd, stdio: 'inherit' }).status ?? 1;
  });
}
