// examples/language-service.mjs, against the compiler reading the disk itself.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { startLanguageServer } from '../../examples/language-service.mjs';
import { addConsumer } from '../../src/index.ts';
import { connectChild, connectSocket, socketPath } from '../rpc/child.js';
import { makeFolder, scannedProject, writeFiles } from '../support/project.js';

const SPEED = 'export const speed = 100;';
const GAME = {
  '.gitignore': 'node_modules',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, lib: ['es5'], types: [], skipLibCheck: true, module: 'preserve' },
    include: ['src'],
  }),
  'src/main.ts': "import { speed } from './hero'; export const step: number = Math.abs(speed);",
  'src/hero.ts': SPEED,
};

const STORE = 'node_modules/.pnpm';
const pnpmPackage = (name, version, types) => ({
  [`${STORE}/${name}@${version}/node_modules/${name}/package.json`]: JSON.stringify({
    name,
    version,
    types: 'api.d.ts',
  }),
  [`${STORE}/${name}@${version}/node_modules/${name}/api.d.ts`]: types,
});
const physics = (version) => ({
  'node_modules/physics': { link: `.pnpm/physics@${version}/node_modules/physics` },
});

/** `units` can be found only from the real path of `physics`. */
const PACKAGES = {
  ...pnpmPackage('units', '1.0.0', 'export type Metres = number;'),
  ...pnpmPackage('physics', '1.0.0', "export const gravity: import('units').Metres;"),
  ...pnpmPackage('physics', '2.0.0', 'export const gravity: string;'),
  [`${STORE}/physics@1.0.0/node_modules/units`]: { link: '../../units@1.0.0/node_modules/units' },
  ...physics('1.0.0'),
  'src/fall.ts': "import { gravity } from 'physics'; export const label: string = gravity;",
};

const findings = (program) => ({
  files: program.getSourceFiles().map(({ fileName }) => fileName),
  diagnostics: ts.getPreEmitDiagnostics(program).map(({ file, start, code, messageText }) => ({
    file: file?.fileName,
    start,
    code,
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  })),
});

const inShort = ({ diagnostics }) => diagnostics.map(({ file, code }) => `${path.basename(file)} TS${code}`);
const errorsOf = ({ service }) => inShort(findings(service.getProgram()));

/** Insists that the compiler finds the same files and diagnostics on the disk. */
function checkedErrors({ service }, root) {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(`${root}/tsconfig.json`, {}, ts.sys);
  const ours = findings(service.getProgram());
  expect(ours).toEqual(findings(ts.createProgram(fileNames, options)));
  return inShort(ours);
}

test('it agrees with the compiler after an edit, a rename and a repointed link', async () => {
  const { root, vfs: editor } = await scannedProject({ ...GAME, ...PACKAGES });
  const server = await startLanguageServer(addConsumer(editor));
  await editor.openDocument('src/hero.ts');
  expect(checkedErrors(server, root)).toEqual(['fall.ts TS2322']);

  // The edit keeps the size and the time.
  const { atime, mtime } = fs.statSync(`${root}/src/hero.ts`);
  writeFiles(root, { 'src/hero.ts': "export const speed = '1';" });
  fs.utimesSync(`${root}/src/hero.ts`, atime, mtime);
  expect(await server.update()).toMatchObject({ added: [], changed: ['src/hero.ts'], removed: [] });
  expect(checkedErrors(server, root)).toEqual(['fall.ts TS2322', 'main.ts TS2345']);
  expect((await editor.readDocument('src/hero.ts')).document.text).toBe(SPEED);

  fs.renameSync(`${root}/src/hero.ts`, `${root}/src/player.ts`);
  await server.update([`${root}/src/hero.ts`, `${root}/src/player.ts`]);
  expect(checkedErrors(server, root)).toEqual(['fall.ts TS2322', 'main.ts TS2307']);

  writeFiles(root, { 'src/hero/index.ts': SPEED });
  await editor.refresh();
  expect(await server.update()).toMatchObject({ added: ['src/hero/index.ts'], changed: [] });
  expect(checkedErrors(server, root)).toEqual(['fall.ts TS2322']);

  // No document changes here: only where the import leads.
  fs.unlinkSync(`${root}/node_modules/physics`);
  writeFiles(root, physics('2.0.0'));
  expect(await server.update()).toMatchObject({ added: [], changed: [], removed: [] });
  expect(checkedErrors(server, root)).toEqual([]);
});

test('an unsaved buffer stands in for its file until it is dropped', async () => {
  const { vfs } = await scannedProject(GAME);
  const server = await startLanguageServer(vfs);
  const hero = server.service
    .getProgram()
    .getRootFileNames()
    .find((name) => name.endsWith('/hero.ts'));

  server.buffers.set(hero, "export const speed = 'fast';");
  await server.update();
  expect(errorsOf(server)).toEqual(['main.ts TS2345']);
  server.buffers.delete(hero);
  expect(errorsOf(server)).toEqual([]);
});

test('it follows the configuration, and reports a broken one', async () => {
  const { root, vfs } = await scannedProject({ ...GAME, 'src/any.ts': 'export const same = (x) => x;' });
  const server = await startLanguageServer(vfs);
  expect([errorsOf(server), server.configErrors()]).toEqual([['any.ts TS7006'], []]);

  writeFiles(root, { 'tsconfig.json': GAME['tsconfig.json'].replace('"strict":true', '"strict":false') });
  await server.update();
  expect(errorsOf(server)).toEqual([]);

  writeFiles(root, { 'tsconfig.json': '{' });
  await server.update();
  expect(server.configErrors().map(({ code }) => code)).toEqual([1005]);
});

test('over a socket it takes only what changed, and leaves the owner its document', async () => {
  const [root, address] = [makeFolder(GAME), socketPath()];
  const { vfs: owner } = await connectChild(root, '--socket', address);
  await owner.openDocument('src/hero.ts');
  const { vfs } = await connectSocket(address);

  const server = await startLanguageServer(vfs);
  expect(await server.update()).toMatchObject({ added: [], changed: [], removed: [] });
  expect(errorsOf(server)).toEqual([]);

  writeFiles(root, { 'src/hero.ts': new Uint8Array(64) });
  expect(await server.update()).toMatchObject({ added: [], changed: [], removed: ['src/hero.ts'] });
  expect(server.mirror.skipped).toEqual([
    { path: 'src/hero.ts', message: expect.stringContaining('binary') },
  ]);
  expect(server.service.getSemanticDiagnostics(`${root}/src/main.ts`)).toMatchObject([{ code: 2307 }]);
  expect(await owner.checkDocuments()).toEqual([{ path: 'src/hero.ts', state: 'changed' }]);
});
