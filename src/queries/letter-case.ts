// Finds out whether the root's disk ignores letter case, by asking the source for a listed name in another case.
import { clearTimeout, setTimeout } from 'node:timers';
import { throwIfCancelled } from '../async/pace.ts';
import { joinPath } from '../paths.ts';
import { inScope, type Call } from '../source/call.ts';
import { isDeadEnd } from '../source/errors.ts';
import type { SourceEntry } from '../source/port.ts';
import { otherSpellings } from '../source/spelling.ts';
import { nodeAt } from '../tree/snapshot.ts';
import type { QueryContext } from './context.ts';

const MAX_FOLDERS = 16;
const MAX_NAMES = 8;
const NAMES_SEEN_IN_A_FOLDER = 10_000;
/** `getProject` answers even while a listing hangs. */
const PATIENCE_MS = 500;

const inOtherCase = (name: string): string | undefined =>
  otherSpellings(name).find((other) => other.normalize() !== name.normalize());

/** Gives `undefined` if no name near the root tells. */
async function probe(
  { project: { reader }, snapshot }: QueryContext,
  call: Call,
): Promise<boolean | undefined> {
  const exists = (path: string): Promise<boolean | undefined> =>
    reader.stat(path, call).then(
      () => true,
      (error: unknown) => (isDeadEnd(error) ? false : undefined),
    );

  async function tryName(folder: string, name: string, other: string): Promise<boolean | undefined> {
    const [own, alike] = await Promise.all([exists(joinPath(folder, name)), exists(joinPath(folder, other))]);
    if (!own || alike === undefined) return undefined;
    // Disks that ignore case differ on letters beyond ASCII.
    if (!alike) return /[a-z]/i.test(name) ? false : undefined;
    // They may be two entries, even with one inode, and newer than the snapshot.
    const listed = await reader.readDirectory(folder, call);
    if (listed.some((entry) => entry.name === other)) return false;
    return (await exists(joinPath(folder, other))) || undefined;
  }

  const folders = [''];
  let tried = 0;
  for (const folder of folders) {
    const entries: readonly SourceEntry[] = snapshot
      ? (nodeAt(snapshot.root, folder)?.children ?? [])
      : await reader.readDirectory(folder, call).catch(() => []);
    for (const { name, kind } of entries.slice(0, NAMES_SEEN_IN_A_FOLDER)) {
      if (kind === 'directory' && folders.length < MAX_FOLDERS) folders.push(joinPath(folder, name));
      const other = inOtherCase(name);
      if (other === undefined) continue;
      const verdict = await tryName(folder, name, other);
      if (verdict !== undefined || ++tried === MAX_NAMES) return verdict;
    }
  }
  return undefined;
}

/** What the source says of the root's own name. It is weaker evidence, since the root may be a mount. */
const takesRootInOtherCase = (locations: readonly string[]): boolean =>
  locations.some((location) => {
    const cut = location.search(/(?<=^|[\\/])[^\\/]*\p{L}\P{L}*$/u);
    const [name = ''] = location.slice(cut).split(/[\\/]/);
    const other = inOtherCase(name);
    return !!other && locations.includes(location.slice(0, cut) + other + location.slice(cut + name.length));
  });

export async function ignoresCase(context: QueryContext): Promise<boolean> {
  const { project, snapshot, call } = context;
  // Callers poll during the scan, so a root that is slow to list is left to the scan.
  if (project.ignoresCase === undefined && (snapshot || !project.isSlowToProbe)) {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => {
        project.isSlowToProbe = true;
        resolve(undefined);
      }, PATIENCE_MS);
    });
    const verdict = await inScope(call, (own) => Promise.race([probe(context, own), late]))
      .catch(() => undefined)
      .finally(() => clearTimeout(timer));
    throwIfCancelled(call.signal);
    project.ignoresCase ??= verdict;
  }
  return project.ignoresCase ?? takesRootInOtherCase(project.locations);
}
