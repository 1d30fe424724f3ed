// What users get from the built package.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { openSession } from '../support/project.js';
import { memorySource } from '../../src/index.ts';
import { MANIFEST } from './installed.js';
import { SAMPLED_METHODS } from '../support/sample-calls.js';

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
    ...['VfsError', 'addConsumer', 'connectSession', 'createProjectSession', 'diskSource', 'memorySource'],
    ...['mountSources', 'openProject', 'projectSession', 'subSource', 'tracedSource'],
  ]);
});

test('the entry of the mirror exports one function', async () => {
  expect(Object.keys(await import('../../dist/src/mirror/index.js'))).toEqual(['createMirror']);
});

test('the facade has commands and queries only: no events, no watching, no writing', async () => {
  expect(Object.keys(await openSession(memorySource())).sort()).toEqual(SAMPLED_METHODS.toSorted());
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

test('the entry points share one class of errors', () => {
  const script = `const [main, rpc, testing] = await Promise.all(['', '/rpc', '/testing'].map((name) => import('prometeu-vfs' + name)));
    const error = await main.openProject(testing.faultySource(main.memorySource())).then((vfs) => vfs.stat('gone')).catch((error) => error);
    console.log(main.VfsError === rpc.VfsError, error instanceof rpc.VfsError);`;
  expect(node('--input-type=module', '-e', script)).toBe('true true\n');
});

test.each(Object.keys(MANIFEST.exports).filter((name) => /^\.\/(rpc|actors|mirror)$/.test(name)))(
  '%s can be bundled for a browser',
  async (name) => {
    const { metafile } = await build({
      entryPoints: [MANIFEST.exports[name].default],
      bundle: true,
      external: ['xstate', 'vscode-jsonrpc'],
      // Otherwise a chunk that is imported for no name would be dropped unseen.
      ignoreAnnotations: true,
      write: false,
      metafile: true,
    });
    expect(Object.keys(metafile.inputs)).toContain(path.posix.normalize(MANIFEST.exports[name].default));
  },
);

test('a stack trace leads to the source', () => {
  const script = `try { (await import('prometeu-vfs')).diskSource(''); } catch ({ stack }) { console.log(stack); }`;
  expect(node('--enable-source-maps', '--input-type=module', '-e', script)).toMatch(
    /source.disk.source\.ts:\d+/,
  );
});

test('the package has the licences of the code and data that it copies', () => {
  const notices = fs.readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');
  expect(notices).toMatch(/Linguist.*\s+Copyright \(c\) \d+ GitHub, Inc\.\s+Permission is hereby granted/);
  const names = notices.match(/^\S+(?= \d+\.\d+\.\d+$)/gm);
  expect(names).toEqual(
    expect.arrayContaining([
      'fast-glob',
      'picomatch',
      'iconv-lite',
      'jschardet',
      '@eslint-community/regexpp',
    ]),
  );
});

test('the example host keeps its documents across workspaces', () => {
  expect(node('examples/host-machine.mjs').trimEnd().split('\n')).toEqual([
    'editor: src/main.pbs',
    'assets: src/main.pbs, assets/hero/asset.json',
    'editor: src/main.pbs, assets/hero/asset.json',
    'launcher: SESSION_CLOSED',
  ]);
});
