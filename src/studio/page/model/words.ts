// Numbers and results in the page's words.
import type { TreeChanges } from '../../../api/data.ts';

export const formatCount = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export function describeChanges(changes: TreeChanges): string {
  const parts = (['added', 'removed', 'changed'] as const)
    .filter((kind) => changes[kind].length > 0)
    .map((kind) => `${formatCount(changes[kind].length)} ${kind}`);
  return `Refreshed: ${parts.join(', ') || 'the tree is unchanged'}`;
}
