// The commands that look through the project: find and grep.
import type { FindOptions, ProjectVfs, TextMatch } from '../index.ts';
import { escapeName, escapeText, paint, warn, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';

const CUT_SHORT = 'there are more results than --limit allows';

export const find = (
  globs: string[],
  flags: ProjectFlags & Pick<FindOptions, 'kind' | 'limit'>,
): Promise<void> =>
  withProject(flags, async ({ vfs }) => {
    const found = await withProgress(vfs, vfs.findFiles(globs, { kind: flags.kind, limit: flags.limit }));
    if (flags.json) return writeJson(found);
    await writeLines(found.paths.map(escapeName));
    if (found.truncated) warn(CUT_SHORT);
  });

interface GrepFlags extends ProjectFlags {
  readonly include?: string[];
  readonly caseSensitive?: boolean;
  readonly wholeWord?: boolean;
  readonly includeIgnored?: boolean;
  readonly limit?: number;
}

/** As in grep, a glob without a slash is about the file's name, in any folder. */
const inAnyFolder = (glob: string): string =>
  glob.includes('/') ? glob : glob.replace(/^(!(?!\())?/, '$1**/');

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

export const grep = (text: string, path: string | undefined, flags: GrepFlags): Promise<void> =>
  withProject(flags, async ({ vfs, locate }) => {
    const { caseSensitive, wholeWord, includeIgnored, limit = Infinity } = flags;
    const where = { path: path === undefined ? '' : locate(path), include: flags.include?.map(inAnyFolder) };
    const found = await withProgress(
      vfs,
      vfs.searchText(text, { ...where, caseSensitive, wholeWord, includeIgnored, limit }),
    );
    process.exitCode = found.unreadable ? 2 : found.matches.length > 0 || found.truncated ? 0 : 1;
    await (flags.json ? writeJson(found) : writeLines(await grepLines(vfs, found.matches)));
    for (const { message } of found.unreadable ?? []) warn(message);
    if (found.truncated && !flags.json) warn(CUT_SHORT);
  });
