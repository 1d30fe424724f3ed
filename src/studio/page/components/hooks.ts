import { createContext, type RefObject } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { DocumentView } from '../editor/document-view.ts';
import type { Parts, Studio } from '../machines/studio.ts';

export type Actors = Parts & { studio: Studio; view: DocumentView };

export const StudioContext = createContext<Actors | undefined>(undefined);

export function useActors(): Actors {
  const actors = useContext(StudioContext);
  if (!actors) throw new Error('This component must be inside a StudioContext');
  return actors;
}

interface Watchable<Snapshot> {
  getSnapshot(): Snapshot;
  subscribe(listener: () => void): { unsubscribe(): void };
}

/** The actor's snapshot. The component is drawn again whenever it changes. */
export function useSnapshot<Snapshot>(actor: Watchable<Snapshot>): Snapshot {
  const [, setSeen] = useState(actor.getSnapshot());
  useLayoutEffect(() => {
    const subscription = actor.subscribe(() => setSeen(actor.getSnapshot()));
    setSeen(actor.getSnapshot());
    return () => subscription.unsubscribe();
  }, [actor]);
  return actor.getSnapshot();
}

/** Machines ask the view to scroll or to focus with a new object. Each is served once, as soon as it can be. */
export function useRequest<Request extends object>(
  request: Request | undefined,
  isReady: boolean,
  serve: (request: Request) => void,
): void {
  const served = useRef<Request>(undefined);
  useLayoutEffect(() => {
    if (!isReady || !request || request === served.current) return;
    served.current = request;
    serve(request);
  });
}

export function useSize(ref: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const observer = new ResizeObserver(() =>
      setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref]);
  return size;
}

/** Where an arrow, Home or End leads in a list of `count` items that wraps around. */
export function stepFor(
  key: string,
  index: number,
  count: number,
  axis: 'row' | 'column',
): number | undefined {
  const [back, forward] = axis === 'row' ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
  if (key === back) return (Math.max(index, 0) + count - 1) % count;
  if (key === forward) return (index + 1) % count;
  return { Home: 0, End: count - 1 }[key];
}

export const isInSight = (element: Element): boolean => element.checkVisibility({ checkVisibilityCSS: true });

/** As after a reload, or when the tab, the drawer or the workspace that had the focus has gone. */
export const isFocusLost = ({ activeElement, body } = document): boolean =>
  !activeElement || activeElement === body || !isInSight(activeElement);
