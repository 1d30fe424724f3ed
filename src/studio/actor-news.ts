// What the server and the Actors workspace agree on.

/** How many both keep, the latest ones. Requests are counted apart, so that their inner events cannot push them out. */
export const MAX_KEPT = { requests: 5000, inner: 1000 };

/** Where a machine stands after an event, in the terms by which its picture marks states and transitions. */
export interface Standing {
  /** The machine's id, which names its picture. */
  machine: string;
  /** The ids of the active states, outer ones included. */
  states: string[];
  /** The transitions that led there, each as `<source's id> <event> <branch>`. */
  transitions: string[];
}

/** Why a request did not get what it asked for. */
export interface Setback {
  kind: 'failed' | 'refused' | 'unsupported' | 'cancelled';
  /** An error's code, or a reason. */
  why?: string;
}

export interface ActorView {
  /** XState's `sessionId`. An `id` comes back when a document is opened again, and this does not. */
  key: string;
  id: string;
  parentKey?: string;
  hasEnded: boolean;
  /** Absent for a promise or a callback. */
  standing?: Standing;
  /** Of the last reply that it sent. */
  setback?: Setback;
}

export interface LoggedEvent {
  /** Counts from 1, in the order of sending. */
  number: number;
  /** Trimmed. */
  event: { type: string } & Record<string, unknown>;
  /** Absent for the facade. */
  from?: Pick<ActorView, 'key' | 'id'>;
  to: Pick<ActorView, 'key' | 'id'>;
  standing?: Standing;
  /** The requests that it names, or else those of the event that its sender was handling. */
  requestIds: number[];
  /** For a request of the facade. It is empty until the reply. */
  request?: { tookMs?: number; setback?: Setback };
  /** For a request: the actors that worked on it. It outlasts the steps that would show them. */
  actorKeys?: string[];
}

/** What is new or different since the last message. */
export interface ActorNews {
  /** A connection's first message, which has everything. */
  isComplete?: true;
  actors: ActorView[];
  forgottenKeys: string[];
  events: LoggedEvent[];
}
