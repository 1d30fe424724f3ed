import fastGlob from 'fast-glob';
import type { FoundFiles, TreeNode } from '../api/data.ts';
import type { Params } from '../api/methods.ts';
import { Pace } from '../async/pace.ts';
import { walk } from '../tree/snapshot.ts';
import { snapshotOf, type QueryContext } from './context.ts';
import { CWD, GlobFs } from './glob-fs.ts';
import { isNegative, preparePatterns } from './glob-patterns.ts';

/** The nodes of the snapshot that `patterns` match, of every kind. */
async function matchGlobs(
  context: QueryContext,
  patterns: readonly string[],
): Promise<Set<TreeNode | undefined>> {
  const fs = new GlobFs(snapshotOf(context).root, new Pace(context.signal));
  const entries = await fastGlob(preparePatterns(patterns, context.project.locations), {
    fs: fs.adapter,
    cwd: CWD,
    dot: true,
    objectMode: true,
    onlyFiles: false,
    unique: false,
    braceExpansion: false,
    followSymbolicLinks: false,
    // Depth costs nothing here, and a few folders at a time keep the event loop turning.
    concurrency: 4,
  });
  return new Set(entries.map((entry) => fs.nodeOf(entry)));
}

export async function findFiles(
  context: QueryContext,
  { patterns, kind = 'file', limit = Infinity }: Params<'findFiles'>,
): Promise<FoundFiles> {
  const matched = await matchGlobs(context, patterns);
  const paths: string[] = [];
  // fast-glob's own order varies, and a limit needs a stable one.
  await walk(snapshotOf(context).root, new Pace(context.signal), (node) => {
    if (matched.has(node) && node.path !== '' && (kind === 'any' || node.kind === kind))
      paths.push(node.path);
  });
  return { paths: paths.slice(0, limit), truncated: paths.length > limit };
}

/** As a filter, patterns that only exclude leave everything else in. */
export const matchIncluded = (
  context: QueryContext,
  patterns: readonly string[],
): ReturnType<typeof matchGlobs> =>
  matchGlobs(context, patterns.every(isNegative) ? ['**', ...patterns] : patterns);
