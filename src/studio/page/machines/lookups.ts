// The two questions that the page asks while they are typed: which file, and where some text is.
import type { PathMatch, TextMatches } from '../../../api/data.ts';
import { createLookup } from './create-lookup.ts';
import type { Place } from './editor-context.ts';

/** Go to file takes `name`, `name:line` and `name:line:column`. */
export function splitPlace(text: string): { name: string; place: Place } {
  const [, name = text, line, column] = /^(.+?):(?:(\d+)(?::(\d*))?)?$/.exec(text) ?? [];
  return { name, place: line ? { line: Number(line), column: Number(column) || 1 } : {} };
}

export const fileLookup = createLookup<{ text: string }, PathMatch[]>({
  id: 'fileLookup',
  blank: { text: '' },
  pauseMs: 30,
  async ask(vfs, { text }, signal) {
    const { name } = splitPlace(text);
    const { matches } = await vfs.matchPaths(name, { signal });
    // The navigator shows ignored files, so they are found too, but only when nothing else is.
    return matches.length > 0
      ? matches
      : (await vfs.matchPaths(name, { signal, includeIgnored: true })).matches;
  },
});

export interface TextQuestion {
  text: string;
  include: string;
  caseSensitive: boolean;
  wholeWord: boolean;
  includeIgnored: boolean;
}

/** Commas separate globs, except inside braces. A glob without a slash applies in every folder, and a folder covers its files. */
function toGlobs(include: string): string[] {
  return include
    .split(/,(?![^{]*\})/)
    .map((glob) => glob.trim())
    .filter(Boolean)
    .flatMap((written) => {
      const [, not = '', glob = ''] = /^(!?)(.*?)\/*$/s.exec(written) ?? [];
      const placed = `${not}${written.includes('/') ? '' : '**/'}${glob}`;
      return [placed, `${placed}/**`];
    });
}

export const textLookup = createLookup<TextQuestion, TextMatches>({
  id: 'textLookup',
  blank: { text: '', include: '', caseSensitive: false, wholeWord: false, includeIgnored: false },
  pauseMs: 250,
  ask: (vfs, { text, include, ...flags }, signal) =>
    vfs.searchText(text, { ...flags, include: toGlobs(include), signal }),
});
