import nodePath from 'node:path';
import { parentOf } from '../../api/entries.ts';
import { pathError } from '../../api/errors.ts';
import { readParameter, anyText } from '../../api/parameters.ts';
import { lazy } from '../../async/lazy.ts';
import { joinPath, relativeTo, toProjectPath } from '../../paths.ts';
import type { OwnSource, Passed } from '../call.ts';
import { assertSource, confine } from '../errors.ts';
import type { ProjectSource } from '../port.ts';
import { shortcutsOf, withShortcuts } from '../shortcuts.ts';

/**
 * One folder of `source` as a whole project. A link to the rest of `source` leads outside.
 *
 * @example
 * const vfs = await openProject(subSource(diskSource('monorepo'), 'games/star-hopper'));
 */
export function subSource(wrapped: ProjectSource, folder: string): ProjectSource {
  assertSource(wrapped, 'subSource: the source');
  const source: OwnSource = wrapped;
  const given = toProjectPath(readParameter('subSource', 'folder', anyText, folder));
  const base = lazy(() => source.resolve(given));
  const outer = async (path: string): Promise<string> => joinPath(await base(), confine(path));

  async function admit(real: string, path: string): Promise<string> {
    const inner = relativeTo(await base(), real);
    if (inner === undefined) throw pathError('OUTSIDE_PROJECT', path);
    return inner;
  }

  async function resolve(path: string, ...passed: Passed): Promise<string> {
    const real = await source.resolve(await outer(path), ...passed).catch(async (error: unknown) => {
      // The error must not reveal whether something exists behind a link that leads outside.
      if (parentOf(path) !== '') await resolve(parentOf(path), ...passed);
      throw error;
    });
    return admit(real, path);
  }

  const sub: OwnSource = {
    root: joinPath(source.root, given),
    async locations() {
      const folders = [given, await base()];
      const roots = (await source.locations?.()) ?? [];
      return [...new Set(roots.flatMap((root) => folders.map((path) => nodePath.join(root, path))))];
    },
    resolve,
    stat: async (path, ...passed) => source.stat(await outer(path), ...passed),
    readDirectory: async (path, ...passed) => source.readDirectory(await outer(path), ...passed),
    async open(path, ...passed) {
      const file = await source.open(await outer(await resolve(path, ...passed)), ...passed);
      try {
        const real = await admit(file.path, path);
        return { path: real, stat: file.stat, read: file.read.bind(file), close: file.close.bind(file) };
      } catch (error) {
        await file.close();
        throw error;
      }
    },
    async sieve(paths, needle, signal) {
      const folder = await base();
      const kept = await source.sieve?.(
        paths.map((path) => joinPath(folder, path)),
        needle,
        signal,
      );
      return kept?.flatMap((path) => relativeTo(folder, path) ?? []) ?? paths;
    },
  };
  const start = shortcutsOf(source);
  return withShortcuts(
    sub,
    start && ((options) => start({ ...options, folder: async () => outer(await options.folder()) })),
  );
}
