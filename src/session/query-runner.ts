// The actor that runs queries. The tree has already decided when each may run, and on which snapshot.
import { fromCallback } from 'xstate';
import type { Copies } from '../../machines/copies.ts';
import { reply } from '../../machines/helpers.ts';
import type { Cancel, Copy, Outcome, RoutedQuery, Run, Sealed, TreeState } from '../../machines/messages.ts';
import type { ProjectDocument } from '../api/data.ts';
import { Slices } from '../async/slices.ts';
import type { OpenDocuments, QueriedProject, QueryContext } from '../queries/context.ts';
import { newCall } from '../source/call.ts';
import { seal, unseal, unsealError } from './seal.ts';

function documentOf(copy: Copy | undefined): ProjectDocument | undefined {
  const result = copy && unseal(copy.reading).result;
  return result?.status === 'opened' ? result.document : undefined;
}

const openDocuments = (copies: Copies): OpenDocuments => ({
  get: (path) => documentOf(copies.get(path)?.copy),
  has: (path) => copies.has(path),
  alike: (path) => copies.alike(path).map((open) => open.path),
  all: () => copies.values().flatMap(({ copy }) => documentOf(copy) ?? []),
});

async function run(
  project: QueriedProject,
  query: RoutedQuery,
  tree: TreeState,
  signal: AbortSignal,
): Promise<Outcome> {
  const { party, history, answer } = unseal(query.call);
  const context: QueryContext = {
    project,
    call: newCall(party, signal),
    revision: tree.revision,
    snapshot: tree.snapshot && unseal(tree.snapshot),
    scanFailure: tree.failure === undefined ? undefined : unsealError(tree.failure),
    documents: openDocuments(query.documents),
    history,
  };
  try {
    return { kind: 'answered', answer: seal('answer', await answer(context)) };
  } catch (error) {
    return { kind: 'failed', error: seal('error', error) };
  }
}

export const queryRunner = fromCallback<Run | Cancel, Sealed<'project'>>(({ input, receive, sendBack }) => {
  /** A query has a controller from when it begins. */
  const unanswered = new Map<number, AbortController | undefined>();
  // Most queries answer without I/O, so a burst of them would keep the event loop from turning.
  const slices = new Slices();

  const finish = (requestId: number, outcome: Outcome): void => {
    if (unanswered.delete(requestId)) sendBack(reply([{ requestId }], outcome));
  };

  function begin(query: RoutedQuery, tree: TreeState): void {
    if (!unanswered.has(query.requestId)) return;
    const controller = new AbortController();
    unanswered.set(query.requestId, controller);
    void run(unseal(input), query, tree, controller.signal).then((outcome) =>
      finish(query.requestId, outcome),
    );
  }

  receive((event) => {
    if (event.type === 'cancel') {
      unanswered.get(event.requestId)?.abort();
      finish(event.requestId, { kind: 'refused', refusal: 'cancelled' });
      return;
    }
    for (const query of event.queries) {
      unanswered.set(query.requestId, undefined);
      slices.add(() => begin(query, event.tree), unseal(query.call).party);
    }
  });

  return () => {
    for (const controller of unanswered.values()) controller?.abort();
    unanswered.clear();
    slices.clear();
  };
});
