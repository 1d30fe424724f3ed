// Numbers and results in the page's words.
import type { EntryChanges, Manifest, RefreshResult } from '../../../api/data.ts';
import { hasCode, messageOf } from '../../../api/errors.ts';

export const formatCount = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** The page's word on something that it has done. A warning stays until it is dismissed. */
export interface Notice {
  text: string;
  isWarning?: boolean;
}

export const isOffline = (error: unknown): boolean => hasCode(error, 'SESSION_CLOSED');

export const describeError = (error: unknown): string =>
  isOffline(error) ? 'Studio’s server cannot be reached.' : messageOf(error);

/** What became of the open documents that a refresh covered. */
export interface Tally {
  changed: number;
  gone: number;
  failed: number;
}

export type TreeOutcome = ((RefreshResult | EntryChanges) & { newManifest?: Manifest }) | { error: unknown };

const MANIFEST_NEWS = { ok: 'updated', missing: 'gone', invalid: 'invalid' };

export function describeRefresh(tree: TreeOutcome, { changed, gone, failed }: Tally): Notice {
  if ('error' in tree) return { text: `Refresh failed: ${describeError(tree.error)}`, isWarning: true };
  const parts = (['added', 'removed', 'changed'] as const)
    .filter((kind) => tree[kind].length > 0)
    .map((kind) => `${formatCount(tree[kind].length)} ${kind}`);
  if ('fresh' in tree && tree.fresh) parts.push('too many changes in the tree to count');
  if (tree.newManifest) parts.push(`manifest ${MANIFEST_NEWS[tree.newManifest.status]}`);
  if (changed > 0) parts.push(`${counted(changed, 'open document')} updated`);
  if (gone > 0) parts.push(`${counted(gone, 'open document')} gone`);
  if (failed > 0) parts.push(`${counted(failed, 'open document')} could not be read`);
  return { text: `Refreshed: ${parts.join(', ') || 'no change in the tree or the open documents'}` };
}
