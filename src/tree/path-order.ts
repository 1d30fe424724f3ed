import { compareNames } from '../order.ts';

const SLASH = 0x2f;

/** Tree order for the paths of two regular files, without a tree. */
export function compareFilePaths(a: string, b: string): number {
  if (a === b) return 0;
  let start = 0;
  for (let at = 0; at < a.length && a.charCodeAt(at) === b.charCodeAt(at); at++) {
    if (a.charCodeAt(at) === SLASH) start = at + 1;
  }
  const [endA, endB] = [a.indexOf('/', start), b.indexOf('/', start)];
  if ((endA === -1) !== (endB === -1)) return endA === -1 ? 1 : -1;
  return endA === -1
    ? compareNames(a.slice(start), b.slice(start))
    : compareNames(a.slice(start, endA), b.slice(start, endB));
}
