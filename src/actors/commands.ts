import { fromPromise, type AnyActorRef, type PromiseActorLogic } from 'xstate';
import { asVfsError, invalidArgument } from '../api/errors.ts';
import { callWithParams, METHOD_NAMES, type MethodName, type Params, type Result } from '../api/methods.ts';
import type { PathLike, ProjectVfs } from '../api/vfs.ts';

/** A host ends the session by leaving the state that invokes it. */
type CommandName = Exclude<MethodName, 'close'>;

/** The name that a method's first argument has among its named parameters, where it is the only required one. */
type SubjectName<M extends MethodName> = {
  [K in keyof Params<M>]-?: undefined extends Params<M>[K] ? never : K;
}[keyof Params<M>];

type Argument<M extends MethodName, Index extends number> = Parameters<ProjectVfs[M]>[Index];

type Options<Given> = Omit<NonNullable<Given>, 'signal'>;

type ListOf<M extends MethodName> = 'paths' extends keyof Params<M>
  ? { paths?: readonly PathLike[] }
  : unknown;

/** A method's named parameters, as on the wire. They may be left out where none is required. */
export type CommandInput<M extends CommandName> = [SubjectName<M>] extends [never]
  ? ([keyof Params<M>] extends [never] ? Record<string, never> : Options<Argument<M, 0>>) | undefined
  : undefined extends Argument<M, 0>
    ? (Partial<Record<SubjectName<M>, PathLike>> & ListOf<M> & Options<Argument<M, 1>>) | undefined
    : Record<SubjectName<M>, Argument<M, 0>> & Options<Argument<M, 1>>;

export type CommandActors = { readonly [M in CommandName]: PromiseActorLogic<Result<M>, CommandInput<M>> };

/** The actor that makes a call, and its system. */
export interface CommandScope {
  readonly self: AnyActorRef;
  readonly system: AnyActorRef['system'];
}

type FindProject = (scope: CommandScope) => ProjectVfs | PromiseLike<ProjectVfs>;

const isThenable = (value: unknown): value is PromiseLike<unknown> => 'then' in Object(value);

function command(method: CommandName, findProject: FindProject): PromiseActorLogic<unknown> {
  async function call(scope: CommandScope, input: unknown, signal: AbortSignal): Promise<unknown> {
    const found = findProject(scope);
    // Without a needless wait, a command keeps its order with the calls that the host makes itself.
    const vfs = isThenable(found) ? await found : found;
    if (!(method in Object(vfs)))
      throw invalidArgument(`${method}: the function given to createCommandActors must return a ProjectVfs`);
    return callWithParams(vfs, method, input, signal);
  }
  // A stopped command never settles. React starts a stopped actor again, which would take that for its own outcome.
  return fromPromise(
    ({ self, system, input, signal }) =>
      new Promise((resolve, reject) => {
        call({ self, system }, input, signal).then(
          (reply) => signal.aborted || resolve(reply),
          (error: unknown) => signal.aborted || reject(asVfsError(error)),
        );
      }),
  );
}

/**
 * One promise actor for each method but `close`. Its input is the method's named parameters, its output the reply and
 * its error a `VfsError`. Leaving the invoking state cancels the call. `findProject` runs for each call, and gives a
 * facade, an RPC client or a promise of one.
 *
 * @example
 * const commands = createCommandActors(({ system }) => connectSession(system.get('vfs')));
 * setup({ actors: { projectSession, ...commands } }).createMachine({
 *   invoke: { id: 'vfs', systemId: 'vfs', src: 'projectSession', input: { root } },
 *   initial: 'loading',
 *   states: { loading: { invoke: { src: 'openDocument', input: { path: 'src/main.pbs' }, onDone: 'shown' } }, shown: {} },
 * });
 */
export function createCommandActors(findProject: FindProject): CommandActors {
  if (typeof findProject !== 'function')
    throw invalidArgument(
      'createCommandActors needs a function that returns a ProjectVfs, such as () => vfs',
    );
  const names = METHOD_NAMES.filter((method) => method !== 'close');
  return Object.fromEntries(
    names.map((method) => [method, command(method, findProject)]),
  ) as unknown as CommandActors;
}
