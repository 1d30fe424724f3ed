// Watches the session's actors while the workspace is in sight. The server keeps the recent past, so out of sight and
// while paused the socket is simply closed.
import { assign, fromCallback, setup, type ActorRefFromLogic } from 'xstate';
import type { ActorNews, ActorView, LoggedEvent } from '../../actor-news.ts';
import { socketUrl } from '../server-link.ts';
import { asForgotten, NOTHING_KNOWN, withNews, type Known, type EventFilter } from './model.ts';

interface Context extends Known {
  /** The last attempt to listen failed, so what is known is of the past. */
  isLost?: boolean;
  /** As last seen, so that its statechart stays when the server forgets it. */
  chosenActor?: ActorView;
  /** While there is one, the statechart shows what this event did, and not the present. */
  chosenEvent?: LoggedEvent;
  scope?: EventFilter;
}

type Event =
  | { type: 'show' | 'hide' | 'pause' | 'resume' | 'socket.closed' }
  | { type: 'news'; news: ActorNews }
  | { type: 'choose.actor'; actor: ActorView }
  | { type: 'narrow'; scope: EventFilter | undefined }
  | { type: 'choose.event'; logged: LoggedEvent | undefined };

export const watchMachine = setup({
  types: { context: {} as Context, events: {} as Event },
  actors: {
    listen: fromCallback(({ sendBack }) => {
      const socket = new WebSocket(socketUrl('/actors'));
      socket.onmessage = ({ data }: MessageEvent<string>) =>
        sendBack({ type: 'news', news: JSON.parse(data) as ActorNews });
      socket.onclose = () => sendBack({ type: 'socket.closed' });
      return () => socket.close();
    }),
  },
  actions: {
    noteLoss: assign({ isLost: true }),
    learn: assign(({ context }, news: ActorNews) => {
      const { actors, events } = withNews(news.isComplete ? NOTHING_KNOWN : context, news);
      const [root] = actors.values();
      const before = context.chosenActor;
      const chosenActor = before ? (actors.get(before.key) ?? asForgotten(before)) : root;
      return { actors, events, chosenActor, isLost: false };
    }),
    chooseActor: assign((_, actor: ActorView) => ({
      chosenActor: actor,
      chosenEvent: undefined,
      scope: { actor },
    })),
    narrow: assign((_, scope: EventFilter | undefined) => ({ scope })),
    chooseEvent: assign((_, chosenEvent: LoggedEvent | undefined) => ({ chosenEvent })),
  },
  delays: { retryInterval: 2000 },
}).createMachine({
  id: 'watch',
  context: NOTHING_KNOWN,
  on: {
    'choose.actor': { actions: { type: 'chooseActor', params: ({ event }) => event.actor } },
    narrow: { actions: { type: 'narrow', params: ({ event }) => event.scope } },
    'choose.event': { actions: { type: 'chooseEvent', params: ({ event }) => event.logged } },
  },
  initial: 'hidden',
  states: {
    hidden: { on: { show: 'shown.asLeft' } },
    shown: {
      on: { hide: 'hidden', pause: '.paused' },
      initial: 'listening',
      states: {
        listening: {
          invoke: { src: 'listen' },
          on: {
            news: { actions: { type: 'learn', params: ({ event }) => event.news } },
            'socket.closed': 'lost',
          },
        },
        lost: { entry: 'noteLoss', after: { retryInterval: 'listening' } },
        asLeft: { type: 'history' },
        paused: { on: { resume: 'listening' } },
      },
    },
  },
});

export type Watch = ActorRefFromLogic<typeof watchMachine>;
