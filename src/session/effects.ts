// Gives the machines their I/O. Each effect unseals its input, calls plain code, and seals the result.
import { assign, fromPromise } from 'xstate';
import { consumerMachine } from '../../machines/consumer.ts';
import type { ReadInput, ReadOutput } from '../../machines/document-setup.ts';
import { documentMachine } from '../../machines/document.ts';
import { refreshMachine, type ScanInput, type ScanOutput } from '../../machines/refresh.ts';
import type { SavedDocument } from '../../machines/messages.ts';
import type { OpenOutput, SessionStart } from '../../machines/session-context.ts';
import { sessionMachine } from '../../machines/session.ts';
import type { OpenResult } from '../api/data.ts';
import { asVfsError } from '../api/errors.ts';
import { readDocumentUpTo } from '../documents/read.ts';
import { roomFor } from '../project/heap.ts';
import { verifyProject, type Project } from '../project/project.ts';
import { SCANS, SESSION } from '../scheduling/party.ts';
import { newCall, type Call } from '../source/call.ts';
import { foldSpelling, spell } from '../source/spelling.ts';
import { rebuild } from '../tree/rebuild.ts';
import { Admission } from './admission.ts';
import { hostWatch } from './host-watch.ts';
import { inputOf } from './origin.ts';
import { queryRunner } from './query-runner.ts';
import { seal, throwSealed, unseal } from './seal.ts';

/** A lookup that fails leaves the path as it was saved, and the read will tell whether it still opens. */
async function respell({ reader }: Project, saved: readonly SavedDocument[], call: Call) {
  const documents = saved.map(async (document) => {
    const { path, copy } = document;
    return copy ? document : { ...document, path: await spell(reader, path, call).catch(() => path) };
  });
  return [...new Map((await Promise.all(documents)).map((document) => [document.path, document])).values()];
}

const open = fromPromise<OpenOutput, SessionStart>(async ({ input, signal }) => {
  const call = newCall(SESSION, signal);
  const verified = await verifyProject(inputOf(unseal(input.origin)), call);
  const project = {
    ...verified,
    earlyListings: new Map(),
    ignoreFiles: new Set<string>(),
    admission: new Admission(verified.heap),
  };
  const { maxOpenDocuments, maxOpenBytes } = project.limits;
  const saved = new Map(input.saved);
  for (const [id, documents] of saved) saved.set(id, await respell(project, documents, call));
  return { project: seal('project', project), foldSpelling, maxOpenDocuments, maxOpenBytes, saved };
});

const scan = fromPromise<ScanOutput, ScanInput>(async ({ input: { project, base, requests }, signal }) => {
  const rebuilding = rebuild(unseal(project), base && unseal(base), requests, newCall(SCANS, signal));
  const { snapshot, changes, differs } = await rebuilding.catch(throwSealed);
  return { snapshot: seal('snapshot', snapshot), changes: seal('changes', changes), differs };
});

function hasChanged(before: OpenResult | undefined, after: OpenResult): boolean {
  if (before?.status !== 'opened' || after.status !== 'opened') return false;
  return before.document.checksum !== after.document.checksum || before.document.text !== after.document.text;
}

const read = fromPromise<ReadOutput, ReadInput>(async ({ input, signal }) => {
  const { path, encoding, previous, room } = input;
  const project = unseal(input.project);
  const maxBytes = Math.max(room, project.heap.maxExaminedBytes);
  const call = newCall(input.consumer, signal);
  const result = await readDocumentUpTo(maxBytes, project, path, encoding, call).catch(throwSealed);
  if (result.status === 'oversize') return { bytes: result.size };
  const changed = hasChanged(previous && unseal(previous).result, result);
  const reading = seal('reading', { result, changed });
  if (result.status === 'unsupported') return { reading };
  const size = roomFor(result.document, project.limits.maxOpenBytes, project.heap);
  const copy = { reading, size, encoding: result.document.encoding, requestedEncoding: encoding };
  return { bytes: size, copy };
});

export const machineWithEffects = sessionMachine.provide({
  actions: {
    // The host is promised a VfsError, and a child that crashed may have thrown anything.
    'keep the error': assign(({ event }) => ({
      end: { status: 'failed', error: asVfsError('error' in event ? event.error : undefined) },
    })),
  },
  actors: {
    host: hostWatch,
    open,
    queries: queryRunner,
    refresh: refreshMachine.provide({ actors: { scan } }),
    consumer: consumerMachine.provide({
      actors: { document: documentMachine.provide({ actors: { read } }) },
    }),
  },
});
