// Turns each call of one party into a command, and its reply into data that the caller owns.
import type { Outcome } from '../../machines/messages.ts';
import type { RefreshResult, ReloadResult } from '../api/data.ts';
import { asVfsError, sessionClosed } from '../api/errors.ts';
import { createVfs, queueOf, type Dispatch, type MethodName, type Params } from '../api/methods.ts';
import { KeyedSemaphore } from '../scheduling/semaphore.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { toProjectPath } from '../paths.ts';
import { noteRead } from '../queries/changes/history.ts';
import type { QueryContext } from '../queries/context.ts';
import { QUERIES, type QueryName } from '../queries/index.ts';
import { pathsToRefresh } from '../queries/locate.ts';
import { canonicalEncoding } from '../text/encoding/names.ts';
import { Channel } from './channel.ts';
import { DocumentCommands, type DocumentDraft } from './document-commands.ts';
import { expectOutcome } from './outcomes.ts';
import { seal, unseal } from './seal.ts';
import { OWNER } from './session.ts';
import { spellingOf } from './spelling.ts';

type Signal = AbortSignal | undefined;

interface Common {
  readonly path?: string;
  readonly encoding?: string;
  readonly force?: boolean;
}

/** The queries that answer from the party's copy of a document, if it has one. */
const USES_COPY = new Set<MethodName>(['readDocument', 'classify']);

/** The queues behind the facade are first come, first served. This keeps a consumer's flood of calls out of them. */
const MAX_CALLS_OF_A_CONSUMER = 8;

export const facadesByVfs = new WeakMap<ProjectVfs, Facade>();

export class Facade {
  readonly vfs: ProjectVfs = createVfs(((method, params, signal) =>
    this.#dispatch(method, params, signal)) as Dispatch);
  readonly #channel: Channel;
  readonly #documents: DocumentCommands;
  /** The owner has no such limit. */
  readonly #consumersCalls: KeyedSemaphore<MethodName> | undefined;

  constructor(channel: Channel, id: string) {
    this.#channel = channel;
    this.#documents = new DocumentCommands(channel, (path) =>
      this.#query('spell', path, false, (context) => spellingOf(context, path, true), undefined),
    );
    this.#consumersCalls =
      id === OWNER ? undefined : new KeyedSemaphore(() => ({ capacity: MAX_CALLS_OF_A_CONSUMER }));
    facadesByVfs.set(this.vfs, this);
  }

  /** Resolves once the root is verified. */
  opened(): Promise<void> {
    return this.#channel.whenServing(undefined, () => Promise.resolve());
  }

  /** A party that has ended gives one that has ended too. */
  addConsumer(): Facade {
    const { session, host, ended } = this.#channel;
    if (ended) return this;
    const id = session.nextConsumerId();
    return new Facade(new Channel(session, id, host), id);
  }

  async #dispatch(method: MethodName, given: Common, signal: Signal): Promise<unknown> {
    const channel = this.#channel;
    const calls = this.#consumersCalls;
    if (method === 'close') {
      if (calls) channel.end(sessionClosed());
      else await channel.session.close();
      return undefined;
    }
    const call = (): Promise<unknown> =>
      channel.whenServing(signal, () => this.#start(method, given, signal));
    if (!calls) return call();
    // The call waits in the channel, so that whatever cuts off the calls under way cuts it off too.
    const place = calls
      .of(queueOf(method))
      .acquire({ party: 'owner', signal })
      .catch(() => undefined);
    return channel
      .wait(signal, (proceed) => void place.then(() => proceed(call)))
      .finally(() => void place.then((release) => release?.()));
  }

  async #start(method: MethodName, given: Common, signal: Signal): Promise<unknown> {
    const path = toProjectPath(given.path ?? '', this.#channel.session.project?.locations);
    const encoding = given.encoding === undefined ? undefined : canonicalEncoding(given.encoding);
    switch (method) {
      case 'refresh':
        return this.#refresh(path, given.force ?? false, signal);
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
          signal,
        );
    }
  }

  #ask<M extends QueryName>(
    method: M,
    params: Params<M> & { path: string },
    signal: Signal,
  ): Promise<unknown> {
    const { needsTree, answer } = QUERIES[method];
    const call = async (context: QueryContext): Promise<unknown> => {
      const path = spellingOf(context, params.path, USES_COPY.has(method));
      return answer(context, { ...params, path: typeof path === 'string' ? path : await path });
    };
    return this.#query(method, params.path || undefined, needsTree, call, signal);
  }

  async #query<Answer>(
    method: string,
    path: string | undefined,
    needsTree: boolean,
    answer: (context: QueryContext) => Answer | Promise<Answer>,
    signal: Signal,
  ): Promise<Answer> {
    const call = seal('call', { party: this.#channel.party, answer });
    const outcome = await this.#channel.request({ type: 'query', method, path, needsTree, call }, signal);
    return unseal(this.#expect('answered', outcome).answer) as Answer;
  }

  async #refresh(path: string, force: boolean, signal: Signal): Promise<RefreshResult> {
    const locate = async (context: QueryContext): Promise<string[]> =>
      pathsToRefresh(context, await spellingOf(context, path, false));
    // A bad path fails here, for its own caller, and never in a job that others share.
    const paths = path === '' ? [path] : await this.#query('locate', path, false, locate, signal);
    const outcome = await this.#channel.request({ type: 'refresh', paths, force }, signal);
    const { revisions, changes } = this.#expect('refreshed', outcome);
    const { added, removed, changed } = changes ? unseal(changes) : { added: [], removed: [], changed: [] };
    return { ...revisions, added: [...added], removed: [...removed], changed: [...changed] };
  }

  async #read(draft: DocumentDraft, signal: Signal): Promise<ReloadResult> {
    const { party } = this.#channel;
    const hadCopy = draft.type === 'document.open' && !!this.#channel.documents?.get(draft.path)?.copy;
    const { result, changed } = await this.#documents
      .send(draft, signal)
      .then((outcome) => unseal(this.#expect('read', outcome, draft.path).reading))
      .catch((error: unknown) => {
        noteRead(party, draft.path, asVfsError(error));
        throw error;
      });
    if (!hadCopy && result.status === 'opened') noteRead(party, result.document.path, result);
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
