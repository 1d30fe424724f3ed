// TypeScript's language service on a mirror. It sees the project through a facade, local or remote, and nothing else.
//
//   const server = await startLanguageServer(addConsumer(vfs));
//   server.buffers.set(file, 'unsaved text');
//   await server.update();
//   server.service.getSemanticDiagnostics(file);
import path from 'node:path';
import { openProject } from 'prometeu-vfs';
import { createMirror } from 'prometeu-vfs/mirror';
import ts from 'typescript';

// Patterns match real paths, so these also select what pnpm's links lead to.
const SOURCES = ['**/*.{ts,tsx,mts,cts}', '**/package.json', '**/tsconfig*.json'];

/** The standard library is outside the project, so it gets a session of its own. The mirror outlives it. */
async function mirrorLibrary() {
  const vfs = await openProject(path.dirname(ts.getDefaultLibFilePath({})));
  try {
    return await createMirror(vfs, 'lib*.d.ts');
  } finally {
    await vfs.close();
  }
}

export async function startLanguageServer(vfs) {
  const [{ root, ignoresCase }, mirror, library] = await Promise.all([
    vfs.getProject(),
    createMirror(vfs, SOURCES, { includeIgnored: true }),
    mirrorLibrary(),
  ]);
  // TypeScript writes paths with `/` on every system.
  const absolute = (file) => path.join(root, file).replaceAll(path.sep, '/');
  /** Unsaved text, by the name that the service has for the file. */
  const buffers = new Map();

  const readFile = (file) => buffers.get(file) ?? (mirror.document(file) ?? library.document(file))?.text;
  const fileExists = (file) => readFile(file) !== undefined;
  const realpath = (file) => (mirror.entry(file) ? absolute(mirror.entry(file).path) : file);

  function namesIn(folder) {
    const entries = mirror.list(folder) ?? [];
    const named = (kind) =>
      entries.filter((entry) => (entry.link?.targetKind ?? entry.kind) === kind).map(({ name }) => name);
    return { files: named('file'), directories: named('directory') };
  }

  function readConfig() {
    const file = absolute('tsconfig.json');
    const { config: json, error } = ts.readConfigFile(file, readFile);
    // TypeScript exports `matchFiles`, which applies `include` and `exclude`, but does not declare it.
    const readDirectory = (folder, extensions, exclude, include, depth) =>
      ts.matchFiles(folder, extensions, exclude, include, !ignoresCase, root, depth, namesIn, realpath);
    const host = { useCaseSensitiveFileNames: !ignoresCase, readDirectory, readFile, fileExists };
    const parsed = ts.parseJsonConfigFileContent(json, host, path.dirname(file), undefined, file);
    if (error) parsed.errors.push(error);
    return parsed;
  }

  let config = readConfig();
  const service = ts.createLanguageService({
    getCompilationSettings: () => config.options,
    getScriptFileNames: () => config.fileNames,
    getCurrentDirectory: () => absolute(''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    useCaseSensitiveFileNames: () => !ignoresCase,
    // Any string that changes with the text is a version.
    getScriptVersion: readFile,
    getScriptSnapshot: (file) =>
      fileExists(file) ? ts.ScriptSnapshot.fromString(readFile(file)) : undefined,
    directoryExists: (folder) => mirror.entry(folder)?.kind === 'directory',
    getDirectories: (folder) => namesIn(folder).directories,
    readFile,
    fileExists,
    realpath,
  });

  /** Call it after a save, or with the paths that a watcher named. */
  async function update(paths) {
    const changes = await mirror.update(paths);
    const { added, changed, removed, tree } = changes;
    const moved = [added, removed, tree.added, tree.changed, tree.removed].some((list) => list.length > 0);
    if (moved || changed.some((file) => file.endsWith('.json'))) {
      config = readConfig();
      // The service notices edits by their versions, but not that an import now leads elsewhere.
      service.cleanupSemanticCache();
    }
    return changes;
  }

  return { service, buffers, mirror, update, configErrors: () => config.errors };
}
