// The questions that the page asks while they are typed: which file, and where some text is in the project or a document.
import type { PathMatches } from '../../../api/data.ts';
import type { ProjectVfs, SearchOptions } from '../../../api/vfs.ts';
import { findMatches } from '../find/find-matches.ts';
import type { FindQuery, Matches } from '../model/find.ts';
import { splitPlace } from '../model/places.ts';
import type { Findings, TextQuestion } from '../model/results.ts';
import { isGone } from '../model/tabs.ts';
import { createLookup } from './create-lookup.ts';

/** Without a name, as in `:12`, the place is in the active file. The session reads all other text. */
export const splitTyped = (text: string): ReturnType<typeof splitPlace> =>
  splitPlace(text.trim().replace(/^:\s+/, ':'));

export const fileLookup = createLookup<{ text: string; recent?: string[] }, PathMatches>({
  id: 'fileLookup',
  blank: { text: '' },
  pauseMs: 30,
  ask: async (vfs, { text, recent }, signal) =>
    splitTyped(text).name === ''
      ? { matches: [] }
      : vfs.matchPaths(text, { recent, signal, fallBackToIgnored: true }),
});

const MATCHES_AT_ONCE = 1000;

async function search(vfs: ProjectVfs, question: TextQuestion, options: SearchOptions): Promise<Findings> {
  const { text, ...settings } = question;
  const found = await vfs.searchText(text, { ...settings, ...options, unicodeWords: true });
  return { ...found, checks: await vfs.checkDocuments({ signal: options.signal }) };
}

export const textLookup = createLookup<TextQuestion, Findings>({
  id: 'textLookup',
  blank: {
    text: '',
    filter: '',
    caseSensitive: false,
    wholeWord: false,
    regex: false,
    includeIgnored: false,
  },
  pauseMs: 250,
  async ask(vfs, question, signal, known) {
    // A search notices this only if it has a file to read, and not when all are open or ignored.
    await vfs.stat('', { signal }).catch((cause: unknown) => {
      if (isGone(cause)) throw new Error('The project’s folder is gone from disk.', { cause });
    });
    // After a refresh the reader keeps as many matches as they had come to.
    const limit = Math.max(MATCHES_AT_ONCE, known?.matches.length ?? 0);
    return search(vfs, question, { limit, signal });
  },
  async extend(vfs, question, signal, { matches, unreadable = [], skipped = [] }) {
    // The last file is read again from its start: if it has changed, going on from a line would skip matches.
    const fromPath = matches.at(-1)?.path;
    const kept = matches.filter(({ path }) => path !== fromPath);
    const again = matches.length - kept.length;
    const next = await search(vfs, question, { fromPath, limit: again + MATCHES_AT_ONCE, signal });
    if (next.truncated && next.matches.length <= again)
      throw new Error(`${fromPath} has too many matches to list.`);
    return {
      ...next,
      matches: [...kept, ...next.matches],
      unreadable: [...unreadable, ...(next.unreadable ?? [])],
      skipped: [...skipped, ...(next.skipped ?? [])],
    };
  },
});

/** `within` is the shown document's text, and absent while find is closed. */
export const findLookup = createLookup<FindQuery & { within?: string }, Matches | undefined>({
  id: 'findLookup',
  blank: { text: '', caseSensitive: false, wholeWord: false, regex: false },
  pauseMs: 0,
  ask: async (_, { within, ...query }, signal) =>
    within === undefined ? undefined : findMatches(query, within, signal),
});
