import type { TreeNode } from '../api/data.ts';
import { segmentsOf } from '../paths.ts';
import type { SourceEntry } from '../source/port.ts';
import { foldSpelling } from '../source/spelling.ts';
import { childNamed } from './snapshot.ts';

/** The part of a folder that a refresh covers: all of it, or parts of some of its entries. */
export type Scope = 'all' | PartScope;
export type PartScope = ReadonlyMap<string, Scope>;

export function scopeOf(paths: readonly string[]): Scope {
  if (paths.includes('')) return 'all';
  type Part = Map<string, Part | 'all'>;
  const whole: Part = new Map();
  for (const names of paths.map(segmentsOf)) {
    let part: Part | 'all' = whole;
    for (const [depth, name] of names.entries()) {
      if (part === 'all') break;
      const inner: Part | 'all' = depth === names.length - 1 ? 'all' : (part.get(name) ?? new Map());
      part.set(name, inner);
      part = inner;
    }
  }
  return whole;
}

/**
 * `scope` and the other spellings of its entries, in the folder's listing and in its previous node. Without them, a
 * rename that only changes case would leave the entry in the tree twice, or not at all.
 */
export async function withOtherSpellings(
  scope: PartScope,
  listing: readonly SourceEntry[],
  previous: TreeNode | undefined,
  isSameEntry: (a: string, b: string) => Promise<boolean>,
): Promise<PartScope> {
  const listed = new Set(listing.map(({ name }) => name).filter((name) => scope.has(name)));
  const inDoubt = [...scope.keys()].filter((name) => !listed.has(name) || !childNamed(previous, name));
  if (inDoubt.length === 0) return scope;
  const askedAs = new Map(inDoubt.map((name) => [foldSpelling(name), name]));
  const wider = new Map(scope);
  for (const { name } of listing.concat(previous?.children ?? [])) {
    const asked = wider.has(name) ? undefined : askedAs.get(foldSpelling(name));
    if (asked === undefined) continue;
    // The disk cannot compare names of what is gone, but nothing else can be meant by a name that nothing has.
    const isGone =
      !listed.has(asked) && !childNamed(previous, asked) && !listing.some((entry) => entry.name === name);
    // All of it, since the paths below it change with its name.
    if (isGone || (await isSameEntry(name, asked))) wider.set(name, 'all').set(asked, 'all');
  }
  return wider;
}
