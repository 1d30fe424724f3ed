// A folder on disk as a source. There are two ways to it: single calls, in root.ts, and the workers, in bulk.ts.
import nodePath from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalidArgument, messageOf, pathError } from '../../api/errors.ts';
import { isUrl } from '../../api/parameters.ts';
import { lazy } from '../../async/lazy.ts';
import { bulkSignals } from '../hung-folders.ts';
import type { ProjectSource } from '../port.ts';
import { withShortcuts } from '../shortcuts.ts';
import { openInBulk } from './bulk-opens.ts';
import { diskShortcuts, sieve, statAll } from './bulk.ts';
import { withSpellings } from './locations.ts';
import { Root } from './root.ts';

function absoluteFolder(folder: unknown): string {
  if (!isUrl(folder) && (typeof folder !== 'string' || folder === '')) {
    throw invalidArgument('The project root must be a path, a file: URL or a ProjectSource');
  }
  let path: string;
  try {
    path = typeof folder === 'string' && !/^file:\//i.test(folder) ? folder : fileURLToPath(folder);
  } catch (error) {
    throw pathError('INVALID_PATH', String(folder), messageOf(error), error);
  }
  if (path.includes('\0')) throw pathError('INVALID_PATH', path, 'it contains a NUL');
  return nodePath.resolve(path);
}

/**
 * The folder `folder` on disk. Nothing is read until a session opens it.
 *
 * @example
 * const vfs = await openProject(tracedSource(diskSource('games/star-hopper'), console.log));
 */
export function diskSource(folder: string | URL): ProjectSource {
  const given = absoluteFolder(folder);
  const root = lazy(() => Root.find(given));
  const source: ProjectSource = {
    root: given,
    async locations() {
      const paths = new Set([given, (await root()).boundary.root]);
      return [...new Set((await Promise.all(Array.from(paths, withSpellings))).flat())];
    },
    resolve: async (path) => (await root()).resolve(path),
    stat: async (path) => (await root()).stat(path),
    readDirectory: async (path) => (await root()).readDirectory(path),
    open: async (path, signal) =>
      signal && bulkSignals.has(signal) ? openInBulk(await root(), path, signal) : (await root()).open(path),
    statAll: async (paths, signal) => statAll(await root(), paths, signal),
    sieve: async (paths, needle, signal) => sieve((await root()).boundary.root, paths, { needle }, signal),
  };
  return withShortcuts(source, (options) => {
    const folder = lazy(async () => (await root()).boundary.absolute(await options.folder()));
    return diskShortcuts(folder, options);
  });
}
