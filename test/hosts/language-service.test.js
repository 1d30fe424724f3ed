// TypeScript's own LanguageService, which sees the project through a consumer and nothing else.
import fs from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { addConsumer } from '../../src/index.ts';
import { scannedProject, writeFiles } from '../support/project.js';

/** The service's host is synchronous, so it answers from a mirror that `diagnose` first brings up to date. */
function languageServer(vfs) {
  const documents = new Map();
  const service = ts.createLanguageService({
    getCompilationSettings: () => ({ strict: true, noLib: true, types: [] }),
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => 'lib.d.ts',
    getScriptFileNames: () => [...documents.keys()],
    getScriptVersion: (name) => documents.get(name).checksum,
    getScriptSnapshot: (name) =>
      documents.has(name) && ts.ScriptSnapshot.fromString(documents.get(name).text),
    fileExists: (name) => documents.has(name),
    readFile: (name) => documents.get(name)?.text,
  });
  let since;
  return async function diagnose() {
    const { cursor, added, changed, removed } = await vfs.getChanges('**/*.ts', { since });
    const { results } = await vfs.readDocuments([...added, ...changed]);
    for (const path of removed) documents.delete(`/${path}`);
    for (const { document } of results) documents.set(`/${document.path}`, document);
    since = cursor;
    const errors = [...documents.keys()].flatMap((name) => service.getSemanticDiagnostics(name));
    return { read: results.length, errors: errors.map(({ file, code }) => `${file.fileName} TS${code}`) };
  };
}

test('it sees a new type error after an edit on disk, and the editor keeps its own copy', async () => {
  const SPEED = 'export const speed = 100;';
  const { root, vfs: editor } = await scannedProject({
    'src/main.ts': "import { speed } from './hero'; export const step: number = speed;",
    'src/hero.ts': SPEED,
  });
  const diagnose = languageServer(addConsumer(editor));
  await editor.openDocument('src/hero.ts');
  expect(await diagnose()).toEqual({ read: 2, errors: [] });

  // The edit keeps the size and the time.
  const { atime, mtime } = fs.statSync(`${root}/src/hero.ts`);
  writeFiles(root, { 'src/hero.ts': "export const speed = '1';" });
  fs.utimesSync(`${root}/src/hero.ts`, atime, mtime);
  expect(await diagnose()).toEqual({ read: 1, errors: ['/src/main.ts TS2322'] });
  expect((await editor.readDocument('src/hero.ts')).document.text).toBe(SPEED);

  fs.rmSync(`${root}/src/hero.ts`);
  expect(await diagnose()).toEqual({ read: 0, errors: ['/src/main.ts TS2307'] });

  writeFiles(root, { 'src/hero/index.ts': SPEED });
  await editor.refresh();
  expect(await diagnose()).toEqual({ read: 1, errors: [] });
});
