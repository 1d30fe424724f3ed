import type { FindOptions } from '../index.ts';
import { CUT_SHORT, escapeName, warn, writeJson, writeLines } from './output.ts';
import { withProgress, withProject, type ProjectFlags } from './project.ts';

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
