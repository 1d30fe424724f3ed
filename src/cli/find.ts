import { withSlashes } from '../api/backslashes.ts';
import type { FindOptions, ProjectVfs } from '../index.ts';
import { CUT_SHORT, escapeName, warn, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';

interface FindFlags extends ProjectFlags, Pick<FindOptions, 'kind' | 'limit'> {
  readonly excludeIgnored?: boolean;
}

type Mend = (globs: string[]) => string[];

const inEach =
  (mend: (glob: string) => string): Mend =>
  (globs) =>
    globs.map(mend);

const withFiles = inEach((glob) => glob.replace(/^([^!*]+?)\/?$/, '$1/**').replace(/^\.\//, ''));
const anywhere = inEach((glob) => glob.replace(/^(\.\/)?(?!!|\*\*)/, '**/'));

/** What else the globs may have meant, likeliest first, and why they did not mean that. */
const MISTAKES: [mend: Mend, reason: string][] = [
  [
    (globs) => (globs.every((glob) => /^!(?!\()/.test(glob)) ? ['**', ...globs] : globs),
    'a glob with ! only takes away from what others match',
  ],
  [withFiles, 'a folder does not stand for its files'],
  [anywhere, "a glob starts at the project's root"],
  [
    (globs) => anywhere(withFiles(globs)),
    "a glob starts at the project's root, and a folder does not stand for its files",
  ],
  [inEach(withSlashes), 'a backslash escapes, and a slash separates'],
  [inEach((glob) => glob.replace(/^'(.+)'$/, '$1')), 'your shell passed the single quotes on'],
];

async function hintFor(vfs: ProjectVfs, globs: string[], options: FindOptions): Promise<string | undefined> {
  for (const [mend, reason] of MISTAKES) {
    const mended = mend(globs);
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
