// The one table of methods. The facade, the RPC server and the RPC client are all built from it, and the
// compiler holds it to the ProjectVfs interface.
import { invalidArgument } from './errors.ts';
import {
  anyText,
  count,
  flag,
  globs,
  isRecord,
  oneOf,
  pathLike,
  pathList,
  readParameter,
  texts,
  type ParameterType,
} from './parameters.ts';
import type { CallOptions, ProjectVfs } from './vfs.ts';

export type MethodName = Exclude<keyof ProjectVfs, symbol>;

export type Result<M extends MethodName> = Awaited<ReturnType<ProjectVfs[M]>>;

type Options<M extends MethodName> = Omit<
  Required<Parameters<ProjectVfs[M]>> extends [...unknown[], infer Last] ? Last : never,
  'signal'
>;

/** The positional argument of a method, and the name that it has among named parameters. */
interface Subject<Name extends string = string, Value = unknown> {
  readonly name: Name;
  readonly type: ParameterType<Value>;
  readonly fallback?: Value;
  /** An array may stand in its place, and is then named `paths`. */
  readonly takesList?: true;
}

const path: Subject<'path', string> = { name: 'path', type: pathLike };
const pathOrRoot: Subject<'path', string> = { ...path, fallback: '' };
const pathOrList = { ...pathOrRoot, takesList: true } as const;
const paths: Subject<'paths', string[]> = { name: 'paths', type: pathList };
const patterns: Subject<'patterns', string[]> = { name: 'patterns', type: globs };
const query: Subject<'query', string> = { name: 'query', type: anyText };

/** How calls of a method are admitted, in a session and on the wire. */
export interface Policy {
  /**
   * A `long` call holds a place until it ends. A `small` one is about a few files, and mostly waits for the disk. A
   * `document` call is a small one that keeps its order among all others of that kind.
   */
  readonly kind: 'long' | 'small' | 'document';
  /** How many calls one party may have under way. */
  readonly atOnce: number;
  /** It answers from the party's copy of a document, if there is one. */
  readonly usesCopy: boolean;
  /** Its reply is always `short`, holds the `file` that it names, or the `texts` of many, or is a `list` of any length. */
  readonly reply: 'short' | 'file' | 'texts' | 'list';
}

const small = (atOnce: number): Policy => ({
  kind: 'small',
  atOnce,
  usesCopy: false,
  reply: 'short',
});
const long = (atOnce: number): Policy => ({ ...small(atOnce), kind: 'long', reply: 'list' });
const document: Policy = { ...small(64), kind: 'document', usesCopy: true };
const documentRead: Policy = { ...document, reply: 'file' };

const METHODS = {
  getProject: { policy: small(4), options: {} },
  getStatus: { policy: small(4), options: {} },
  getTree: { policy: long(4), subject: pathOrRoot, options: { depth: count } },
  getTreeChanges: { policy: long(4), options: { since: count } },
  list: {
    policy: { ...small(16), reply: 'list' },
    subject: pathOrRoot,
    options: { offset: count, limit: count, markIgnored: flag },
  },
  stat: { policy: small(64), subject: path, options: {} },
  // The callers of the job that runs, and of the next.
  refresh: { policy: long(256), subject: pathOrList, options: { force: flag } },
  openDocument: { policy: documentRead, subject: path, options: { encoding: anyText } },
  reloadDocument: { policy: documentRead, subject: path, options: { encoding: anyText } },
  readDocument: { policy: documentRead, subject: path, options: { encoding: anyText } },
  readDocuments: { policy: { ...long(2), reply: 'texts' }, subject: paths, options: {} },
  classify: { policy: { ...small(64), usesCopy: true }, subject: path, options: {} },
  closeDocument: { policy: document, subject: path, options: {} },
  listDocuments: { policy: { ...document, reply: 'list' }, options: {} },
  checkDocuments: { policy: { ...small(4), reply: 'list' }, options: {} },
  findFiles: {
    policy: long(2),
    subject: patterns,
    options: { kind: oneOf('file', 'directory', 'any'), limit: count, includeIgnored: flag },
  },
  // A party's calls share its cursors, so they must not overlap.
  getChanges: {
    policy: long(1),
    subject: patterns,
    options: { since: anyText, includeIgnored: flag, paths: pathList },
  },
  matchPaths: {
    policy: long(2),
    subject: query,
    options: { limit: count, includeIgnored: flag, fallBackToIgnored: flag, recent: texts },
  },
  searchText: {
    policy: { ...long(4), reply: 'texts' },
    subject: query,
    options: {
      path: pathLike,
      include: globs,
      filter: texts,
      caseSensitive: flag,
      wholeWord: flag,
      regex: flag,
      unicodeWords: flag,
      multiline: flag,
      context: count,
      fromPath: pathLike,
      fromLine: count,
      fromColumn: count,
      limit: count,
      includeIgnored: flag,
    },
  },
  measure: { policy: long(4), subject: pathOrRoot, options: {} },
  readBytes: {
    policy: { ...small(64), reply: 'file' },
    subject: path,
    options: { offset: count, length: count },
  },
  checksum: { policy: small(64), subject: path, options: {} },
  close: { policy: small(4), options: {} },
} satisfies {
  [M in MethodName]: {
    policy: Policy;
    subject?: Subject;
    options: { [K in keyof Options<M>]-?: ParameterType<Options<M>[K]> };
  };
};

type Table = typeof METHODS;

/** A method's arguments as one checked object of JSON values: the form they have on the wire. */
export type Params<M extends MethodName> = {
  [K in keyof Table[M]['options']]?: Table[M]['options'][K] extends ParameterType<infer Value>
    ? Value
    : never;
} & (Table[M] extends { subject: Subject<infer Name, infer Value> } ? Record<Name, Value> : unknown) &
  (Table[M] extends { subject: { takesList: true } } ? { paths?: string[] } : unknown);

/** Carries out one checked call. `createVfs` makes a whole `ProjectVfs` of it. */
export type Dispatch = <M extends MethodName>(
  method: M,
  params: Params<M>,
  signal: AbortSignal | undefined,
) => Promise<Result<M>>;

export const METHOD_NAMES = Object.keys(METHODS) as readonly MethodName[];

export const policyOf = (method: MethodName): Policy => METHODS[method].policy;

/**
 * The method whose queue a call of `method` waits in. Calls about documents depend on each other, so they share one.
 * Every other method has its own, so that a slow one holds up no other.
 */
export const queueOf = (method: MethodName): MethodName =>
  policyOf(method).kind === 'document' ? 'openDocument' : method;

const definitionOf = (
  method: MethodName,
): { subject?: Subject; options: Record<string, ParameterType<unknown>> } => METHODS[method];

function asRecord(method: MethodName, what: string, value: unknown): Record<string, unknown> {
  if (value === undefined || value === null) return {};
  if (!isRecord(value)) {
    throw invalidArgument(`${method}: the ${what} must be an object`);
  }
  return value as Record<string, unknown>;
}

/** `null` counts as absent, because that is how other languages' JSON libraries write an unset field. */
function checkParams<M extends MethodName>(
  method: M,
  given: unknown,
  named: Record<string, unknown>,
): Params<M> {
  const { subject, options } = definitionOf(method);
  const params: Record<string, unknown> = {};
  if (subject?.takesList && Array.isArray(given))
    params.paths = readParameter(method, 'paths', pathList, given);
  else if (subject)
    params[subject.name] = readParameter(method, subject.name, subject.type, given ?? subject.fallback);
  for (const [name, type] of Object.entries(options)) {
    const value = named[name];
    if (value !== undefined && value !== null) params[name] = readParameter(method, name, type, value);
  }
  return params as Params<M>;
}

/** Builds the public interface over `dispatch`. Bad arguments reject before they reach it. */
export function createVfs(dispatch: Dispatch): ProjectVfs {
  const bind =
    (method: MethodName) =>
    async (first: unknown, second: unknown): Promise<unknown> => {
      const options = asRecord(method, 'options', definitionOf(method).subject ? second : first);
      const signal = options.signal ?? undefined;
      if (signal !== undefined && !(signal instanceof AbortSignal)) {
        throw invalidArgument(`${method}: signal must be an AbortSignal`);
      }
      return dispatch(method, checkParams(method, first, options), signal);
    };
  const methods = Object.fromEntries(METHOD_NAMES.map((method) => [method, bind(method)]));
  // Some browsers have no Symbol.asyncDispose; compilers fall back on this registered symbol there.
  const dispose = (Symbol.asyncDispose as symbol | undefined) ?? Symbol.for('Symbol.asyncDispose');
  return Object.freeze({ ...methods, [dispose]: bind('close') }) as unknown as ProjectVfs;
}

function positional(
  method: MethodName,
  { name, type, takesList }: Subject,
  named: Record<string, unknown>,
): unknown {
  const [one, list] = [named[name] ?? undefined, named.paths ?? undefined];
  if (!takesList) return one;
  if (list === undefined) return one === undefined ? one : readParameter(method, name, type, one);
  if (one !== undefined) throw invalidArgument(`${method}: pass ${name} or paths, not both`);
  return readParameter(method, 'paths', pathList, list);
}

/** The inverse of `createVfs`: calls `vfs` with named parameters that came from outside. */
export async function callWithParams<M extends MethodName>(
  vfs: ProjectVfs,
  method: M,
  params: unknown,
  signal?: AbortSignal,
): Promise<Result<M>> {
  const named = asRecord(method, 'parameters', params);
  const { subject } = definitionOf(method);
  const options: CallOptions = { ...named, signal };
  const args = subject ? [positional(method, subject, named), options] : [options];
  return (vfs[method] as (...args: unknown[]) => Promise<Result<M>>)(...args);
}
