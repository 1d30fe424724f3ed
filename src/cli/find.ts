import { withSlashes } from '../api/backslashes.ts';
import type { FindOptions, ProjectVfs } from '../index.ts';
import { CUT_SHORT, escapeName, warn, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';

interface FindFlags extends ProjectFlags, Pick<FindOptions, 'kind' | 'limit'> {
  readonly excludeIgnored?: boolean;
}

/** What else a glob may have meant, likeliest first, and why it did not mean that. */
const MISTAKES: [mend: (glob: string) => string, reason: string][] = [
  [
    (glob) => glob.replace(/^([^!*]+?)\/?$/, '$1/**').replace(/^\.\//, ''),
    'a folder does not stand for its files',
  ],
  [(glob) => glob.replace(/^(\.\/)?(?!!|\*\*)/, '**/'), "a glob starts at the project's root"],
  [withSlashes, 'a backslash escapes, and a slash separates'],
  [(glob) => glob.replace(/^'(.+)'$/, '$1'), 'your shell passed the single quotes on'],
];

async function hintFor(vfs: ProjectVfs, globs: string[], options: FindOptions): Promise<string | undefined> {
  for (const [mend, reason] of MISTAKES) {
    const mended = globs.map(mend);
    if (mended.every((glob, index) => glob === globs[index])) continue;
    const found = await vfs.findFiles(mended, { ...options, limit: 1 }).catch(() => undefined);
    const quote = process.platform === 'win32' ? '"' : "'";
    if (found?.paths.length)
      return `nothing matches: ${reason}. Try ${mended.map((glob) => quote + glob + quote).join(' ')}`;
  }
  return undefined;
}

export const find = (typed: string[], flags: FindFlags): Promise<void> =>
  withProject(flags, async ({ vfs }) => {
    const globs = process.platform === 'win32' ? typed.map(withSlashes) : typed;
    const options = { kind: flags.kind, limit: flags.limit, includeIgnored: !flags.excludeIgnored };
    const found = await withProgress(vfs, vfs.findFiles(globs, options));
    await (flags.json ? writeJson(found) : writeLines(found.paths.map(escapeName)));
    if (found.truncated && !flags.json) warn(CUT_SHORT);
    for (const { message } of found.unreadable ?? []) warn(message);
    const hint = found.paths.length === 0 && !found.truncated && (await hintFor(vfs, globs, options));
    if (hint) warn(hint);
  });
