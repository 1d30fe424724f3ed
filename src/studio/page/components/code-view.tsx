import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { DocumentView, type Cursor } from '../editor/document-view.ts';
import { activeTab } from '../machines/editor-context.ts';
import { keysOf } from '../shortcuts.ts';
import { useActors, useSnapshot } from './hooks.ts';

/** Keeps a CodeMirror view in step with the editor machine. */
export function CodeView({ shown, onCursor }: { shown: boolean; onCursor: (cursor: Cursor) => void }): VNode {
  const { context } = useSnapshot(useActors().editor);
  const { tabs, jump } = context;
  const tab = activeTab(context);
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<DocumentView>(null);
  const jumped = useRef(jump);
  const isReady = shown && tab?.content !== undefined;

  useLayoutEffect(() => {
    if (host.current) view.current = new DocumentView(host.current, onCursor);
    return () => view.current?.destroy();
  }, [onCursor]);

  useLayoutEffect(() => {
    view.current?.show(tab);
    view.current?.forgetAllBut(tabs.map(({ info }) => info.path));
  }, [tab, tabs]);

  useLayoutEffect(() => {
    if (!isReady || jump === jumped.current || jump?.path !== tab.info.path) return;
    jumped.current = jump;
    view.current?.goTo(jump);
  });

  // Leaving a workspace drops the focus, so coming back must give it to something.
  const wasShown = useRef(shown);
  useLayoutEffect(() => {
    if (isReady && !wasShown.current) view.current?.goTo({});
    wasShown.current = shown;
  }, [shown]);

  // The browser's own find would see only the lines that are drawn.
  useLayoutEffect(() => {
    if (!isReady) return;
    const find = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || keysOf(event) !== 'Mod+F' || document.querySelector('dialog[open]'))
        return;
      event.preventDefault();
      view.current?.find();
    };
    addEventListener('keydown', find);
    return () => removeEventListener('keydown', find);
  }, [isReady]);

  return <div ref={host} class={tab?.content ? 'code' : 'code vacant'} />;
}
