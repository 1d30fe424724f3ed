// Project paths, and the one way to make one from what a caller wrote. Text only: links are the source's job.
import nodePath, { type PlatformPath } from 'node:path';
import { fileURLToPath } from 'node:url';
import { VfsError, messageOf, pathError } from './api/errors.ts';

/** Relative to the root, with `/`, and without empty, `.` or `..` segments. The root is `''`. */
export type ProjectPath = string & { readonly __brand: 'ProjectPath' };

const MAX_PATH_BYTES = 4096;
const ODD_SEGMENT = /(?:^|\/)\.{0,2}(?:\/|$)/;
/** A lone surrogate that does not stand for a stray byte. */
const FOREIGN_SURROGATE = /[\ud800-\udc7f\udd00-\udfff]/u;
const STRAY_BYTES = /[\udc80-\udcff]/gu;

export const joinPath = (folder: string, name: string): string =>
  folder === '' || name === '' ? folder + name : `${folder}/${name}`;

export const segmentsOf = (path: string): string[] => (path === '' ? [] : path.split('/'));

/** `path` as seen from `folder`, or `undefined` if it is neither that folder nor below it. */
export function relativeTo(folder: string, path: string): string | undefined {
  if (folder === '') return path;
  if (path === folder) return '';
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : undefined;
}

/** Whether `written` can only be understood by knowing where the root is. */
export const needsRoot = (written: string, platform: PlatformPath = nodePath): boolean =>
  platform.isAbsolute(written) || /^file:\//i.test(written);

/** Applies `.`, `..` and doubled slashes. Gives `undefined` for a path that climbs out. */
export function collapse(path: string): string | undefined {
  if (!ODD_SEGMENT.test(path)) return path;
  const kept: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') {
      if (kept.pop() === undefined) return undefined;
    } else if (segment !== '' && segment !== '.') kept.push(segment);
  }
  return kept.join('/');
}

export const isTooLong = (path: string): boolean =>
  path.length * 3 > MAX_PATH_BYTES && Buffer.byteLength(path.replace(STRAY_BYTES, '?')) > MAX_PATH_BYTES;

export function checkPathLength(written: string): void {
  if (!isTooLong(written)) return;
  const message = `"${written.slice(0, 60)}…" is not a valid path: it is longer than ${MAX_PATH_BYTES} bytes`;
  throw new VfsError('INVALID_PATH', message, { path: written });
}

function checkCharacters(written: string, isWindows: boolean): void {
  checkPathLength(written);
  if (written.includes('\0')) throw pathError('INVALID_PATH', written, 'it contains a NUL');
  if (!isWindows && !written.isWellFormed() && FOREIGN_SURROGATE.test(written)) {
    throw pathError('INVALID_PATH', written, 'it contains half of a surrogate pair');
  }
}

function fromUrl(written: string, windows: boolean): string {
  try {
    return fileURLToPath(written, { windows });
  } catch (error) {
    throw pathError('INVALID_PATH', written, messageOf(error), error);
  }
}

/** Whether `written` is `name`, on a disk that is known to take each of `spellings` for it. */
function isSpellingOf(name: string, written: string, spellings: readonly string[]): boolean {
  const withoutCase = (text: string): string => text.toLowerCase().toUpperCase();
  const withoutForm = (text: string): string => text.normalize('NFD');
  const ignored = [withoutForm, withoutCase].filter((fold) =>
    spellings.some((other) => other !== name && fold(other) === fold(name)),
  );
  const keyOf = (text: string): string => ignored.reduce((key, fold) => fold(key), text);
  return keyOf(name) === keyOf(written);
}

/** The POSIX path `absolute`, with a root that it names in another spelling replaced by that one of `roots`. */
export function withKnownRoot(absolute: string, roots: readonly string[]): string {
  const written = absolute.split('/');
  const known = roots.map((root) => root.split('/'));
  const spellingsAt = (root: string[], depth: number): string[] =>
    known.flatMap((other) => {
      const name = other[depth] ?? '';
      return other.join('/') === root.with(depth, name).join('/') ? name : [];
    });
  const root = known.find((names) =>
    names.every(
      (name, depth) =>
        name === written[depth] || isSpellingOf(name, written[depth] ?? '', spellingsAt(names, depth)),
    ),
  );
  return root ? [...root, ...written.slice(root.length)].join('/') : absolute;
}

function insideAny(roots: readonly string[], absolute: string, platform: PlatformPath): string | undefined {
  // Windows' own comparison ignores case.
  const known = platform.sep === '/' ? withKnownRoot(platform.resolve(absolute), roots) : absolute;
  for (const root of roots) {
    const relative = platform.relative(platform.toNamespacedPath(root), platform.toNamespacedPath(known));
    const path = platform.isAbsolute(relative) ? undefined : collapse(relative.replaceAll(platform.sep, '/'));
    if (path !== undefined) return path;
  }
  return undefined;
}

function locate(written: string, roots: readonly string[], platform: PlatformPath): string | undefined {
  if (platform.isAbsolute(written)) return insideAny(roots, written, platform);
  if (needsRoot(written, platform)) {
    const path = insideAny(roots, fromUrl(written, platform.sep === '\\'), platform);
    // Java writes URLs as file:/x, which could also be a file in a folder named "file:".
    if (path !== undefined || /^file:\/\//i.test(written)) return path;
  }
  return collapse(platform.sep === '/' ? written : written.replaceAll(platform.sep, '/'));
}

/** Checks what a caller wrote. `roots` are the absolute paths under which the project is known. */
export function toProjectPath(
  written: string,
  roots: readonly string[] = [],
  platform: PlatformPath = nodePath,
): ProjectPath {
  const isWindows = platform.sep === '\\';
  checkCharacters(written, isWindows);
  const path = locate(written, roots, platform);
  if (path === undefined) throw pathError('OUTSIDE_PROJECT', written);
  // A URL can hide a NUL as %00.
  if (path !== written) checkCharacters(path, isWindows);
  if (isWindows && path.includes(':')) {
    if (/^file:\//i.test(path)) throw pathError('OUTSIDE_PROJECT', written);
    throw pathError('INVALID_PATH', written, 'a colon names a drive or a stream on Windows');
  }
  return path as ProjectPath;
}

/** `written` as a project path, if it is one or lies below one of `roots`. */
export function insideProject(written: string, roots: readonly string[]): string | undefined {
  try {
    return toProjectPath(written, roots);
  } catch {
    return undefined;
  }
}
