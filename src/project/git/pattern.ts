// One pattern of a .gitignore or .gitattributes file. Git compares bytes: `?` is one byte, and only ASCII has a case.
import { encodeName } from '../../source/disk/names.ts';
import { matchWildcards, parseWildcards, type Token } from './wildcards.ts';

/** Text with one byte in each character, as `buffer.toString('latin1')` gives it. */
export type Bytes = string;

/** How a repository compares names. */
export interface NameSettings {
  readonly ignoreCase: boolean;
  /** Git for macOS composes the accents of the names that it reads. */
  readonly composes: boolean;
}

export interface GitPattern {
  readonly tokens: readonly Token[];
  /** It has a slash, so it describes a path from the folder of its file, and not a name at any depth. */
  readonly isAnchored: boolean;
  readonly onlyFolders: boolean;
}

/** Four times the longest path. The limit keeps one line from stalling the host. */
const MAX_PATTERN_BYTES = 16_384;
const NOT_ASCII = /[\x80-\uffff]/;

/** A path in the form that `matchesGitPattern` takes. */
export function bytesOf(path: string, { ignoreCase, composes }: NameSettings): Bytes {
  if (!NOT_ASCII.test(path)) return ignoreCase ? path.toLowerCase() : path;
  const bytes = Buffer.from(encodeName(composes ? path.normalize('NFC') : path)).toString('latin1');
  return ignoreCase ? bytes.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : bytes;
}

/** `text` has no leading `!`, comment or quotes. Gives `undefined` for a pattern that can match nothing. */
export function parseGitPattern(text: Bytes, ignoreCase: boolean): GitPattern | undefined {
  const onlyFolders = text.endsWith('/');
  const body = onlyFolders ? text.slice(0, -1) : text;
  const tokens = body.length > MAX_PATTERN_BYTES ? undefined : parseWildcards(body, ignoreCase);
  return tokens?.length ? { tokens, isAnchored: body.includes('/'), onlyFolders } : undefined;
}

/** `path` starts at the folder of the pattern's file. A match of a folder says nothing about what is in it. */
export const matchesGitPattern = (pattern: GitPattern, path: Bytes, isFolder: boolean): boolean =>
  (isFolder || !pattern.onlyFolders) &&
  matchWildcards(pattern.tokens, path, pattern.isAnchored ? 0 : path.lastIndexOf('/') + 1);
