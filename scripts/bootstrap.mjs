// Makes a fresh clone runnable: installs from the lockfile and builds, each only when it is out of date.
// It talks on standard error alone, so that the command it prepares owns standard output.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

const BUILD_INPUTS = ['machines', 'src', 'scripts', 'visualizations', 'package.json', 'tsconfig.json'];

const changedAt = (path) => fs.statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;

function newestIn(path) {
  const below = fs.statSync(path).isDirectory() ? fs.readdirSync(path, { recursive: true }) : [];
  return Math.max(changedAt(path), ...below.map((name) => changedAt(`${path}/${name}`)));
}

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
// The declarations are built last, so they mark a whole build.
if (changedAt('dist/src/index.d.ts') < Math.max(...BUILD_INPUTS.map(newestIn))) run('npm run --silent build');
