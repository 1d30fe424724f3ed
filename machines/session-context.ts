// What the session remembers, and the events it takes.
import type { ActorRefFrom, ErrorActorEvent } from 'xstate';
import type { documentMachine } from './document.ts';
import type { Address, Cancel, Command, Copy, DocumentReport, JobReport, Reply, Sealed } from './messages.ts';
import type { refreshMachine } from './refresh.ts';
import type { treeMachine } from './tree.ts';

/** What opening the root gives. */
export interface Opened {
  readonly project: Sealed<'project'>;
  readonly maxOpenDocuments: number;
  readonly maxOpenBytes: number;
}

export type SessionEnd =
  { readonly status: 'closed' } | { readonly status: 'failed'; readonly error: unknown };

export interface OpenDocument {
  readonly actor: ActorRefFrom<typeof documentMachine>;
  readonly copy?: Copy;
}

export interface SessionContext {
  /** The host's input. Only the `open` effect reads it, and it is not kept: a source may hold whole files. */
  readonly settings: unknown;
  /** Commands that came while the root was being verified. */
  readonly held: readonly Command[];
  readonly opened?: Opened & {
    readonly tree: ActorRefFrom<typeof treeMachine>;
    readonly queries: Address<Cancel>;
  };
  /** By path, in the order they were opened. */
  readonly documents: ReadonlyMap<string, OpenDocument>;
  /** The running job, then the queued one. Never more. */
  readonly jobs: readonly ActorRefFrom<typeof refreshMachine>[];
  readonly jobCount: number;
  readonly end?: SessionEnd;
}

export type SessionEvent =
  | Command
  | Cancel
  | { readonly type: 'close' | 'release' }
  | Reply
  | DocumentReport
  | JobReport
  | ErrorActorEvent;

export function withDocument(
  { documents }: SessionContext,
  path: string,
  document: OpenDocument | undefined,
): SessionContext['documents'] {
  const next = new Map(documents);
  if (document) next.set(path, document);
  else next.delete(path);
  return next;
}

export function bytesBesides({ documents }: SessionContext, path: string): number {
  let bytes = 0;
  for (const [other, { copy }] of documents) if (other !== path) bytes += copy?.size ?? 0;
  return bytes;
}

export const documentById = ({ documents }: SessionContext, id: string): OpenDocument | undefined =>
  [...documents.values()].find(({ actor }) => actor.id === id);
