// The ways to a session: open one on its own, have the host's machine invoke one, or join one as a consumer.
import type { ActorLogic, ActorRefFromLogic, AnyActorRef, InspectionEvent, Observer, Snapshot } from 'xstate';
import { invalidArgument, messageOf } from '../api/errors.ts';
import type { ProjectOptions } from '../api/options.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { fieldsOf, readHandlers } from '../project/settings.ts';
import { OWNER } from '../scheduling/party.ts';
import type { ProjectSource } from '../source/port.ts';
import { Channel } from './channel.ts';
import { Facade, facadesByVfs } from './facade.ts';
import { createLogic, ownersFacades } from './logic.ts';
import { originOfInput, type SessionBindings } from './origin.ts';
import type { SessionOutput } from './output.ts';
import { seal } from './seal.ts';
import { Session } from './session.ts';

/** A folder, as a path or a `file:` URL, or any source. */
export type ProjectRoot = string | URL | ProjectSource;

export interface OpenOptions extends ProjectOptions {
  /**
   * An XState inspection observer, for debugging. It sees paths, but no file contents and no trees.
   * If it throws, the session goes on, and the first error becomes a process warning.
   */
  readonly inspect?: Observer<InspectionEvent> | ((event: InspectionEvent) => void);
}

export interface SessionInput extends ProjectOptions {
  readonly root: ProjectRoot;
}

/** The session's states and events are internal, so its type shows only how it starts and ends. */
export type ProjectSession = ActorLogic<Snapshot<SessionOutput>, { type: 'close' }, SessionInput>;

export type ProjectSessionRef = ActorRefFromLogic<ProjectSession>;

/**
 * The session as actor logic, for a host's machine to invoke. Leaving the invoking state closes it.
 *
 * @example
 * const studio = createMachine({ invoke: { id: 'vfs', src: projectSession, input: { root: 'games/star-hopper' } } });
 */
export const projectSession = createLogic({}) as ProjectSession;

/**
 * `projectSession` with handlers or a source bound to it. Unlike those in the input, they are still there when the
 * host is restored from a stored snapshot.
 *
 * @example
 * const session = createProjectSession({ handlers: [palette], source: (root) => subSource(diskSource(root), 'game') });
 * const studio = setup({ actors: { session } }).createMachine({ invoke: { id: 'vfs', src: 'session', input: { root } } });
 */
export function createProjectSession(bindings: SessionBindings): ProjectSession {
  const { handlers, source } = fieldsOf(bindings, 'createProjectSession: the bindings');
  if (source !== undefined && typeof source !== 'function')
    throw invalidArgument('createProjectSession: source must be a function from a root to a ProjectSource');
  return createLogic({
    handlers: readHandlers(handlers),
    source: bindings.source,
  }) as ProjectSession;
}

/**
 * The commands and queries of an embedded session. Calls wait while the session is opening.
 *
 * @example
 * const vfs = connectSession(createActor(studio).start().getSnapshot().children.vfs);
 */
export function connectSession(session: AnyActorRef | undefined): ProjectVfs {
  const facade = session && ownersFacades.get(session);
  if (facade) return facade.vfs;
  throw invalidArgument(
    'connectSession needs an actor of projectSession. There is none outside the state that invokes it, and system.get finds none once the session has ended',
  );
}

/**
 * Another party to the session of `vfs`. It shares the tree and the limits, and has open documents of its own. Its
 * `close()` frees them and leaves the session running.
 *
 * @example
 * const languageServer = addConsumer(vfs);
 * const { added } = await languageServer.getChanges('src/**');
 */
export function addConsumer(vfs: ProjectVfs): ProjectVfs {
  const facade = facadesByVfs.get(vfs);
  if (facade) return facade.addConsumer().vfs;
  throw invalidArgument(
    'addConsumer needs what openProject, connectSession or addConsumer gave. Another process gets a consumer from its server',
  );
}

/** XState calls observers in the middle of a transition, where a throw would crash the actor or lose a reply. */
function harmless(inspect: unknown): ((event: InspectionEvent) => void) | undefined {
  if (inspect === undefined || inspect === null) return undefined;
  const observer = (typeof inspect === 'function' ? { next: inspect } : inspect) as Observer<InspectionEvent>;
  if (typeof observer.next !== 'function') {
    throw invalidArgument(
      'openProject: inspect must be a function or an observer with next(), such as createInspector(…).inspect',
    );
  }
  let hasWarned = false;
  const warn = (error: unknown): void => {
    if (!hasWarned) process.emitWarning(`The inspect observer of prometeu-vfs failed: ${messageOf(error)}`);
    hasWarned = true;
  };
  return (event) => {
    try {
      const result: unknown = observer.next?.(event);
      if (result instanceof Promise) result.catch(warn);
    } catch (error) {
      warn(error);
    }
  };
}

/**
 * Opens a project in a session of its own. Resolves once the root is verified, while the scan goes on.
 * `await using` needs Node 24, or 20.4 when it is compiled. `close()` does the same everywhere.
 *
 * @example
 * await using vfs = await openProject('games/star-hopper');
 * const { root } = await vfs.getTree();
 */
export async function openProject(root: ProjectRoot, options: OpenOptions = {}): Promise<ProjectVfs> {
  if (typeof options !== 'object') throw invalidArgument('openProject: the options must be an object');
  const { inspect, ...settings } = { ...options };
  const observer = harmless(inspect);
  const session = new Session();
  const facade = new Facade(new Channel(session, OWNER));
  const origin = seal('origin', originOfInput({ ...settings, root }, {}));
  session.start({ origin }, { id: 'vfs', inspect: observer });
  await facade.opened();
  return facade.vfs;
}
