import type { FoundFiles, TreeNode } from '../../api/data.ts';
import type { Params } from '../../api/methods.ts';
import { batches } from '../../async/map-ahead.ts';
import { Pace } from '../../async/pace.ts';
import type { QueryContext } from '../context.ts';
import { unreadableField } from '../unreadable.ts';
import { select } from './select.ts';

const NODES_PER_STEP = 4096;

export async function findFiles(
  context: QueryContext,
  { patterns, kind = 'file', limit = Infinity, includeIgnored = true }: Params<'findFiles'>,
): Promise<FoundFiles> {
  const { nodes, unreadable } = await select(context, patterns, { includeIgnored });
  const isWanted = (node: TreeNode): boolean => kind === 'any' || node.kind === kind;
  const pace = new Pace(context.call.signal);
  const paths: string[] = [];
  for (const some of batches(nodes, NODES_PER_STEP)) {
    for (const { path } of some.filter(isWanted)) {
      if (paths.length === limit) return { paths, truncated: true, ...unreadableField(unreadable) };
      paths.push(path);
    }
    if (pace.due) await pace.rest();
  }
  return { paths, truncated: false, ...unreadableField(unreadable) };
}
