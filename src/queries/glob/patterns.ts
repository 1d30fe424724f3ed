// Checks a caller's globs, and rewrites them for the made-up file system in snapshot-fs.ts.
import nodePath from 'node:path';
import { VfsError, invalidArgument, messageOf, pathError } from '../../api/errors.ts';
import { loadFastGlob } from '../../packages/index.ts';
import type { Pace } from '../../async/pace.ts';
import { collapse, relativeTo, withKnownRoot } from '../../paths.ts';
import { checkLength } from '../context.ts';
import { disguiseClasses } from './classes.ts';
import { disguiseBraces, disguisePattern } from './disguise.ts';

const MAX_EXPANSIONS = 1000;
const MAX_EXPANSIONS_IN_ALL = 10_000;
/** Each is a string of its own, in several forms. */
const MAX_EXPANDED_LENGTH = 2 ** 21;

/** A last name without wildcards or groups. */
const ENDS_IN_PLAIN_NAME = /(?:^|\/)(?:\\[^/]|[^\\/*?[|])+$/;

/**
 * How patterns are read. A `'glob'` means what it does in fast-glob. In an `'include'`, a folder's name also stands for
 * what is in the folder. A `'filter'` is an include as people type it, where a name without a slash may be anywhere.
 */
export type Dialect = 'glob' | 'include' | 'filter';

/** Globs from the root, with their braces expanded and `..` applied. */
export interface Patterns {
  readonly positive: readonly string[];
  /** Without their `!`. */
  readonly negative: readonly string[];
}

/** Reads the ends as fast-glob does: as numbers in any notation, else as single characters. */
function sizeOfRange(body: string): number | undefined {
  const [from = '', to, step] = body.split('..');
  if (to === undefined) return undefined;
  const ends = [Number(from), Number(to)];
  // Counting up from a number that adding 1 does not change would never end.
  if (ends.some((end) => Math.abs(end) > Number.MAX_SAFE_INTEGER)) return Infinity;
  const isNumeric = ends.every(Number.isInteger);
  if (!isNumeric && [from, to].some((end) => end.length !== 1 && !Number.isInteger(Number(end))))
    return undefined;
  const distance = isNumeric ? Number(to) - Number(from) : to.charCodeAt(0) - from.charCodeAt(0);
  return Math.floor(Math.abs(distance || 0) / Math.max(1, Math.abs(Number(step)) || 1)) + 1;
}

/** Counts without expanding: thirty pairs of braces would fill the heap. */
function countExpansions(pattern: string): number {
  let group = { start: 0, finished: 0, current: 1 };
  const outer: (typeof group)[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    const parent = outer.at(-1);
    if (character === '\\') at++;
    else if (character === '{') {
      outer.push(group);
      group = { start: at + 1, finished: 0, current: 1 };
    } else if (character === ',') {
      if (parent) group = { ...group, finished: group.finished + group.current, current: 1 };
    } else if (character === '}' && parent) {
      parent.current *= sizeOfRange(pattern.slice(group.start, at)) ?? group.finished + group.current;
      group = parent;
      outer.pop();
    }
  }
  return [...outer, group].reduce((count, { finished, current }) => count * (finished + current), 1);
}

export function checkCount(patterns: number): void {
  if (patterns <= MAX_EXPANSIONS_IN_ALL) return;
  throw new VfsError('LIMIT_EXCEEDED', `There are more than ${MAX_EXPANSIONS_IN_ALL} patterns in one call`);
}

async function checkLimits(patterns: readonly string[], pace: Pace): Promise<void> {
  let total = 0;
  for (const pattern of patterns) {
    checkLength('pattern', pattern);
    if (pattern.includes('\0')) throw pathError('INVALID_PATH', pattern, 'it contains a NUL');
    const count = countExpansions(pattern);
    if (!(count <= MAX_EXPANSIONS)) {
      throw new VfsError(
        'LIMIT_EXCEEDED',
        `The braces in "${pattern}" expand to more than ${MAX_EXPANSIONS} patterns, or count past 2^53`,
      );
    }
    checkCount((total += count));
    if (pace.due) await pace.rest();
  }
}

function withoutRoot(glob: string, roots: readonly string[]): string | undefined {
  if (!/^(\/|[a-z]:\/)/i.test(glob) || !nodePath.isAbsolute(glob)) return glob;
  const spellings = roots.flatMap((root) => [
    root.replaceAll(nodePath.sep, '/'),
    loadFastGlob().convertPathToPattern(root),
  ]);
  const inside = (root: string): string | undefined => {
    if (nodePath.sep === '/') return relativeTo(root, withKnownRoot(glob, spellings));
    const written = glob.slice(0, root.length);
    return written.toLowerCase() === root.toLowerCase() ? relativeTo(written, glob) : undefined;
  };
  return spellings.map(inside).find((path) => path !== undefined);
}

function expandBraces(glob: string): string[] {
  const fastGlob = loadFastGlob();
  try {
    const tasks = fastGlob.generateTasks(`./${disguisePattern(glob)}`);
    return tasks.flatMap(({ positive }) => positive).map((expanded) => expanded.slice('./'.length));
  } catch (error) {
    throw invalidArgument(`"${glob}" is not a valid pattern: ${messageOf(error)}`);
  }
}

const isNegative = (pattern: string): boolean => pattern.startsWith('!') && !pattern.startsWith('!(');

/** fast-glob keys an object by each pattern's base folder, and trips over one such as `constructor`. */
export const withSafeStart = (glob: string): string =>
  isNegative(glob) || (glob.split('/', 1)[0] ?? '') in {} ? `./${glob}` : glob;

const escapeBrackets = (glob: string): string =>
  glob.replace(/(\\[^])|[()[\]]/g, (found, escaped?: string) => escaped ?? `\\${found}`);

/** One pattern, without its `!`, as globs from the root. The root itself is `''`. */
function* fromRoot(
  pattern: string,
  glob: string,
  dialect: Dialect,
  roots: readonly string[],
): Generator<string> {
  // As in .gitignore, a slash in front of a filter stands for the root.
  const relative =
    withoutRoot(glob, roots) ?? (dialect === 'filter' && glob.startsWith('/') ? `.${glob}` : undefined);
  if (relative === undefined) throw pathError('OUTSIDE_PROJECT', pattern);
  // People type names such as `[id]` and `jump (2).wav` without escapes, so a filter is read both ways.
  const readings = new Set([relative, dialect === 'filter' ? escapeBrackets(relative) : relative]);
  for (const written of [...readings].flatMap(expandBraces)) {
    const expanded = disguiseClasses(disguiseBraces(written));
    const inside = collapse(expanded);
    if (inside === undefined) throw pathError('OUTSIDE_PROJECT', pattern);
    if (inside === '') {
      yield inside;
      continue;
    }
    const isAnywhere = dialect === 'filter' && relative === glob && !/\/[^/]/.test(expanded);
    const placed = isAnywhere && inside !== '**' ? `**/${inside}` : withSafeStart(inside);
    yield expanded.endsWith('/') ? `${placed}/` : placed;
  }
}

/** If `glob` names folders, as `src` and `hero/` do, also the glob for what is in them. */
function withContents(glob: string): string[] {
  if (glob === '') return ['**'];
  if (glob.endsWith('/')) return [`${glob}**/*`];
  return ENDS_IN_PLAIN_NAME.test(glob) ? [glob, `${glob}/**/*`] : [glob];
}

export async function preparePatterns(
  patterns: readonly string[],
  dialect: Dialect,
  roots: readonly string[],
  pace: Pace,
): Promise<Patterns> {
  await checkLimits(patterns, pace);
  const positive = new Set(dialect !== 'glob' && patterns.every(isNegative) ? ['**'] : []);
  const negative = new Set<string>();
  let length = 0;
  for (const pattern of patterns) {
    const excludes = isNegative(pattern);
    for (const glob of fromRoot(pattern, pattern.slice(Number(excludes)), dialect, roots)) {
      if ((length += glob.length) > MAX_EXPANDED_LENGTH)
        throw new VfsError(
          'LIMIT_EXCEEDED',
          `The patterns expand to more than ${MAX_EXPANDED_LENGTH} characters`,
        );
      if (!excludes) for (const one of dialect === 'glob' ? [glob] : withContents(glob)) positive.add(one);
      else if (dialect === 'filter' && ENDS_IN_PLAIN_NAME.test(glob)) negative.add(glob).add(`${glob}/`);
      else negative.add(glob);
      if (pace.due) await pace.rest();
    }
  }
  positive.delete('');
  negative.delete('');
  return { positive: [...positive], negative: [...negative] };
}
