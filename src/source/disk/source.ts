// A folder on disk as a source. There are two ways to it: single calls, in root.ts, and the workers, in bulk.ts.
import nodePath from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalidArgument, messageOf, pathError } from '../../api/errors.ts';
import { isUrl } from '../../api/parameters.ts';
import { lazy } from '../../async/lazy.ts';
import type { OwnSource } from '../call.ts';
import type { ProjectSource } from '../port.ts';
import { withShortcuts } from '../shortcuts.ts';
import { Boundary } from './boundary.ts';
import { diskShortcuts, sieve, statAll } from './bulk.ts';
import { withSpellings } from './locations.ts';
import { Root } from './root.ts';
import { FOR_SESSION } from './thread-pool.ts';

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
  const source: OwnSource = {
    root: given,
    async locations() {
      const paths = new Set([given, (await root()).boundary.root]);
      return [...new Set((await Promise.all(Array.from(paths, withSpellings))).flat())];
    },
    resolve: async (path, _, call) => (await root()).resolve(path, call ?? FOR_SESSION),
    stat: async (path, _, call) => (await root()).stat(path, call ?? FOR_SESSION),
    readDirectory: async (path, _, call) => (await root()).readDirectory(path, call ?? FOR_SESSION),
    async open(path, _, call) {
      const found = await root();
      if (!call?.isBulk) return found.open(path, call ?? FOR_SESSION);
      const topFolder = found.boundary.absolute(path.slice(0, path.indexOf('/') + 1));
      return found.open(path, { party: call.party, topFolder });
    },
    statAll: async (paths, signal, call) => statAll(await root(), paths, call ?? { ...FOR_SESSION, signal }),
    sieve: async (paths, needle, signal) =>
      sieve((await root()).boundary.root, paths, { needle }, { ...FOR_SESSION, signal }),
  };
  return withShortcuts(source, (options) => {
    const folder = lazy(async () => (await root()).boundary.absolute(await options.folder()));
    return {
      ...diskShortcuts(folder, options),
      keepsTimes: async (path, stat) =>
        (await root()).keepsTimes(new Boundary(await folder()).absolute(path), stat),
    };
  });
}
