// Gives the machines their I/O. Each effect unseals its input, calls plain code, and seals the result.
import { assign, fromPromise } from 'xstate';
import { documentMachine, type ReadInput, type ReadOutput } from '../../machines/document.ts';
import { refreshMachine, type ScanInput, type ScanOutput } from '../../machines/refresh.ts';
import type { Opened } from '../../machines/session-context.ts';
import { sessionMachine } from '../../machines/session.ts';
import type { OpenResult } from '../api/data.ts';
import { asVfsError } from '../api/errors.ts';
import { readDocument } from '../documents/read.ts';
import { verifyProject } from '../project/project.ts';
import { rebuild } from '../tree/rebuild.ts';
import { queryRunner } from './query-runner.ts';
import { seal, throwSealed, unseal } from './seal.ts';

const open = fromPromise<Opened, { settings: unknown }>(async ({ input, signal }) => {
  const project = await verifyProject(input.settings, signal);
  const { maxOpenDocuments, maxOpenBytes } = project.limits;
  return { project: seal('project', project), maxOpenDocuments, maxOpenBytes };
});

const scan = fromPromise<ScanOutput, ScanInput>(async ({ input: { project, base, requests }, signal }) => {
  const rebuilding = rebuild(unseal(project), base && unseal(base), requests, signal);
  const { snapshot, changes, differs } = await rebuilding.catch(throwSealed);
  return { snapshot: seal('snapshot', snapshot), changes: seal('changes', changes), differs };
});

function hasChanged(before: OpenResult | undefined, after: OpenResult): boolean {
  if (before?.status !== 'opened' || after.status !== 'opened') return false;
  return before.document.checksum !== after.document.checksum || before.document.text !== after.document.text;
}

const read = fromPromise<ReadOutput, ReadInput>(
  async ({ input: { project, path, encoding, previous }, signal }) => {
    const result = await readDocument(unseal(project), path, encoding, signal).catch(throwSealed);
    const reading = seal('reading', {
      result,
      changed: hasChanged(previous && unseal(previous).result, result),
    });
    if (result.status !== 'opened') return { reading };
    const { document } = result;
    return {
      reading,
      copy: { reading, size: document.size, encoding: document.encoding, requestedEncoding: encoding },
    };
  },
);

export const sessionLogic = sessionMachine.provide({
  actions: {
    // The host is promised a VfsError, and a child that crashed may have thrown anything.
    'keep the error': assign(({ event }) => ({
      end: { status: 'failed', error: asVfsError('error' in event ? event.error : undefined) },
    })),
  },
  actors: {
    open,
    queries: queryRunner,
    refresh: refreshMachine.provide({ actors: { scan } }),
    document: documentMachine.provide({ actors: { read } }),
  },
});
