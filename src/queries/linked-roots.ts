// An absolute path may reach the project through a link outside it, as every path in /tmp does on macOS. This looks up
// where the start of such a path leads. Links can be repointed, so nothing is remembered from one call to the next.
import nodePath from 'node:path';
import { fileURLToPath } from 'node:url';
import { Pace } from '../async/pace.ts';
import { insideProject, isTooLong, needsRoot } from '../paths.ts';
import { absentUnlessInterrupted } from '../source/errors.ts';
import type { QueryContext } from './context.ts';

/** Whether `written` is absolute, and not below any known path of the root. */
export const mayLeadInside = (written: string, roots: readonly string[]): boolean =>
  roots.length > 0 &&
  needsRoot(written) &&
  !isTooLong(written) &&
  insideProject(written, roots) === undefined;

function absoluteOf(written: string): string | undefined {
  try {
    const absolute = nodePath.resolve(/^file:/i.test(written) ? fileURLToPath(written) : written);
    // Windows would contact the server that such a path names, and offer it the user's credentials.
    return absolute.startsWith('\\\\') ? undefined : absolute;
  } catch {
    return undefined;
  }
}

/** Gives each path with its start replaced by the real one, if that is in the project. Any other stays as it is. */
export function linkFollower({ project, call }: QueryContext): (written: string) => Promise<string> {
  const { reader, locations } = project;
  const pace = new Pace(call.signal);
  const realPaths = new Map<string, string | undefined>();
  return async (written) => {
    if (pace.due) await pace.rest();
    const absolute = mayLeadInside(written, locations) ? absoluteOf(written) : undefined;
    if (absolute === undefined) return written;
    const { root } = nodePath.parse(absolute);
    const rest = absolute.slice(root.length).split(nodePath.sep);
    for (let start = root; rest.length > 0;) {
      start = nodePath.join(start, rest.shift() ?? '');
      if (!realPaths.has(start))
        realPaths.set(start, await reader.realPathOnDisk(start, call).catch(absentUnlessInterrupted));
      const real = realPaths.get(start);
      if (real === undefined) break;
      if (insideProject(real, locations) !== undefined)
        return [real.replaceAll(nodePath.sep, '/'), ...rest].join('/') + (written.endsWith('/') ? '/' : '');
    }
    return written;
  };
}
