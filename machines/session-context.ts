// What the session remembers, and the events it takes and emits.
import type { ActorRefFrom, ErrorActorEvent } from 'xstate';
import type { Children } from './children.ts';
import type { consumerMachine } from './consumer.ts';
import type {
  Address,
  Cancel,
  ConsumerReport,
  JobReport,
  Refresh,
  Reply,
  RoomRequest,
  SavedDocument,
  Sealed,
} from './messages.ts';
import { Queue } from './queue.ts';
import type { refreshMachine } from './refresh.ts';
import type { Room } from './room.ts';
import type { treeMachine } from './tree.ts';

export interface SessionStart {
  /** The root and the options, for the `open` effect and for the host's persisted snapshot. */
  readonly origin: Sealed<'origin'>;
  /** By consumer, the documents that it had open when the session was saved or stopped. */
  readonly saved?: Map<string, readonly SavedDocument[]>;
  /** The revision that the tree had when the session was stopped. */
  readonly revision?: number;
}

/** What opening the root gives. */
export interface Opened {
  readonly project: Sealed<'project'>;
  readonly foldSpelling: (path: string) => string;
  readonly maxOpenDocuments: number;
  readonly maxOpenBytes: number;
}

/** The saved documents come back as the source spells them now. */
export type OpenOutput = Opened & Pick<SessionStart, 'saved'>;

export type SessionEnd =
  { readonly status: 'closed' } | { readonly status: 'failed'; readonly error: unknown };

export type ConsumerActor = ActorRefFrom<typeof consumerMachine>;

export interface SessionContext extends Partial<SessionStart> {
  readonly opened?: Opened & {
    readonly tree: ActorRefFrom<typeof treeMachine>;
    readonly queries: Address<Cancel>;
    /** The owner is one of them. */
    readonly consumers: Children<typeof consumerMachine>;
    readonly room: Room;
  };
  /** The ids of the consumers that came before the owner was restored. */
  readonly waiting: readonly string[];
  readonly job?: ActorRefFrom<typeof refreshMachine>;
  /** Refreshes that wait for a job. */
  readonly backlog: Queue<Refresh>;
  readonly jobCount: number;
  readonly end?: SessionEnd;
}

export type SessionEvent =
  | { readonly type: 'close' | 'host.crashed' }
  | { readonly type: 'consumer.add' | 'consumer.remove'; readonly id: string }
  | ConsumerReport
  | RoomRequest
  | Refresh
  | Cancel
  | Reply
  | JobReport
  | ErrorActorEvent;

export type SessionEmitted = { readonly type: 'opened' } | ConsumerReport | Reply;

/** The session ends with this too, because somebody may keep the actor for long after. */
export const emptyContext = (): Omit<SessionContext, 'jobCount' | 'end'> => ({
  origin: undefined,
  saved: undefined,
  opened: undefined,
  waiting: [],
  job: undefined,
  backlog: Queue.of(),
});
