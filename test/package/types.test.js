// The published declarations, in projects that have nothing but the package and xstate.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { installedIn } from './installed.js';

function compile(...given) {
  const shared = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  const args = ['node_modules/typescript/bin/tsc', ...shared, '--skipDefaultLibCheck', ...given];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return { status, stdout };
}

test("the declarations compile in a user's strict project, and take every kind of connection", () => {
  // The next test checks the declaration files themselves.
  expect(compile('test/package/connections.ts', '--types', 'node', '--skipLibCheck')).toEqual({
    status: 0,
    stdout: '',
  });
});

test('the declarations compile without @types/node and vscode-jsonrpc', () => {
  const root = installedIn({
    'usage.mts': fs.readFileSync('test/package/usage.ts'),
    'actors.mts': fs.readFileSync('test/package/actors.ts'),
  });
  fs.cpSync('node_modules/xstate', path.join(root, 'node_modules/xstate'), { recursive: true });
  const files = ['usage.mts', 'actors.mts'].map((name) => path.join(root, name));
  expect(compile(...files, '--typeRoots', root)).toEqual({ status: 0, stdout: '' });
});
