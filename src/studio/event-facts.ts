// What the log reads from the session's events. Their contents are sealed, but a seal shows a code or a reason.
import type { AnyEventObject } from 'xstate';
import type { Setback } from './actor-news.ts';

/** One event may answer any number of callers. */
const MAX_REQUEST_IDS = 100;

interface Request {
  requestId: number;
}

interface InspectedOutcome {
  kind: string;
  refusal?: string;
  error?: { code?: string };
  reading?: { reason?: string };
  answer?: { reason?: string };
}

/** The requests that an event names, if it names any. */
export function requestIdsIn(event: AnyEventObject): number[] | undefined {
  const { requestId, requestIds, queries, input } = event as Partial<
    Request & { requestIds: number[]; queries: Request[]; input: { held?: Iterable<Request> } }
  >;
  if (requestId !== undefined) return [requestId];
  // A document starts before its parent's step is reported, so only its input says what for.
  if (input?.held) return Array.from(input.held, (request) => request.requestId);
  return (
    requestIds?.slice(0, MAX_REQUEST_IDS) ??
    queries?.slice(0, MAX_REQUEST_IDS).map((query) => query.requestId)
  );
}

/** Nothing for a reply that went well. */
export function setbackIn(reply: AnyEventObject): Setback | undefined {
  const { kind, refusal, error, reading, answer } = reply.outcome as InspectedOutcome;
  if (refusal === 'cancelled' || error?.code === 'CANCELLED') return { kind: 'cancelled' };
  if (kind === 'failed' || kind === 'refused') return { kind, why: refusal ?? error?.code };
  const reason = (reading ?? answer)?.reason;
  return reason === undefined ? undefined : { kind: 'unsupported', why: reason };
}
