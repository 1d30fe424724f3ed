// Project paths, and the one way to make one from what a caller wrote. Text only: links are the source's job.
// It needs nothing from Node, as a mirror in a browser reads the paths of its server's platform.
import { newTextEncoder } from './scheduling/web-classes.ts';
import { VfsError, messageOf, pathError } from './api/errors.ts';

/** Relative to the root, with `/`, and without empty, `.` or `..` segments. The root is `''`. */
export type ProjectPath = string & { readonly __brand: 'ProjectPath' };

/** Whose rules a path follows. `posix` and `win32` of `node:path` fit. */
export interface Platform {
  readonly sep: '/' | '\\';
}

export const HOST: Platform = {
  sep: (globalThis as { process?: { platform?: string } }).process?.platform === 'win32' ? '\\' : '/',
};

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

export const isAbsolute = (written: string, { sep }: Platform): boolean =>
  sep === '/' ? written.startsWith('/') : /^(?:[a-z]:)?[\\/]/i.test(written);

/** Whether `written` can only be understood by knowing where the root is. */
export const needsRoot = (written: string, platform = HOST): boolean =>
  isAbsolute(written, platform) || /^file:\//i.test(written);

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
  path.length * 3 > MAX_PATH_BYTES &&
  (path.length > MAX_PATH_BYTES ||
    newTextEncoder().encode(path.replace(STRAY_BYTES, '?')).length > MAX_PATH_BYTES);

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
    const { hostname, pathname } = new URL(written);
    if ((windows ? /%2f|%5c/i : /%2f/i).test(pathname)) throw new Error('a name has an encoded separator');
    const path = decodeURIComponent(pathname);
    if (hostname !== '' && !windows) throw new Error('its host must be "localhost" or empty');
    if (hostname !== '') return `//${hostname}${path}`;
    if (windows && !/^\/[a-z]:/i.test(path)) throw new Error('it names no drive or server');
    return windows ? path.slice(1) : path;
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

/** The names in an absolute path, after `.` and `..`. Nothing is above the top. */
function namesFromTop(absolute: string): string[] {
  const names: string[] = [];
  for (const name of absolute.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names;
}

/** A server's name as a URL has it, which is in Punycode. */
const asInUrl = (server: string): string =>
  /[^ -~]/.test(server) && URL.canParse(`file://${server}`) ? new URL(`file://${server}`).hostname : server;

/** An absolute path of Windows as its drive or share, which is `''` if it names none, and the names below that. */
function splitOnWindows(absolute: string): { device: string; names: string[] } {
  const path = absolute
    .replaceAll('\\', '/')
    .replace(/^\/\/\?\/UNC\//i, '//')
    .replace(/^\/\/\?\/(?=[a-z]:)/i, '');
  const [start = '', server, share = ''] = /^[a-z]:|^\/\/([^/]+)\/+([^/]+)/i.exec(path) ?? [];
  const device = server === undefined ? start : `//${asInUrl(server)}/${share}`;
  return { device: device.toLowerCase(), names: namesFromTop(path.slice(start.length)) };
}

function insideOnWindows(root: string, absolute: string): string | undefined {
  const [top, { device, names }] = [splitOnWindows(root), splitOnWindows(absolute)];
  const isInside =
    (device === '' ? !top.device.startsWith('/') : device === top.device) &&
    top.names.every((name, depth) => name.toLowerCase() === names[depth]?.toLowerCase());
  return isInside ? names.slice(top.names.length).join('/') : undefined;
}

function insideAny(roots: readonly string[], absolute: string, { sep }: Platform): string | undefined {
  const known = sep === '/' ? withKnownRoot(`/${namesFromTop(absolute).join('/')}`, roots) : absolute;
  for (const root of roots) {
    const path =
      sep === '/' ? relativeTo(namesFromTop(root).join('/'), known.slice(1)) : insideOnWindows(root, known);
    if (path !== undefined) return path;
  }
  return undefined;
}

function locate(written: string, roots: readonly string[], platform: Platform): string | undefined {
  if (isAbsolute(written, platform)) return insideAny(roots, written, platform);
  if (needsRoot(written, platform)) {
    const path = insideAny(roots, fromUrl(written, platform.sep === '\\'), platform);
    // Java writes URLs as file:/x, which could also be a file in a folder named "file:".
    if (path !== undefined || /^file:\/\//i.test(written)) return path;
  }
  return collapse(platform.sep === '/' ? written : written.replaceAll(platform.sep, '/'));
}

/** As `toProjectPath`, but gives `undefined` for a path outside the project. */
export function findProjectPath(
  written: string,
  roots: readonly string[],
  platform: Platform,
): ProjectPath | undefined {
  const isWindows = platform.sep === '\\';
  checkCharacters(written, isWindows);
  const path = locate(written, roots, platform);
  if (path === undefined) return undefined;
  // A URL can hide a NUL as %00.
  if (path !== written) checkCharacters(path, isWindows);
  if (isWindows && path.includes(':')) {
    if (/^file:\//i.test(path)) return undefined;
    throw pathError('INVALID_PATH', written, 'a colon names a drive or a stream on Windows');
  }
  return path as ProjectPath;
}

/** Checks what a caller wrote. `roots` are the absolute paths under which the project is known. */
export function toProjectPath(written: string, roots: readonly string[] = [], platform = HOST): ProjectPath {
  const path = findProjectPath(written, roots, platform);
  if (path === undefined) throw pathError('OUTSIDE_PROJECT', written);
  return path;
}

/** `written` as a project path, if it is one or lies below one of `roots`. */
export function insideProject(written: string, roots: readonly string[]): string | undefined {
  try {
    return toProjectPath(written, roots);
  } catch {
    return undefined;
  }
}
