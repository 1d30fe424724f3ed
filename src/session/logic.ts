// The actor that a host invokes. The session's machine runs as its child, out of the host's reach: no event from the
// host gets there, and a host that is stopped and started again gets a new machine that takes up where the old one was.
// Its persisted snapshot holds only what is needed to open the project again. XState's own would restore states that wait
// for I/O which is no longer running.
import type { ActorLogic, ActorScope, AnyActorRef, EventObject, Snapshot } from 'xstate';
import { STOP_EVENT } from '../../machines/xstate-internals.ts';
import type { SavedDocument } from '../../machines/messages.ts';
import type { SessionStart } from '../../machines/session-context.ts';
import { OWNER } from '../scheduling/party.ts';
import { Channel } from './channel.ts';
import { Facade } from './facade.ts';
import { originOfInput, originOfRecipe, type Origin, type SessionBindings } from './origin.ts';
import type { SessionOutput } from './output.ts';
import { load, save, type Saved } from './saved.ts';
import { seal, unseal } from './seal.ts';
import { Session, type SessionActor } from './session.ts';
import { StartWatch } from './start-watch.ts';

type HostSnapshot = Snapshot<SessionOutput>;
type HostScope = ActorScope<HostSnapshot, EventObject>;

interface Embedded {
  readonly session: Session;
  readonly watch: StartWatch;
  hasWarned?: boolean;
}

/** The private state of each snapshot. The host can read a snapshot's fields, so this is not one of them. */
const privately = new WeakMap<HostSnapshot, Embedded & { start?: SessionStart }>();

/** A host may restore from the very object that it was given. The session then gets its functions back from here. */
const bindingsOfSaved = new WeakMap<object, SessionBindings>();

export const ownersFacades = new WeakMap<AnyActorRef, Facade>();

const MACHINE_ID = 'session';

/** The input for a new machine that goes on from where `actor` is now. */
function stateOf(actor: SessionActor | undefined): SessionStart | undefined {
  const { origin, opened, saved, revision } = actor?.getSnapshot().context ?? {};
  if (!origin) return undefined;
  const documents = new Map(saved);
  for (const [id, consumer] of opened?.consumers ?? []) {
    const own = consumer.getSnapshot().context;
    const open = own.documents
      .values()
      .flatMap(({ path, copy }) => (copy ? { path, encoding: copy.requestedEncoding, copy } : []));
    documents.set(id, own.saved ?? open);
  }
  return { origin, saved: documents, revision: opened?.tree.getSnapshot().context.tree.revision ?? revision };
}

const ownersDocuments = ({ saved }: SessionStart): SavedDocument[] =>
  saved?.get(OWNER)?.map(({ path, encoding }) => ({ path, encoding })) ?? [];

const startOf = (origin: SessionStart['origin'], documents: readonly SavedDocument[]): SessionStart => ({
  origin,
  saved: new Map([[OWNER, documents]]),
});

function snapshotOf(embedded: Embedded, status: 'active' | 'stopped', start?: SessionStart): HostSnapshot {
  const { end, failure } = embedded.session;
  const output: SessionOutput = failure ? { status: 'failed', error: failure } : { status: 'closed' };
  const snapshot: HostSnapshot = end
    ? { status: 'done', output, error: undefined }
    : { status, output: undefined, error: undefined };
  privately.set(snapshot, { ...embedded, start });
  return snapshot;
}

function embed(self: AnyActorRef): Embedded {
  const embedded = { session: new Session(), watch: new StartWatch(self) };
  ownersFacades.set(self, new Facade(new Channel(embedded.session, OWNER, embedded.watch)));
  return embedded;
}

const begin = ({ self }: HostScope, origin: Origin, documents: readonly SavedDocument[] = []): HostSnapshot =>
  snapshotOf(embed(self), 'active', startOf(seal('origin', origin), documents));

function stop(snapshot: HostSnapshot, scope: HostScope): HostSnapshot {
  const own = privately.get(snapshot);
  const actor = own?.session.actor;
  if (!own?.start || !actor) return snapshot;
  // React puts this snapshot back in order to start again. If nobody does, the texts are freed with it.
  own.start = stateOf(actor) ?? own.start;
  own.watch.stopped();
  scope.stopChild(actor);
  return snapshotOf(own, 'stopped', startOf(own.start.origin, ownersDocuments(own.start)));
}

function transition(snapshot: HostSnapshot, { type }: EventObject, scope: HostScope): HostSnapshot {
  const own = privately.get(snapshot);
  if (!own) return snapshot;
  if (type === 'close') void own.session.close();
  if (own.session.end) return snapshotOf(own, 'stopped');
  if (type === STOP_EVENT) return stop(snapshot, scope);
  if (!own.hasWarned && process.env.NODE_ENV !== 'production') {
    own.hasWarned = true;
    console.warn(
      `prometeu-vfs ignored the event ${JSON.stringify(type)}: a session takes no event but "close". Call the facade that connectSession(actor) gives, or invoke the actors of createCommandActors.`,
    );
  }
  return snapshot;
}

function start(snapshot: HostSnapshot, { self }: HostScope): void {
  const own = privately.get(snapshot);
  if (!own?.start || snapshot.status !== 'active') return;
  own.watch.started();
  if (own.session.end) {
    self.send({ type: 'close' });
    return;
  }
  own.session.start(own.start, { id: MACHINE_ID, parent: self });
  // The machine has the copies now, and they must be freed when their documents close.
  own.start = startOf(own.start.origin, []);
}

function persist(snapshot: HostSnapshot): Saved {
  const own = privately.get(snapshot);
  const state = own && !own.session.end && (stateOf(own.session.actor) ?? own.start);
  if (!state) return save({ isOver: true, error: own?.session.failure });
  const origin = unseal(state.origin);
  if ('error' in origin) return save({ isOver: false, error: origin.error });
  const saved = save({ recipe: origin.recipe, documents: ownersDocuments(state) });
  bindingsOfSaved.set(saved, origin.bindings);
  return saved;
}

export const createLogic = (bound: SessionBindings): ActorLogic<HostSnapshot, EventObject, unknown> => ({
  getInitialSnapshot: (scope, input) => begin(scope, originOfInput(input, bound)),
  start,
  transition,
  getPersistedSnapshot: (snapshot) => persist(snapshot) as unknown as Snapshot<unknown>,
  restoreSnapshot(saved, scope) {
    const loaded = load(saved);
    if ('recipe' in loaded)
      return begin(
        scope,
        originOfRecipe(loaded.recipe, bindingsOfSaved.get(saved) ?? bound),
        loaded.documents,
      );
    if (loaded.error && !loaded.isOver) return begin(scope, { error: loaded.error });
    const embedded = embed(scope.self);
    embedded.session.finish(loaded.error);
    return snapshotOf(embedded, 'stopped');
  },
});
