// The index behind quick open. It is cut into shards by file name, so that no step stalls the event loop and a
// refresh rebuilds only the shards that it touched.
import fuzzysort, { type SnapshotKey } from 'fuzzysort';
import type { PathMatch, TreeNode } from '../api/data.ts';
import type { Pace } from '../async/pace.ts';
import { effectiveKind } from '../tree/order.ts';
import { fold, unfoldIndexes } from './fold.ts';

const FILES_PER_SHARD = 2048;

export type Field = 'name' | 'path';

export interface ScoredMatch extends PathMatch {
  readonly score: number;
}

/** The files that share one name, or the one file with a path. Shortest path first. */
interface Group {
  readonly key: string;
  readonly files: readonly TreeNode[];
}

function groupBy(files: readonly TreeNode[], field: Field): Group[] {
  const groups = new Map<string, TreeNode[]>();
  for (const file of files) {
    const group = groups.get(file[field]);
    if (group) group.push(file);
    else groups.set(file[field], [file]);
  }
  return Array.from(groups, ([text, group]) => ({
    key: fold(text),
    files: group.sort((a, b) => a.path.length - b.path.length),
  }));
}

export class Shard {
  readonly files: readonly TreeNode[];
  readonly #targets: Partial<Record<Field, SnapshotKey<Group>>> = {};

  constructor(files: readonly TreeNode[]) {
    this.files = files;
  }

  /** The best `limit` matches or more, without those that score under `threshold`. */
  match(field: Field, query: string, limit: number, threshold: number): ScoredMatch[] {
    const targets = (this.#targets[field] ??= fuzzysort.snapshot(groupBy(this.files, field), { key: 'key' }));
    return fuzzysort
      .go(query, targets, { limit, threshold: 0 })
      .filter(({ score }) => score >= threshold)
      .flatMap(({ obj, score, indexes }) =>
        obj.files.slice(0, limit).map((file) => {
          const start = file.path.length - file[field].length;
          return {
            path: file.path,
            score,
            indexes: unfoldIndexes(file[field], indexes).map((at) => start + at),
          };
        }),
      );
  }
}

function hashOf(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 31) + name.charCodeAt(at)) | 0;
  return hash >>> 0;
}

export async function buildShards(
  leaves: readonly TreeNode[],
  previous: readonly Shard[],
  pace: Pace,
): Promise<Shard[]> {
  const count = 2 ** Math.ceil(Math.log2(leaves.length / FILES_PER_SHARD + 1));
  const buckets = Array.from({ length: count }, (): TreeNode[] => []);
  for (const [index, leaf] of leaves.entries()) {
    if (effectiveKind(leaf) === 'file') buckets[hashOf(leaf.name) % count]?.push(leaf);
    if (index % FILES_PER_SHARD === 0 && pace.due) await pace.rest();
  }
  return buckets.map((files, index) => {
    const old = previous[index];
    return old?.files.length === files.length && files.every((file, at) => file === old.files[at])
      ? old
      : new Shard(files);
  });
}
