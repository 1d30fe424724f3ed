// Finds where a path really is on the source, now.
import type { Entry } from '../api/data.ts';
import { nameOf, parentOf } from '../api/entries.ts';
import { hasCode, pathError, type VfsError } from '../api/errors.ts';
import { joinPath, segmentsOf } from '../paths.ts';
import { isDeadEnd, sourceError } from '../source/errors.ts';
import type { QueryContext } from './context.ts';

/** Runs `look` on the real place of `folder`, and drops what it saw if a link took the folder's place meanwhile. */
export async function lookInto<Seen>(
  { project: { reader }, call }: QueryContext,
  folder: string,
  look: (real: string) => Promise<Seen>,
): Promise<Seen> {
  const real = folder === '' ? folder : await reader.resolve(folder, call);
  const seen = await look(real);
  if ((await reader.resolve(real, call)) === real) return seen;
  throw pathError('IO_ERROR', folder, 'it was replaced while it was being read');
}

/** Rejects unless the source still has an entry of the kind of `node` in its place. */
export async function checkStillThere(context: QueryContext, { name, path, kind }: Entry): Promise<void> {
  const { project, call } = context;
  const now = await lookInto(context, parentOf(path), (real) =>
    project.reader.stat(joinPath(real, name), call),
  );
  if (now.kind !== kind) throw pathError(kind === 'directory' ? 'NOT_A_DIRECTORY' : 'NOT_FOUND', path);
}

/** The tree knows entries by their real paths, so a refresh through a link must cover those too. */
export async function pathsToRefresh({ project, call }: QueryContext, path: string): Promise<string[]> {
  /** Also for what is gone: the nearest folder that exists decides. It bisects, as a deep path is slow to resolve. */
  async function realPlaceOf(written: string): Promise<string> {
    const names = segmentsOf(written);
    let [low, high] = [0, names.length];
    let nearest: string | VfsError | undefined;
    for (let depth = high; low <= high; depth = (low + high + 1) >> 1) {
      const found = await project.reader.resolve(names.slice(0, depth).join('/'), call).then(
        (real) => joinPath(real, names.slice(depth).join('/')),
        (error: unknown) => {
          if (depth > 0 && isDeadEnd(error)) return undefined;
          // A path may come back into the project further on.
          if (hasCode(error, 'OUTSIDE_PROJECT')) return sourceError(error, path);
          throw sourceError(error, path);
        },
      );
      if (found === undefined) high = depth - 1;
      else [nearest, low] = [found, depth + 1];
    }
    if (typeof nearest === 'string') return nearest;
    throw nearest ?? pathError('NOT_FOUND', path);
  }

  const entry = joinPath(await realPlaceOf(parentOf(path)), nameOf(path));
  // A link that leads outside is itself inside, and may be new.
  const target = await project.reader.resolve(entry, call).catch((error: unknown) => {
    if (isDeadEnd(error) || hasCode(error, 'OUTSIDE_PROJECT')) return entry;
    throw sourceError(error, path);
  });
  return [...new Set([path, entry, target])];
}
