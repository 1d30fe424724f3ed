// A spelling of a path is its letter case and Unicode form. Many disks accept several spellings of one name, some only
// in certain folders. This finds the spelling that the folder's listing has, by asking the source and not by platform.
import { hasCode } from '../api/errors.ts';
import { joinPath, segmentsOf } from '../paths.ts';
import type { Call } from './call.ts';
import { isDeadEnd } from './errors.ts';
import type { SourceStat } from './port.ts';
import type { Reader } from './reader.ts';

/**
 * A key that is equal for all spellings of a name. Equal keys do not prove that a given disk treats two names as one.
 */
export const foldSpelling = (path: string): string => path.normalize('NFD').toLowerCase().toUpperCase();

/** Other spellings of `name` to probe with. If a disk accepts none of them, it takes this name only as written. */
export function otherSpellings(name: string): string[] {
  const swapCase = (letter: string): string => {
    const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
    return other.length === letter.length ? other : letter;
  };
  // Every disk that ignores case does so for ASCII.
  const inOtherCase = name.replace(/[a-z]/i.test(name) ? /[a-z]/gi : /\p{L}/gu, swapCase);
  const spellings = new Set([inOtherCase, name.normalize('NFC'), name.normalize('NFD')]);
  return [...spellings].filter((spelling) => spelling !== name);
}

function undefinedIfUnreachable(error: unknown): undefined {
  if (isDeadEnd(error) || hasCode(error, 'OUTSIDE_PROJECT')) return undefined;
  throw error;
}

/** `folder` has every link resolved. */
async function spellName(reader: Reader, folder: string, name: string, call: Call): Promise<string> {
  const others = otherSpellings(name);
  const statOf = (spelling: string): Promise<SourceStat | undefined> =>
    reader.stat(joinPath(folder, spelling), call).catch(undefinedIfUnreachable);
  // If no other spelling exists, the name is right as written, and the folder need not be listed.
  if (!(await Promise.all(others.map(statOf))).some(Boolean)) return name;

  const names = (await reader.readDirectory(folder, call)).map((entry) => entry.name);
  const written = names.includes(name) ? undefined : await statOf(name);
  if (!written) return name;
  const folded = foldSpelling(name);
  const alike = names.filter((listed) => foldSpelling(listed) === folded);
  // Only the source can expand a short name of Windows, such as LEVELS~1.
  if (alike.length === 0) {
    const real = written.kind === 'symlink' ? '' : await reader.resolve(joinPath(folder, name), call);
    return names.find((listed) => joinPath(folder, listed) === real) ?? name;
  }
  const stats = alike.length > 1 ? await Promise.all(alike.map(statOf)) : [];
  return alike.find((_, index) => stats[index]?.id === written.id) ?? alike[0] ?? name;
}

/**
 * `path` as the source's listings spell it, with its links left in place. What does not exist stays as written. The
 * first `known` names are taken as they are.
 */
export async function spell(reader: Reader, path: string, call: Call, known = 0): Promise<string> {
  const names = segmentsOf(path);
  let resolved = { depth: 0, path: '' };
  /** Resolving takes a step for each name of a path, so one stat is much cheaper for the next folder down. */
  async function folderAt(depth: number): Promise<string> {
    const below = joinPath(resolved.path, names.slice(resolved.depth, depth).join('/'));
    const isReal =
      depth === resolved.depth ||
      (depth === resolved.depth + 1 && (await reader.stat(below, call)).kind === 'directory');
    resolved = { depth, path: isReal ? below : await reader.resolve(below, call) };
    return resolved.path;
  }

  for (const [depth, name] of names.entries()) {
    if (depth < known || otherSpellings(name).length === 0) continue;
    const spelled = await folderAt(depth)
      .then((folder) => spellName(reader, folder, name, call))
      .catch(undefinedIfUnreachable);
    if (spelled === undefined) break;
    names[depth] = spelled;
  }
  return names.join('/');
}

/** Whether the source takes two spellings for one entry. It is asked only if they are alike and not equal. */
export async function isSameEntry(reader: Reader, a: string, b: string, call: Call): Promise<boolean> {
  if (a === b) return true;
  if (foldSpelling(a) !== foldSpelling(b)) return false;
  return (await spell(reader, a, call)) === (await spell(reader, b, call));
}
