// The parameters of a call that can hold an absolute path, and so may reach the project through a link.
import type { MethodName } from '../api/methods.ts';
import { needsRoot } from '../paths.ts';
import type { QueryContext } from '../queries/context.ts';
import { linkFollower, mayLeadInside } from '../queries/linked-roots.ts';

/** A longer list is checked in a query, which lets the event loop turn. */
const MAX_CHECKED_AT_ONCE = 64;
const WITH_PATHS = ['path', 'paths', 'fromPath', 'patterns', 'include'];

function pathParams(method: MethodName, params: object): [string, string | string[]][] {
  const isPath = (name: string): boolean =>
    WITH_PATHS.includes(name) || (name === 'query' && method === 'matchPaths');
  return Object.entries<string | string[]>(params as Record<string, string>).filter(([name]) => isPath(name));
}

/** A glob's `!` stands before its path. */
const signOf = (name: string, written: string): string =>
  (name === 'patterns' || name === 'include') && written.startsWith('!') ? '!' : '';

export const hasUnknownRoot = (method: MethodName, params: object, roots: readonly string[]): boolean =>
  pathParams(method, params).some(([name, value]) => {
    const all = Array.isArray(value) ? value : [value];
    return all.some((written) => {
      const path = written.slice(signOf(name, written).length);
      return all.length > MAX_CHECKED_AT_ONCE ? needsRoot(path) : mayLeadInside(path, roots);
    });
  });

export async function withRealRoots<Params extends object>(
  context: QueryContext,
  method: MethodName,
  params: Params,
): Promise<Params> {
  const follow = linkFollower(context);
  const real: Record<string, unknown> = {};
  for (const [name, value] of pathParams(method, params)) {
    const paths: string[] = [];
    for (const written of [value].flat()) {
      const sign = signOf(name, written);
      paths.push(sign + (await follow(written.slice(sign.length))));
    }
    real[name] = Array.isArray(value) ? paths : paths[0];
  }
  return { ...params, ...real };
}
