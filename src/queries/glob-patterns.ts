// Checks a caller's globs, and rewrites them for the made-up file system in glob-fs.ts.
import nodePath from 'node:path';
import fastGlob from 'fast-glob';
import { VfsError, invalidArgument, messageOf, pathError } from '../api/errors.ts';
import { collapse, relativeTo } from '../project/paths.ts';
import { checkLength } from './context.ts';
import { disguise } from './glob-fs.ts';

const MAX_EXPANSIONS = 1000;
const MAX_EXPANSIONS_IN_ALL = 10_000;
const RANGE = /^([+-]?\d+|[^.])\.\.([+-]?\d+|[^.])(?:\.\.([+-]?\d+))?$/;

function sizeOfRange(body: string): number | undefined {
  const [, from, to, step] = RANGE.exec(body) ?? [];
  if (from === undefined || to === undefined) return undefined;
  const span = Number(to) - Number(from);
  const distance = Number.isNaN(span) ? to.charCodeAt(0) - from.charCodeAt(0) : span;
  return Math.floor(Math.abs(distance) / (Math.abs(Number(step)) || 1)) + 1;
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

function checkLimits(patterns: readonly string[]): void {
  let total = 0;
  for (const pattern of patterns) {
    checkLength('pattern', pattern);
    if (pattern.includes('\0')) throw pathError('INVALID_PATH', pattern, 'it contains a NUL');
    const count = countExpansions(pattern);
    if (!(count <= MAX_EXPANSIONS)) {
      throw new VfsError(
        'LIMIT_EXCEEDED',
        `The braces in "${pattern}" expand to more than ${MAX_EXPANSIONS} patterns`,
      );
    }
    if ((total += count) > MAX_EXPANSIONS_IN_ALL) {
      throw new VfsError(
        'LIMIT_EXCEEDED',
        `There are more than ${MAX_EXPANSIONS_IN_ALL} patterns in one call`,
      );
    }
  }
}

function withoutRoot(glob: string, roots: readonly string[]): string | undefined {
  if (!/^(\/|[a-z]:\/)/i.test(glob) || !nodePath.isAbsolute(glob)) return glob;
  const spellings = roots.flatMap((root) => [
    root.replaceAll(nodePath.sep, '/'),
    fastGlob.convertPathToPattern(root),
  ]);
  return spellings.map((root) => relativeTo(root, glob)).find((inside) => inside !== undefined);
}

function expandBraces(glob: string): string[] {
  try {
    const tasks = fastGlob.generateTasks(
      `./${disguise(glob.replace(/\\[^]/g, hideEscapedBackslash), false)}`,
    );
    return tasks.flatMap(({ positive }) => positive).map((expanded) => expanded.slice('./'.length));
  } catch (error) {
    throw invalidArgument(`"${glob}" is not a valid pattern: ${messageOf(error)}`);
  }
}

const hideEscapedBackslash = (escape: string): string => (escape === '\\\\' ? disguise('\\') : escape);

export const isNegative = (pattern: string): boolean => pattern.startsWith('!') && !pattern.startsWith('!(');

/** fast-glob keys an object by each pattern's base folder, and trips over one such as `constructor`. */
const needsDot = (glob: string): boolean => isNegative(glob) || (glob.split('/', 1)[0] ?? '') in {};

/** The patterns from the root, with their braces expanded and `..` applied. */
export function preparePatterns(patterns: readonly string[], roots: readonly string[]): string[] {
  checkLimits(patterns);
  return patterns.flatMap((pattern) => {
    const sign = isNegative(pattern) ? '!' : '';
    const glob = withoutRoot(pattern.slice(sign.length), roots);
    if (glob === undefined) throw pathError('OUTSIDE_PROJECT', pattern);
    return expandBraces(glob).flatMap((expanded) => {
      const inside = collapse(expanded);
      if (inside === undefined) throw pathError('OUTSIDE_PROJECT', pattern);
      return inside === ''
        ? []
        : `${sign}${needsDot(inside) ? './' : ''}${inside}${expanded.endsWith('/') ? '/' : ''}`;
    });
  });
}
