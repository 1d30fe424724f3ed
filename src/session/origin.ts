// A session's origin is what it is opened from. Its recipe is the plain data, which a host's snapshot can store. Its
// bindings are the functions, which a snapshot cannot.
import { asVfsError, invalidArgument, quote, type VfsError } from '../api/errors.ts';
import type { DocumentHandler } from '../api/options.ts';
import { isUrl } from '../api/parameters.ts';
import { checkInput, type PlainOptions } from '../project/settings.ts';
import { diskSource } from '../source/disk/source.ts';
import { assertSource, isSource, sourceError } from '../source/errors.ts';
import type { ProjectSource } from '../source/port.ts';

/** The functions that every session of one logic has, also a restored one. */
export interface SessionBindings {
  /** Asked after those of the input. One of the input replaces one with the same id. */
  readonly handlers?: readonly DocumentHandler[];
  /** Makes the source for the input's `root`, which then need not be a folder. Default: `diskSource`. */
  readonly source?: (root: string) => ProjectSource;
}

export interface Recipe {
  /** An absolute path, unless `hasOwnSource`. */
  readonly root: string;
  readonly hasOwnSource: boolean;
  readonly handlerIds: readonly string[];
  readonly options: PlainOptions;
}

/** Bad input is kept as its error, because the session must start in order to end as `failed`. */
export type Origin =
  { readonly recipe: Recipe; readonly bindings: SessionBindings } | { readonly error: VfsError };

function withInputFirst(given: readonly DocumentHandler[], bound: SessionBindings): DocumentHandler[] {
  const others = bound.handlers?.filter(({ id }) => !given.some((handler) => handler.id === id));
  return [...given, ...(others ?? [])];
}

function placeOf(
  root: unknown,
  { source }: SessionBindings,
): { root: string; source: SessionBindings['source'] } {
  if (isSource(root)) return { root: root.root, source: () => root };
  if (!source) return { root: diskSource(root as string).root, source };
  if (typeof root === 'string' || isUrl(root)) return { root: String(root), source };
  throw invalidArgument('The project root must be a string, a URL or a ProjectSource');
}

export function originOfInput(input: unknown, bound: SessionBindings): Origin {
  try {
    const { root: given, handlers: own, ...options } = checkInput(input);
    const { root, source } = placeOf(given, bound);
    const handlers = withInputFirst(own, bound);
    const recipe = { root, hasOwnSource: !!source, handlerIds: handlers.map(({ id }) => id), options };
    return { recipe, bindings: { handlers, source } };
  } catch (error) {
    return { error: asVfsError(error) };
  }
}

/** Without one of its functions, a restored session would show other files or other text, and not say so. */
export function originOfRecipe(recipe: Recipe, bindings: SessionBindings): Origin {
  const ids = bindings.handlers?.map(({ id }) => id) ?? [];
  const lost = [
    ...(recipe.hasOwnSource && !bindings.source ? [`the source of ${quote(recipe.root)}`] : []),
    ...recipe.handlerIds.filter((id) => !ids.includes(id)).map((id) => `the handler "${id}"`),
  ];
  if (lost.length === 0)
    return { recipe: { ...recipe, hasOwnSource: !!bindings.source, handlerIds: ids }, bindings };
  const message = `The saved session cannot be restored without ${lost.join(' and ')}. A snapshot holds no functions: bind them to the logic with createProjectSession`;
  return { error: invalidArgument(message) };
}

/** The input for `verifyProject`. It calls the host's code, so it belongs in an effect. */
export function inputOf(origin: Origin): unknown {
  if ('error' in origin) throw origin.error;
  const { root, options } = origin.recipe;
  const { handlers, source: makeSource = diskSource } = origin.bindings;
  try {
    const source = makeSource(root);
    assertSource(source, 'What the bound source gives');
    return { ...options, handlers, root: source };
  } catch (error) {
    throw sourceError(error, root);
  }
}
