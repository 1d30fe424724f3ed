// The server's news as the workspace shows them.
import {
  MAX_KEPT,
  type ActorNews,
  type ActorView,
  type LoggedEvent,
  type Standing,
} from '../../actor-news.ts';

export interface Known {
  actors: ReadonlyMap<string, ActorView>;
  /** The latest first. */
  events: readonly LoggedEvent[];
}

export const NOTHING_KNOWN: Known = { actors: new Map(), events: [] };

export function withNews(known: Known, news: ActorNews): Known {
  const actors = new Map(known.actors);
  for (const actor of news.actors) actors.set(actor.key, actor);
  for (const key of news.forgottenKeys) actors.delete(key);
  const events = new Map([...known.events, ...news.events].map((logged) => [logged.number, logged]));
  const left = { ...MAX_KEPT };
  const latest = [...events.values()].sort((a, b) => b.number - a.number);
  return { actors, events: latest.filter(({ request }) => left[request ? 'requests' : 'inner']-- > 0) };
}

/** What the list of events is narrowed to. */
export type EventFilter = { actor: ActorView } | { request: LoggedEvent };

/** A request with the events that it led to, or an actor's events with the requests that led to them. */
export function eventsIn(events: Known['events'], scope: EventFilter | undefined): Known['events'] {
  if (!scope) return events;
  if ('request' in scope) {
    const [id = NaN] = scope.request.requestIds;
    return events.filter(({ requestIds }) => requestIds.includes(id));
  }
  const { key } = scope.actor;
  return events.filter(({ from, to, actorKeys = [] }) => [from?.key, to.key, ...actorKeys].includes(key));
}

/** The number of the oldest step that is kept, if `shown` may lack older ones. */
export function cutOffIn(events: Known['events'], shown: Known['events']): number | undefined {
  const oldest = events.filter(({ request }) => !request)[MAX_KEPT.inner - 1]?.number ?? 0;
  return (shown.at(-1)?.number ?? 0) < oldest ? oldest : undefined;
}

/** An actor that the server has forgotten. It has ended, and unless that was seen, nobody knows in which state. */
export const asForgotten = (actor: ActorView): ActorView =>
  actor.hasEnded
    ? actor
    : {
        ...actor,
        hasEnded: true,
        setback: undefined,
        standing: actor.standing && { ...actor.standing, states: [], transitions: [] },
      };

export interface ActorRow {
  key: string;
  actor: ActorView;
  /** From 1. */
  level: number;
  position: number;
  siblings: number;
}

/** Each actor under its parent. One stays if its id holds `filter`, or if an actor below it stays. */
export function actorRows(actors: Known['actors'], filter: string): ActorRow[] {
  const children = new Map<string | undefined, ActorView[]>();
  for (const actor of actors.values()) {
    if (!children.get(actor.parentKey)?.push(actor)) children.set(actor.parentKey, [actor]);
  }
  const stays = ({ id, key }: ActorView): boolean =>
    id.toLowerCase().includes(filter.toLowerCase()) || (children.get(key) ?? []).some(stays);
  const rowsBelow = (parentKey: string | undefined, level: number): ActorRow[] =>
    (children.get(parentKey) ?? [])
      .filter(stays)
      .flatMap((actor, index, { length }) => [
        { key: actor.key, actor, level, position: index + 1, siblings: length },
        ...rowsBelow(actor.key, level + 1),
      ]);
  return rowsBelow(undefined, 1);
}

/** The innermost active states, one for each parallel region. */
export const describeStates = ({ states }: Standing): string =>
  states
    .filter((id) => !states.some((other) => other.startsWith(`${id}.`)))
    .map((id) => id.split('.').at(-1))
    .join(', ');

/** A request's method, or else its event's type. */
export const titleOf = ({ event: { type, method }, request }: LoggedEvent): string =>
  request && typeof method === 'string' ? method : type;

/** The path that a request is about. */
export function subjectOf({ event: { path, paths } }: LoggedEvent): string {
  const subject: unknown = [path, paths].flat().find((value) => typeof value === 'string');
  return typeof subject === 'string' ? subject || './' : '';
}

export const formatMs = (ms: number): string =>
  `${ms.toLocaleString('en', { maximumFractionDigits: ms < 10 ? 1 : 0, minimumFractionDigits: ms < 10 ? 1 : 0 })} ms`;
