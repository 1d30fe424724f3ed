// What users get from the built package.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { openSession } from '../support/project.js';
import { memorySource } from '../../src/index.ts';

const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

/** The packages that `script` loads, be they installed or bundled. */
function packagesLoadedBy(script) {
  const hook = `export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context));`;
  const hookUrl = `data:text/javascript,${encodeURIComponent(`import { writeSync } from 'node:fs'; ${hook}`)}`;
  const files = node(
    '--input-type=module',
    '-e',
    `const { createRequire, register } = await import('node:module');
    register(${JSON.stringify(hookUrl)});
    process.on('exit', () => console.log(Object.keys(createRequire(import.meta.url).cache).join('\\n')));
    ${script}`,
  );
  return [...new Set(files.match(/(?<=node_modules\/)[^/]+|(?<=packages\/)(?!require)[\w-]+/g))].sort();
}

test('the main entry exports what it promises, and no more', async () => {
  expect(Object.keys(await import('../../dist/src/index.js')).sort()).toEqual([
    ...['VfsError', 'connectSession', 'createProjectSession', 'diskSource', 'memorySource', 'mountSources'],
    ...['openProject', 'projectSession', 'subSource', 'tracedSource'],
  ]);
});

test('the facade has commands and queries only: no events, no watching, no writing', async () => {
  expect(Object.keys(await openSession(memorySource())).sort()).toEqual([
    ...[
      'checkDocuments',
      'checksum',
      'classify',
      'close',
      'closeDocument',
      'findFiles',
      'getChanges',
      'getProject',
      'getStatus',
      'getTree',
      'list',
    ],
    ...['listDocuments', 'matchPaths', 'measure', 'openDocument', 'readBytes', 'readDocument', 'refresh'],
    ...['reloadDocument', 'searchText', 'stat'],
  ]);
});

test('opening a project and a document loads no package but xstate', () => {
  const script = `const vfs = await (await import('prometeu-vfs')).openProject('examples/star-hopper');
    await vfs.getTree();
    await vfs.openDocument('src/hero/physics.pbs');`;
  expect(packagesLoadedBy(script)).toEqual(['xstate']);
});

test('a glob loads its own package, and no other', () => {
  const script = `await (await (await import('prometeu-vfs')).openProject('examples/star-hopper')).findFiles('*');`;
  expect(packagesLoadedBy(script)).toEqual(['fast-glob', 'xstate']);
});

test('--version loads the argument parser alone', () => {
  const script = `process.argv.push('main.js', '--version'); process.execArgv = []; await import('./dist/src/cli/main.js');`;
  expect(packagesLoadedBy(script)).toEqual(['commander']);
});

test('the example host keeps its documents across workspaces', () => {
  expect(node('examples/host-machine.mjs').trimEnd().split('\n')).toEqual([
    'editor: src/main.pbs',
    'assets: src/main.pbs, assets/hero/asset.json',
    'editor: src/main.pbs, assets/hero/asset.json',
    'launcher: SESSION_CLOSED',
  ]);
});
