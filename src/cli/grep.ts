import type { ProjectVfs, SearchOptions, TextMatch, TextMatches } from '../index.ts';
import { CUT_SHORT, escapeName, escapeText, paint, warn, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';

interface GrepFlags extends ProjectFlags {
  readonly include?: string[];
  readonly caseSensitive?: boolean;
  readonly wholeWord?: boolean;
  readonly includeIgnored?: boolean;
  readonly limit?: number;
}

/** Matches are held in memory a page at a time. The first is small, so that output starts soon. */
const FIRST_PAGE = 1000;
const LATER_PAGES = 100_000;

/** As in grep, a glob without a slash is about the file's name, in any folder. One that ends in a slash is a folder. */
function asProjectGlob(glob: string): string {
  if (glob.endsWith('/')) return `${glob}**`;
  return glob.includes('/') ? glob : glob.replace(/^(!(?!\())?/, '$1**/');
}

/** Each matching line once and whole, as grep prints it. */
async function grepLines(vfs: ProjectVfs, matches: readonly TextMatch[]): Promise<string[]> {
  const output: string[] = [];
  let document: { path: string; lines: string[] } | undefined;
  for (const [index, { path, line, preview, previewOffset }] of matches.entries()) {
    if (matches[index - 1]?.path === path && matches[index - 1]?.line === line) continue;
    if (previewOffset !== undefined && document?.path !== path) {
      const result = await vfs.readDocument(path);
      document = { path, lines: result.status === 'opened' ? result.document.text.split(/\r\n?|\n/) : [] };
    }
    const text = previewOffset === undefined ? preview : (document?.lines[line - 1] ?? preview);
    output.push(`${paint('magenta', escapeName(path))}:${paint('green', String(line))}:${escapeText(text)}`);
  }
  return output;
}

async function* pages(
  vfs: ProjectVfs,
  text: string,
  options: SearchOptions,
  limit: number,
): AsyncGenerator<TextMatches> {
  let from: SearchOptions = { limit: Math.min(limit, FIRST_PAGE) };
  for (let left = limit; ;) {
    const page = await withProgress(vfs, vfs.searchText(text, { ...options, ...from }));
    const last = page.matches.at(-1);
    left -= page.matches.length;
    const goesOn = page.truncated && last && left > 0;
    yield { ...page, truncated: page.truncated && !goesOn };
    if (!goesOn) return;
    from = { fromPath: last.path, fromLine: last.line + 1, limit: Math.min(left, LATER_PAGES) };
  }
}

export const grep = (text: string, path: string | undefined, flags: GrepFlags): Promise<void> =>
  withProject(flags, async ({ vfs, locate }) => {
    const { caseSensitive, wholeWord, includeIgnored, json, limit = json ? LATER_PAGES : Infinity } = flags;
    const include = flags.include?.map(asProjectGlob);
    const options = {
      path: path === undefined ? '' : locate(path),
      include,
      caseSensitive,
      wholeWord,
      includeIgnored,
    };
    const problems = new Set<string>();
    let hasMatch = false;
    const results = json
      ? [await withProgress(vfs, vfs.searchText(text, { ...options, limit }))]
      : pages(vfs, text, options, limit);
    for await (const found of results) {
      await (json ? writeJson(found) : writeLines(await grepLines(vfs, found.matches)));
      hasMatch ||= found.matches.length > 0 || found.truncated;
      for (const { message } of found.unreadable ?? []) problems.add(message);
      if (found.truncated) warn(CUT_SHORT);
    }
    for (const message of problems) warn(message);
    process.exitCode = problems.size > 0 ? 2 : hasMatch ? 0 : 1;

    // Someone who names a path expects it to be searched.
    if (hasMatch || includeIgnored || path === undefined) return;
    const { truncated } = await vfs.searchText(text, { ...options, includeIgnored: true, limit: 0 });
    if (truncated) warn('only ignored files match. --include-ignored searches them');
  });
