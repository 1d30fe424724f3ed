import type { ActorRef, Snapshot } from 'xstate';
import type { OpenRequest } from '../model/tabs.ts';
import type { Notice, Tally } from '../model/words.ts';

/** What the parts of the page tell the studio machine, which passes it on to the parts that care. */
export type Report =
  | { type: 'connected' }
  | { type: 'scan.ended' }
  | { type: 'encoding.changed' }
  | { type: 'file.open'; request: OpenRequest }
  | { type: 'tab.chosen' }
  | { type: 'file.shown'; path: string }
  | { type: 'tree.refreshed'; path: string }
  | { type: 'documents.reloaded'; tally: Tally }
  | { type: 'notify'; notice: Notice };

export type Parent = ActorRef<Snapshot<unknown>, Report>;
