// Hands the server's relayed events to @statelyai/inspect, which speaks to Stately's page in a frame.
import { createBrowserInspector } from '@statelyai/inspect';
import type { InspectionEvent } from 'xstate';
import { standInMembers } from '../../../../machines/xstate-internals.ts';
import { INSPECTOR_ORIGIN, type RelayedEvent } from '../../inspection.ts';
import { socketUrl } from '../server-link.ts';

export type Phase = 'loading' | 'live' | 'lost';

const reference = (sessionId: string | undefined): object | undefined =>
  sessionId === undefined ? undefined : { sessionId };

/** The library expects live actors, and reads no more of them than this. */
function withStandIns(event: RelayedEvent): InspectionEvent {
  const actorRef =
    event.type === '@xstate.actor'
      ? {
          sessionId: event.sessionId,
          id: event.id,
          ...standInMembers(reference(event.parentId), event.definition),
          getSnapshot: () => event.snapshot,
        }
      : reference(event.sessionId);
  const sourceRef = event.type === '@xstate.event' ? reference(event.sourceId) : undefined;
  return { ...event, actorRef, sourceRef } as unknown as InspectionEvent;
}

export function handOver(iframe: HTMLIFrameElement, onPhase: (phase: Phase) => void): void {
  // Set here, because the frame's first, blank page has our origin and browsers warn of sandboxing that.
  iframe.sandbox.add('allow-scripts', 'allow-same-origin');
  const inspector = createBrowserInspector({
    iframe,
    url: `${INSPECTOR_ORIGIN}/inspect`,
    // The server has trimmed the events, and the library's own limits would cut states out of the charts.
    serialize: (event) => event,
    serializationDepthLimit: 32,
    // Its replay forgets actors once it is full. The server's has every living one.
    maxDeferredEvents: 0,
  });

  let listening: AbortController | undefined;
  addEventListener('message', ({ source, origin, data }: MessageEvent<{ type?: unknown } | null>) => {
    if (
      source !== iframe.contentWindow ||
      origin !== INSPECTOR_ORIGIN ||
      data?.type !== '@statelyai.connected'
    )
      return;
    // The library learns of the frame's window only at `load`, which may be later than this.
    inspector.adapter.targetWindow = iframe.contentWindow;
    listening?.abort();
    listening = new AbortController();
    const { signal } = listening;
    const socket = new WebSocket(socketUrl('/inspection'));
    signal.addEventListener('abort', () => socket.close());
    socket.addEventListener('open', () => onPhase('live'), { signal });
    socket.addEventListener('close', () => onPhase('lost'), { signal });
    socket.addEventListener(
      'message',
      (message: MessageEvent<string>) =>
        inspector.inspect.next?.(withStandIns(JSON.parse(message.data) as RelayedEvent)),
      { signal },
    );
  });
}
