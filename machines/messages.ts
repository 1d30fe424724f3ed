// What the actors say to each other. No behaviour lives here.
import type { ActorRef, EventObject, Snapshot } from 'xstate';
import type { Copies } from './copies.ts';

/**
 * A value that machines carry but cannot look into: file contents, trees, the source. It serialises as
 * `{ sealed: kind }`, with an error's code or the reason why a file is unsupported, so no inspector receives its contents.
 */
export interface Sealed<Kind extends string> {
  readonly sealed: Kind;
}

/** An actor, known only by the messages it takes. */
export type Address<Message extends EventObject> = ActorRef<Snapshot<unknown>, Message>;

export interface Request {
  readonly requestId: number;
}

// Facade to consumer. Each command gets exactly one Reply, unless the consumer or the session ends first.

export interface Query extends Request {
  readonly type: 'query';
  readonly method: string;
  /** What it is about, for inspectors. */
  readonly path?: string;
  readonly needsTree: boolean;
  readonly call: Sealed<'call'>;
}

export interface Refresh extends Request {
  readonly type: 'refresh';
  readonly paths: readonly string[];
  readonly force: boolean;
  readonly keepsRules?: boolean;
}

export interface DocumentRead extends Request {
  readonly type: 'document.open' | 'document.reload';
  readonly path: string;
  readonly encoding?: string;
}

export interface DocumentClose extends Request {
  readonly type: 'document.close';
  readonly path: string;
}

export type Command = Query | Refresh | DocumentRead | DocumentClose;

export interface Cancel extends Request {
  readonly type: 'cancel';
  /** The document that the request was about, if any. */
  readonly path?: string;
}

// Children to their parents. Replies go to the session, which emits them for the facade.

export type Refusal = 'cancelled' | 'closed-meanwhile' | 'not-open' | 'too-many-documents' | 'too-many-bytes';

export interface Refused {
  readonly refusal: Refusal;
  /** For lack of room, how many of the documents or bytes are the caller's own. */
  readonly own?: number;
}

export interface Revisions {
  readonly previousRevision: number;
  readonly revision: number;
}

export type Outcome =
  | { readonly kind: 'answered'; readonly answer: Sealed<'answer'> }
  | { readonly kind: 'read'; readonly reading: Sealed<'reading'> }
  | { readonly kind: 'refreshed'; readonly changes?: Sealed<'changes'>; readonly revisions: Revisions }
  | { readonly kind: 'closed' }
  | ({ readonly kind: 'refused' } & Refused)
  | { readonly kind: 'failed'; readonly error: unknown };

export interface Reply {
  readonly type: 'reply';
  readonly requestIds: readonly number[];
  readonly outcome: Outcome;
}

/** The text of a document as the session keeps it. */
export interface Copy {
  readonly reading: Sealed<'reading'>;
  /** What it counts for against `maxOpenBytes`. */
  readonly size: number;
  readonly encoding: string;
  readonly requestedEncoding?: string;
}

/** A document of a session that was saved or stopped. */
export interface SavedDocument {
  readonly path: string;
  /** Only if it was asked for. */
  readonly encoding?: string;
  /** Only if the session has stayed in this process. */
  readonly copy?: Copy;
}

/** Two parties that have one path open have two documents. */
export interface DocumentName {
  readonly consumer: string;
  readonly path: string;
}

export type RoomRequest = DocumentName &
  (
    | { readonly type: 'room.claimed'; readonly bytes: number; readonly document: Address<Verdict> }
    | { readonly type: 'room.released'; readonly bytes?: number }
  );

export type Verdict = { readonly type: 'room.granted' } | ({ readonly type: 'room.refused' } & Refused);

export type DocumentReport =
  | { readonly type: 'copied'; readonly path: string; readonly copy: Copy }
  | { readonly type: 'closed'; readonly path: string };

export interface ConsumerReport {
  readonly type: 'consumer.serving';
  readonly id: string;
}

export interface JobReport {
  readonly type: 'job.finished';
}

// Between session, tree, refresh jobs and the query runner.

export interface TreeState {
  readonly revision: number;
  readonly snapshot?: Sealed<'snapshot'>;
  /** Why there is no snapshot, once a scan has failed. */
  readonly failure?: unknown;
}

export interface RoutedQuery extends Query {
  readonly documents: Copies;
}

export interface Run {
  readonly type: 'run';
  readonly queries: readonly RoutedQuery[];
  readonly tree: TreeState;
}

export interface Committed {
  readonly type: 'committed';
  readonly revisions: Revisions;
}

export interface Commit {
  readonly type: 'commit';
  readonly job: Address<Committed>;
  readonly snapshot: Sealed<'snapshot'>;
  readonly differs: boolean;
}

export type TreeRequest = Commit | { readonly type: 'scan.failed'; readonly error: unknown };
