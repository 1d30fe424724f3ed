import { parentOf } from '../../api/entries.ts';
import { hasCode, invalidArgument, pathError, type ErrorCode } from '../../api/errors.ts';
import { isRecord } from '../../api/parameters.ts';
import { lazy } from '../../async/lazy.ts';
import { joinPath, relativeTo, segmentsOf, toProjectPath } from '../../paths.ts';
import type { OwnSource, Passed } from '../call.ts';
import { assertSource, confine, isExhaustion, sourceError } from '../errors.ts';
import { memorySource } from '../memory.ts';
import type { ProjectSource, SourceStat } from '../port.ts';

type Mounts = ReadonlyMap<string, ProjectSource>;

const MADE_UP_FOLDER: SourceStat = { kind: 'directory', size: 0, modifiedAt: 0 };

function readMounts(sources: Readonly<Record<string, ProjectSource>>): Mounts {
  if (!isRecord(sources) || sources instanceof Map) {
    throw invalidArgument('mountSources: the mounts must be a plain object of sources, by folder');
  }
  const mounts = new Map<string, ProjectSource>();
  for (const [written, source] of Object.entries(sources)) {
    const path = toProjectPath(written);
    assertSource(source, `mountSources: the mount "${written}"`);
    if (mounts.has(path)) throw invalidArgument(`mountSources: two sources are mounted at "${path}"`);
    mounts.set(path, source);
  }
  return mounts;
}

/** Gives `undefined` in place of a failure with one of `codes`. */
const unless = <Value>(result: Promise<Value>, ...codes: ErrorCode[]): Promise<Value | undefined> =>
  result.catch((error: unknown) => {
    if (hasCode(sourceError(error, ''), ...codes)) return undefined;
    throw error;
  });

/**
 * One project whose folders come from different sources. Folders above a mount are made up where they are
 * missing. Links do not cross mounts. Opening the project fails if a mount would hide an existing entry.
 *
 * @example
 * mountSources({ '': diskSource('game'), assets: diskSource('shared-art') });
 */
export function mountSources(sources: Readonly<Record<string, ProjectSource>>): ProjectSource {
  const mounts = readMounts(sources);
  const base = mounts.get('') ?? memorySource();

  function locate(path: string): { mount: string; source: OwnSource; inner: string } {
    let mount = path;
    while (mount !== '' && !mounts.has(mount)) mount = parentOf(mount);
    return { mount, source: mounts.get(mount) ?? base, inner: relativeTo(mount, path) ?? '' };
  }

  /** The names in `folder` that lead to a mount. */
  const namesIn = (folder: string): Set<string> =>
    new Set([...mounts.keys()].flatMap((mount) => segmentsOf(relativeTo(folder, mount) ?? '').slice(0, 1)));

  const isAboveMount = (path: string): boolean => path !== '' && !mounts.has(path) && namesIn(path).size > 0;

  /** A file or a link can take the place of a folder above a mount at any time. It must not be followed. */
  async function isMadeUp(path: string, ...passed: Passed): Promise<boolean> {
    if (!isAboveMount(path)) return false;
    const { source, inner } = locate(path);
    const real = await unless(
      source.resolve(inner, ...passed),
      'NOT_FOUND',
      'NOT_A_DIRECTORY',
      'OUTSIDE_PROJECT',
    );
    return real !== inner || (await source.stat(inner, ...passed)).kind !== 'directory';
  }

  /** A folder that exists only because a mount lies below it contains nothing but the folders that lead to mounts. */
  async function refuseIfHidden(path: string, ...passed: Passed): Promise<void> {
    if (mounts.has(path) || isAboveMount(path)) return;
    if (await isMadeUp(parentOf(path), ...passed)) throw pathError('NOT_FOUND', path);
  }

  async function check(mount: string, mounted: ProjectSource): Promise<void> {
    const stat = await mounted.stat('').catch((error: unknown) => {
      if (isExhaustion(error)) throw error;
      throw invalidArgument(`Cannot mount at "${mount}": ${sourceError(error, mounted.root).message}`);
    });
    if (stat.kind !== 'directory')
      throw invalidArgument(`Cannot mount at "${mount}": "${mounted.root}" is not a folder`);
    const owner = locate(parentOf(mount));
    let inner = '';
    for (const name of segmentsOf(relativeTo(owner.mount, mount) ?? '')) {
      inner = joinPath(inner, name);
      const existing = await unless(owner.source.stat(inner), 'NOT_FOUND');
      if (!existing) return;
      const path = joinPath(owner.mount, inner);
      if (path === mount || existing.kind !== 'directory') {
        throw invalidArgument(`Cannot mount at "${mount}": it would hide the existing entry "${path}"`);
      }
    }
  }

  const checked = lazy(async () => {
    for (const [mount, source] of mounts) if (mount !== '') await check(mount, source);
  });

  async function resolve(path: string, ...passed: Passed): Promise<string> {
    await checked();
    let real = '';
    for (const name of segmentsOf(confine(path))) {
      real = joinPath(real, name);
      if (mounts.has(real) || isAboveMount(real)) continue;
      await refuseIfHidden(real, ...passed);
      const { mount, source, inner } = locate(real);
      real = joinPath(mount, await source.resolve(inner, ...passed));
      if (locate(real).mount !== mount) throw pathError('OUTSIDE_PROJECT', path);
    }
    return real;
  }

  return {
    root: base.root,
    locations: async () => (await base.locations?.()) ?? [],
    resolve,
    async stat(written, ...passed: Passed) {
      await checked();
      const path = confine(written);
      await refuseIfHidden(path, ...passed);
      const { source, inner } = locate(path);
      return (await isMadeUp(path, ...passed)) ? MADE_UP_FOLDER : source.stat(inner, ...passed);
    },
    async readDirectory(written, ...passed: Passed) {
      await checked();
      const path = confine(written);
      const { source, inner } = locate(path);
      const names = namesIn(path);
      const own = (await isMadeUp(path, ...passed)) ? [] : await source.readDirectory(inner, ...passed);
      const added = Array.from(names, (name) => ({ name, kind: 'directory' as const }));
      return [...own.filter(({ name }) => !names.has(name)), ...added];
    },
    async open(path, ...passed: Passed) {
      const real = await resolve(path, ...passed);
      if (isAboveMount(real)) {
        return { path: real, stat: MADE_UP_FOLDER, read: () => Promise.resolve(0), close: () => undefined };
      }
      const { mount, source, inner } = locate(real);
      const file = await source.open(inner, ...passed);
      const [read, close] = [file.read.bind(file), file.close.bind(file)];
      return { path: joinPath(mount, file.path), stat: file.stat, read, close };
    },
  };
}
