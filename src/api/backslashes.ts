// Globs as people type them on Windows. The library and the command both use it.

/** A pair of brackets with a backslash before each, or else any one backslash. */
const BACKSLASH = /\\\[[^\\/]*\\\]|\\\([^\\/]*\\\)|\\\{[^\\/]*\\\}|\\/g;

/** Windows allows no `*` or `?` in a name, so brackets are all that a backslash needs to escape there. */
export const withSlashes = (glob: string): string =>
  glob.replace(BACKSLASH, (found) => (found === '\\' ? '/' : found));
