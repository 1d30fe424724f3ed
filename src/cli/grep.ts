import type { ProjectVfs, SearchOptions, Skipped, TextMatch, TextMatches } from '../index.ts';
import { counts, fileNames, Lines, type Format } from './grep-formats.ts';
import { counted, CUT_SHORT, warn, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';

interface GrepFlags extends ProjectFlags {
  readonly regex?: boolean;
  readonly caseSensitive?: boolean;
  readonly wholeWord?: boolean;
  readonly unicodeWords?: boolean;
  readonly multiline?: boolean;
  readonly include?: string[];
  readonly includeIgnored?: boolean;
  readonly filesWithMatches?: boolean;
  readonly count?: boolean;
  readonly context?: number;
  readonly beforeContext?: number;
  readonly afterContext?: number;
  readonly limit?: number;
}

/** Matches are held in memory a page at a time. The first is small, so that output starts soon. */
const FIRST_PAGE = 1000;
const LATER_PAGES = 100_000;
const SKIPS_SHOWN = 10;

/** Signs that are rare in literal text: a class, a repeat, an anchor, alternatives. */
const LIKE_A_REGEX = /\\[wdsbp.([<>]|\[\[:|\.[*+]|[\])][*+]|\[\^?\w-\w|^\^|\$$|[^|\s]\|[^|\s]/i;

const ASCII_WORDS = '\\b and \\w know only ASCII letters. --unicode-words makes them know every script';

const needsUnicodeWords = (pattern: string): boolean =>
  /(?<!\\)(?:\\\\)*\\[bw]/i.test(pattern) && /(?!\p{ASCII})[\p{L}\p{M}]/u.test(pattern);

function contextOf(flags: GrepFlags): { before: number; after: number } | undefined {
  const { context, beforeContext = context, afterContext = context } = flags;
  if (flags.filesWithMatches || flags.count || (beforeContext ?? afterContext) === undefined)
    return undefined;
  return { before: beforeContext ?? 0, after: afterContext ?? 0 };
}

const firstOfEachFile = (matches: TextMatch[]): TextMatch[] =>
  matches.filter(({ path }, index) => matches[index - 1]?.path !== path);

/** Prints matches as they are found, and yields each reply. `--limit` counts matches, or files with `-l`. */
async function* printPages(
  vfs: ProjectVfs,
  text: string,
  options: SearchOptions,
  flags: GrepFlags,
): AsyncGenerator<TextMatches> {
  const unit = flags.filesWithMatches ? 'file' : 'line';
  const around = contextOf(flags);
  const mayCrossLines = flags.regex === true || /[\r\n]/.test(text);
  const showsAll = mayCrossLines && !flags.count && (flags.multiline === true || around !== undefined);
  const format: Format =
    unit === 'file' ? fileNames : flags.count ? counts() : new Lines(vfs, around, showsAll);
  const placeAfter = ({ path, line, column }: TextMatch): SearchOptions => {
    if (unit === 'file') return { fromPath: path, fromLine: Infinity };
    // A later match on the same line may reach further down.
    return showsAll
      ? { fromPath: path, fromLine: line, fromColumn: column + 1 }
      : { fromPath: path, fromLine: line + 1 };
  };
  let from: SearchOptions | undefined = {};
  for (let left = flags.limit ?? Infinity, size = FIRST_PAGE; from; size = LATER_PAGES) {
    const limit = unit === 'file' && left > 0 ? size : Math.min(left, size);
    const page: TextMatches = await withProgress(vfs, vfs.searchText(text, { ...options, ...from, limit }));
    const shown = unit === 'file' ? firstOfEachFile(page.matches) : page.matches;
    const output: string[] = [];
    for (const match of shown.slice(0, left)) for (const line of await format.add(match)) output.push(line);
    await writeLines(output);

    left -= shown.length;
    const last = page.matches.at(-1);
    from = page.truncated && last && left > 0 ? placeAfter(last) : undefined;
    if (!from) await writeLines(format.end());
    yield { ...page, truncated: !from && (page.truncated || left < 0) };
  }
}

function describeSkip({ path, reason }: Skipped, { include }: GrepFlags): string {
  if (reason === 'too-large')
    return `"${path}" was not searched: it is too large. --max-document-bytes sets the limit`;
  if (reason === 'unknown-encoding')
    return `"${path}" was not searched: its encoding is unknown. --fallback-encoding names one`;
  const where = path === '' ? 'the project' : `"${path}"`;
  const files = `every file of ${where}${include ? ' that --include selects' : ''}`;
  return `nothing was searched: the ignore rules hide ${files}. --include-ignored searches them`;
}

function syntaxHint(text: string, { regex, multiline }: GrepFlags): string | undefined {
  if (/[^|]\\\|[^|]/.test(text))
    return 'nothing matches. For alternatives, pass -E and write | without a backslash';
  if (/\\\{[\d,]+\\\}|[\w\].]\\[+?=](?!\\)|\\\(.+\\\)(?:\*|\\[+?{1-9])/.test(text))
    return 'nothing matches. For a repetition or a group, pass -E and write +, ?, {2} or (…) without backslashes';
  if (regex && /(?<!\[\^?)\[:[a-z]+:\](?!.*\])/.test(text))
    return 'nothing matches. A named class needs two pairs of brackets, as in [[:alpha:]]';
  if (regex && !multiline && /\[(?:\\s\\S|\\S\\s|\^)\]/.test(text) && !text.includes('\\n'))
    return 'nothing matches within a line. -U lets a match cross lines';
  if (regex || !(LIKE_A_REGEX.test(text) || multiline)) return undefined;
  return 'nothing matches the literal text. -E reads it as a regular expression';
}

export const grep = (text: string, path: string | undefined, flags: GrepFlags): Promise<void> =>
  // Signatures pay off in later searches, and there are none.
  withProject({ ...flags, maxSignatureBytes: 0 }, async ({ vfs, locate }) => {
    const { regex, caseSensitive, wholeWord, unicodeWords, multiline, includeIgnored } = flags;
    const around = contextOf(flags);
    const options = {
      path: path === undefined ? '' : await locate(path),
      filter: flags.include,
      context: around && Math.max(around.before, around.after),
      ...{ regex, caseSensitive, wholeWord, unicodeWords, multiline, includeIgnored },
    };
    const problems = new Set<string>();
    const skips = new Map<string, Skipped>();
    let hasMatch = false;
    let noFileSelected = false;
    const replies = flags.json
      ? [await withProgress(vfs, vfs.searchText(text, { ...options, limit: flags.limit ?? LATER_PAGES }))]
      : printPages(vfs, text, options, flags);
    for await (const found of replies) {
      if (flags.json) await writeJson(found);
      hasMatch ||= found.matches.length > 0 || found.truncated;
      noFileSelected ||= found.noFileSelected === true;
      for (const { message } of found.unreadable ?? []) problems.add(message);
      for (const skip of found.skipped ?? []) skips.set(skip.path, skip);
      if (found.truncated) warn(CUT_SHORT);
    }
    const skipped = [...skips.values()];
    for (const message of problems) warn(message);
    for (const skip of skipped.slice(0, SKIPS_SHOWN)) warn(describeSkip(skip, flags));
    if (skipped.length > SKIPS_SHOWN)
      warn(`and ${counted(skipped.length - SKIPS_SHOWN, 'other file')}. --json lists them all`);
    process.exitCode = problems.size > 0 ? 2 : hasMatch ? 0 : 1;
    if (noFileSelected) warn(`nothing was searched: no file matches --include ${flags.include?.join(', ')}`);
    // The matches that it did find may be the wrong ones.
    else if (regex && !unicodeWords && needsUnicodeWords(text)) warn(ASCII_WORDS);
    if (hasMatch || noFileSelected || skipped.some(({ reason }) => reason === 'ignored')) return;

    // Someone who names a path expects it to be searched.
    const isHidden =
      path !== undefined &&
      !includeIgnored &&
      (await vfs.searchText(text, { ...options, includeIgnored: true, limit: 0 })).truncated;
    const hint = isHidden
      ? 'only ignored files match. --include-ignored searches them'
      : syntaxHint(text, flags);
    if (hint) warn(hint);
  });
