// Tags the few entries that have a role. Every other node keeps its identity.
import type { Entry, Role, TreeNode } from '../api/data.ts';
import { effectiveKind } from '../api/entries.ts';
import type { Configuration } from '../project/configuration.ts';
import { MANIFEST_PATH } from '../project/manifest.ts';
import type { Call } from '../source/call.ts';
import { absentUnlessInterrupted } from '../source/errors.ts';
import type { Reader } from '../source/reader.ts';
import { foldSpelling, isSameEntry } from '../source/spelling.ts';
import { withReplaced } from './replace.ts';
import { nodesLike } from './spelling.ts';
import { carryStamp } from './stamps.ts';

/** The entry at `path` has `role`, if it is of the right kind. The first claim wins. */
interface Claim {
  readonly path: string;
  readonly role: Role;
}

const claimsOf = (configuration: Configuration | undefined): Claim[] => [
  { path: MANIFEST_PATH, role: 'manifest' },
  { path: 'build', role: 'build' },
  ...(configuration?.frontend?.sourceRoots ?? []).map((path) => ({ path, role: 'source-root' as const })),
];

/** The claims that fall on `entries`, in their spelling: `Src` is `src` where the disk says so. */
export async function claimsOn(
  entries: readonly Entry[],
  configuration: Configuration,
  reader: Reader,
  call: Call,
): Promise<Claim[]> {
  const folded = entries.map(({ path }) => foldSpelling(path));
  const claims: Claim[] = [];
  for (const { path: claimed, role } of claimsOf(configuration)) {
    const wanted = foldSpelling(claimed);
    for (const { path } of entries.filter((_, index) => folded[index] === wanted)) {
      if (await isSameEntry(reader, path, claimed, call).catch(absentUnlessInterrupted))
        claims.push({ path, role });
    }
  }
  return claims;
}

export function withRole(node: TreeNode, claims: readonly Claim[]): TreeNode {
  const fits = ({ path, role }: Claim): boolean =>
    path === node.path && effectiveKind(node) === (role === 'manifest' ? 'file' : 'directory');
  const role = claims.find(fits)?.role;
  if (role === node.role) return node;
  const { name, path, kind, role: outdated, ...rest } = node;
  return carryStamp(node, Object.freeze({ name, path, kind, ...(role && { role }), ...rest }));
}

export async function tagRoles(
  root: TreeNode,
  configuration: Configuration,
  previousConfiguration: Configuration | undefined,
  reader: Reader,
  call: Call,
): Promise<TreeNode> {
  const paths = new Set([configuration, previousConfiguration].flatMap(claimsOf).map(({ path }) => path));
  const nodes = [...paths].flatMap((path) => nodesLike(root, path));
  const claims = await claimsOn(nodes, configuration, reader, call);
  const tagged = nodes.map((node) => withRole(node, claims)).filter((node, at) => node !== nodes[at]);
  return withReplaced(root, tagged);
}
