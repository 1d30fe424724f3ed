// Turns each call of one party into a command, and its reply into data that the caller owns.
import type { Outcome } from '../../machines/messages.ts';
import type { RefreshResult, ReloadResult } from '../api/data.ts';
import { asVfsError, sessionClosed } from '../api/errors.ts';
import { createVfs, policyOf, type Dispatch, type MethodName, type Params } from '../api/methods.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { toProjectPath } from '../paths.ts';
import type { QueryContext } from '../queries/context.ts';
import { locateHints } from '../queries/hints.ts';
import { QUERIES, type QueryName } from '../queries/index.ts';
import { pathsToRefresh } from '../queries/locate.ts';
import { CallOrder } from '../scheduling/call-order.ts';
import { consumerFacades, OWNER } from '../scheduling/party.ts';
import { canonicalEncoding } from '../text/encoding/names.ts';
import { Channel } from './channel.ts';
import { DocumentCommands, ORDER_TIMEOUT_MS, type DocumentDraft } from './document-commands.ts';
import { hasUnknownRoot, withRealRoots } from './linked-params.ts';
import { expectOutcome } from './outcomes.ts';
import { seal, unseal } from './seal.ts';
import { spellingOf } from './spelling.ts';

type Signal = AbortSignal | undefined;

interface Caller {
  readonly signal: Signal;
  /** A cancelled call is rejected at once, but keeps its place until this has stopped. */
  work?: Promise<unknown>;
}

interface Common {
  readonly path?: string;
  readonly paths?: readonly string[];
  readonly encoding?: string;
  readonly force?: boolean;
}

export const facadesByVfs = new WeakMap<ProjectVfs, Facade>();

export class Facade {
  readonly vfs: ProjectVfs = createVfs(((method, params, signal) =>
    this.#dispatch(method, params, signal)) as Dispatch);
  readonly #channel: Channel;
  readonly #documents: DocumentCommands;
  /** Of document calls, while the links in an absolute path are looked up. */
  readonly #order = new CallOrder<string | undefined>(ORDER_TIMEOUT_MS);

  constructor(channel: Channel) {
    this.#channel = channel;
    this.#documents = new DocumentCommands(channel, (path) =>
      this.#query('spell', path, false, (context) => spellingOf(context, path, true), undefined),
    );
    facadesByVfs.set(this.vfs, this);
    if (channel.id !== OWNER) consumerFacades.add(this.vfs);
  }

  /** Resolves once the root is verified. */
  opened(): Promise<void> {
    return this.#channel.whenServing(undefined, () => Promise.resolve());
  }

  /** A party that has ended gives one that has ended too. */
  addConsumer(): Facade {
    const { session, host, ended } = this.#channel;
    if (ended) return this;
    return new Facade(new Channel(session, session.nextConsumerId(), host));
  }

  async #dispatch(method: MethodName, given: Common, signal: Signal): Promise<unknown> {
    const channel = this.#channel;
    if (method !== 'close') return channel.whenServing(signal, () => this.#admit(method, given, { signal }));
    if (channel.id === OWNER) await channel.session.close();
    else channel.end(sessionClosed());
    return undefined;
  }

  async #admit(method: MethodName, given: Common, caller: Caller): Promise<unknown> {
    const { session, id } = this.#channel;
    const { project } = session;
    if (!project) throw sessionClosed();
    const place = project.admission.admit(method, given.path, { party: id, signal: caller.signal });
    const start = (): Promise<unknown> =>
      session.project === project
        ? this.#followLinks(method, given, caller)
        : Promise.reject(sessionClosed());
    const admitted = Promise.resolve(place).catch(() => undefined);
    try {
      if (typeof place === 'function') return await start();
      // The call waits in the channel, so that whatever cuts off the calls under way cuts it off too.
      return await this.#channel.wait(caller.signal, (proceed) => void admitted.then(() => proceed(start)));
    } finally {
      const leave = (): void => void admitted.then((release) => release?.());
      if (caller.work) caller.work.then(leave, leave);
      else leave();
    }
  }

  #followLinks(method: MethodName, given: Common, caller: Caller): Promise<unknown> {
    const isUnknown = hasUnknownRoot(method, given, this.#channel.session.project?.locations ?? []);
    const keepsOrder = policyOf(method).kind === 'document';
    if (!isUnknown && (!keepsOrder || this.#order.isClear(given.path)))
      return this.#start(method, given, caller);
    const position = keepsOrder ? this.#order.enter(given.path) : undefined;
    const follow = (context: QueryContext): Promise<Common> => withRealRoots(context, method, given);
    const real = isUnknown ? this.#query('locate', undefined, false, follow, caller.signal) : given;
    const ready = Promise.all([real, position?.ready]);
    const reply = ready.then(([params]) => this.#start(method, params, caller));
    // The next call may start once this one has.
    void ready.then(position?.leave, position?.leave).catch(() => undefined);
    return reply;
  }

  async #start(method: MethodName, given: Common, caller: Caller): Promise<unknown> {
    const { signal } = caller;
    const path = toProjectPath(given.path ?? '', this.#channel.session.project?.locations);
    const encoding = given.encoding === undefined ? undefined : canonicalEncoding(given.encoding);
    switch (method) {
      case 'refresh':
        return this.#refresh(given.paths ?? path, given.force ?? false, signal);
      case 'openDocument': {
        const { changed, ...result } = await this.#read({ type: 'document.open', path, encoding }, signal);
        return result;
      }
      case 'reloadDocument':
        return this.#read({ type: 'document.reload', path, encoding }, signal);
      case 'closeDocument':
        this.#expect('closed', await this.#documents.send({ type: 'document.close', path }, signal), path);
        return undefined;
      default:
        return this.#ask(
          method as QueryName,
          { ...given, encoding, path } as Common & { path: string },
          caller,
        );
    }
  }

  #ask<M extends QueryName>(
    method: M,
    params: Params<M> & { path: string },
    caller: Caller,
  ): Promise<unknown> {
    const { needsTree, answer } = QUERIES[method];
    const call = async (context: QueryContext): Promise<unknown> => {
      const path = spellingOf(context, params.path, policyOf(method).usesCopy);
      return answer(context, { ...params, path: typeof path === 'string' ? path : await path });
    };
    const start = (context: QueryContext): Promise<unknown> => (caller.work = call(context));
    return this.#query(method, params.path || undefined, needsTree, start, caller.signal);
  }

  async #query<Answer>(
    method: string,
    path: string | undefined,
    needsTree: boolean,
    answer: (context: QueryContext) => Answer | Promise<Answer>,
    signal: Signal,
  ): Promise<Answer> {
    const call = seal('call', { party: this.#channel.id, history: this.#channel.history, answer });
    const outcome = await this.#channel.request({ type: 'query', method, path, needsTree, call }, signal);
    return unseal(this.#expect('answered', outcome).answer) as Answer;
  }

  async #refresh(place: string | readonly string[], force: boolean, signal: Signal): Promise<RefreshResult> {
    const path = typeof place === 'string' ? place : undefined;
    const locate = async (context: QueryContext): Promise<{ paths: string[] }> =>
      typeof place === 'string'
        ? { paths: await pathsToRefresh(context, await spellingOf(context, place, false)) }
        : locateHints(context, place);
    // A bad path fails here, for its own caller, and never in a job that others share.
    const scope = path === '' ? { paths: [path] } : await this.#query('locate', path, false, locate, signal);
    const outcome = await this.#channel.request({ type: 'refresh', ...scope, force }, signal);
    const { revisions, changes } = this.#expect('refreshed', outcome);
    const { added, removed, changed } = changes ? unseal(changes) : { added: [], removed: [], changed: [] };
    return {
      ...revisions,
      added: added.map((node) => node.path),
      removed: removed.map((node) => node.path),
      changed: changed.map(({ after }) => after.path),
    };
  }

  async #read(draft: DocumentDraft, signal: Signal): Promise<ReloadResult> {
    const { history } = this.#channel;
    const hadCopy = draft.type === 'document.open' && !!this.#channel.documents?.get(draft.path)?.copy;
    const { result, changed } = await this.#documents
      .send(draft, signal)
      .then((outcome) => unseal(this.#expect('read', outcome, draft.path).reading))
      .catch((error: unknown) => {
        history.noteRead(draft.path, asVfsError(error));
        throw error;
      });
    if (result.status === 'unsupported') history.noteRead(result.path, result);
    else if (!hadCopy) history.noteRead(result.document.path, result);
    return result.status === 'opened'
      ? { ...result, document: { ...result.document }, changed }
      : { ...result, changed };
  }

  #expect<Kind extends Outcome['kind']>(
    kind: Kind,
    outcome: Outcome,
    path = '',
  ): Extract<Outcome, { kind: Kind }> {
    return expectOutcome(kind, outcome, path, this.#channel.session.project?.limits);
  }
}
