// How the session's machine names files: its roots, its platform, and the spellings that its disk takes for one name.
import type { Entry, ProjectInfo } from '../api/data.ts';
import { parentOf } from '../api/entries.ts';
import { hasCode } from '../api/errors.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { findProjectPath, HOST, isAbsolute, joinPath, type Platform } from '../paths.ts';
import type { Pace } from './pace.ts';
import type { Fold } from './store.ts';

export interface Naming {
  readonly roots: readonly string[];
  readonly platform: Platform;
  readonly ignoresCase: boolean;
  /** Whether the disk ignores Unicode form. It is not known until a name has two. */
  readonly ignoresForm?: boolean;
}

const withoutCase: Fold = (name) => name.toUpperCase().toLowerCase();
const withoutForm: Fold = (name) => name.normalize('NFC');
const withoutEither: Fold = (name) => withoutForm(withoutCase(name.normalize('NFD')));

export function foldOf({ ignoresCase, ignoresForm }: Naming): Fold | undefined {
  if (ignoresCase) return ignoresForm ? withoutEither : withoutCase;
  return ignoresForm ? withoutForm : undefined;
}

export function namingOf({ root, rootAliases = [], ignoresCase }: ProjectInfo): Naming {
  const roots = [root, ...rootAliases].filter((path) => isAbsolute(path, { sep: '\\' }));
  // A source that is not on a disk does not show its platform.
  const platform: Platform = roots[0] ? { sep: roots[0].startsWith('/') ? '/' : '\\' } : HOST;
  return { roots, platform, ignoresCase: ignoresCase ?? false };
}

/** `undefined` for a path outside the project. It throws for one that is not valid. */
export const projectPathOf = ({ roots, platform }: Naming, written: string): string | undefined =>
  findProjectPath(written, roots, platform);

function otherForm(name: string): string | undefined {
  if (!/[^ -~]/.test(name)) return undefined;
  return [name.normalize('NFC'), name.normalize('NFD')].find((form) => form !== name);
}

/** Whether the disk finds `entry` under the other Unicode form of its name, or `undefined` if it cannot tell now. */
async function probeForm(vfs: ProjectVfs, entry: Entry, other: string, { signal }: Pace) {
  const exists = (path: string): Promise<boolean | undefined> =>
    vfs.stat(path, { signal }).then(
      () => true,
      (error: unknown) => {
        if (hasCode(error, 'CANCELLED', 'SESSION_CLOSED')) throw error;
        return hasCode(error, 'NOT_FOUND') ? false : undefined;
      },
    );
  const [asListed, asOther] = await Promise.all([exists(entry.path), exists(other)]);
  return asListed ? asOther : undefined;
}

/** New names may show what the old ones could not. `isListed` is about the tree that has them. */
export async function learnNaming(
  vfs: ProjectVfs,
  known: Naming,
  { added, isListed }: { added: readonly Entry[]; isListed: (path: string) => boolean },
  pace: Pace,
): Promise<Naming> {
  let { ignoresCase, ignoresForm } = known;
  if (!ignoresCase && added.some(({ name, path }) => name === path))
    ({ ignoresCase } = namingOf(await vfs.getProject({ signal: pace.signal })));
  for (const entry of added) {
    if (ignoresForm !== undefined) break;
    const name = otherForm(entry.name);
    if (name !== undefined) {
      const other = joinPath(parentOf(entry.path), name);
      ignoresForm = !isListed(other) && (await probeForm(vfs, entry, other, pace));
    }
    if (pace.due) await pace.rest();
  }
  return { ...known, ignoresCase, ignoresForm };
}
