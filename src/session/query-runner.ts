// The actor that runs queries. The tree has already decided when each may run, and on which snapshot.
import { fromCallback } from 'xstate';
import { reply } from '../../machines/helpers.ts';
import type { Cancel, Copies, Copy, Outcome, Run, Sealed } from '../../machines/messages.ts';
import type { ProjectDocument } from '../api/data.ts';
import type { Project } from '../project/project.ts';
import type { OpenDocuments, QueryContext } from '../queries/context.ts';
import { seal, unseal, unsealError } from './seal.ts';

function documentOf(copy: Copy | undefined): ProjectDocument | undefined {
  const result = copy && unseal(copy.reading).result;
  return result?.status === 'opened' ? result.document : undefined;
}

const openDocuments = (copies: Copies): OpenDocuments => ({
  get: (path) => documentOf(copies.get(path)?.copy),
  all: () => [...copies.values()].flatMap(({ copy }) => documentOf(copy) ?? []),
});

async function run(project: Project, { query, tree }: Run, signal: AbortSignal): Promise<Outcome> {
  const context: QueryContext = {
    project,
    signal,
    revision: tree.revision,
    snapshot: tree.snapshot && unseal(tree.snapshot),
    scanFailure: tree.failure === undefined ? undefined : unsealError(tree.failure),
    documents: openDocuments(query.documents),
  };
  try {
    return { kind: 'answered', answer: seal('answer', await unseal(query.call)(context)) };
  } catch (error) {
    return { kind: 'failed', error: seal('error', error) };
  }
}

export const queryRunner = fromCallback<Run | Cancel, Sealed<'project'>>(({ input, receive, sendBack }) => {
  const running = new Map<number, AbortController>();

  const finish = (requestId: number, outcome: Outcome): void => {
    if (running.delete(requestId)) sendBack(reply([{ requestId }], outcome));
  };

  receive((event) => {
    if (event.type === 'cancel') {
      running.get(event.requestId)?.abort();
      finish(event.requestId, { kind: 'refused', refusal: 'cancelled' });
      return;
    }
    const { requestId } = event.query;
    const controller = new AbortController();
    running.set(requestId, controller);
    void run(unseal(input), event, controller.signal).then((outcome) => finish(requestId, outcome));
  });

  return () => {
    for (const controller of running.values()) controller.abort();
    running.clear();
  };
});
