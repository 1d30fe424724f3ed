// What the server and the inspector page agree on.

/** The one outside origin that Studio ever loads, and only with `--inspect`. */
export const INSPECTOR_ORIGIN = 'https://stately.ai';

/** An XState inspection event as JSON: actors are named by their `sessionId`, and values are trimmed. */
export type RelayedEvent = { sessionId: string; rootId: string } & (
  | { type: '@xstate.actor'; id: string; parentId?: string; definition?: unknown; snapshot: unknown }
  | { type: '@xstate.event'; sourceId?: string; event: unknown }
  | { type: '@xstate.snapshot'; event: unknown; snapshot: unknown }
);
