import type { ActorRef, Snapshot } from 'xstate';

/** What the parts of the page tell the studio machine, which passes it on to the parts that care. */
export type Report = { type: 'connected' } | { type: 'scan.ended' } | { type: 'refresh.ended'; path: string };

export type Parent = ActorRef<Snapshot<unknown>, Report>;
