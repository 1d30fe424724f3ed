import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { DocumentView, type Cursor } from '../editor/document-view.ts';
import { activeTab } from '../machines/editor-context.ts';
import { FindBar } from './find-bar.tsx';
import { useActors, useSnapshot } from './hooks.ts';

/** Keeps a CodeMirror view in step with the editor machine. */
export function CodeView({ shown, onCursor }: { shown: boolean; onCursor: (cursor: Cursor) => void }): VNode {
  const { context } = useSnapshot(useActors().editor);
  const { tabs, jump } = context;
  const tab = activeTab(context);
  const host = useRef<HTMLDivElement>(null);
  const [view] = useState(() => new DocumentView(onCursor));
  const jumped = useRef(jump);
  const isReady = shown && tab?.content !== undefined;

  useLayoutEffect(() => {
    host.current?.append(view.dom);
    return () => view.destroy();
  }, [view]);

  useLayoutEffect(() => {
    view.show(tab);
    view.forgetAllBut(tabs.map(({ info }) => info.path));
  }, [tab, tabs]);

  useLayoutEffect(() => {
    if (!isReady || jump === jumped.current || jump?.path !== tab.info.path) return;
    jumped.current = jump;
    view.goTo(jump);
  });

  // Leaving a workspace drops the focus, so coming back must give it to something.
  const wasShown = useRef(shown);
  useLayoutEffect(() => {
    if (isReady && !wasShown.current) view.focus();
    wasShown.current = shown;
  }, [shown]);

  return (
    <div class={tab?.content ? 'code' : 'code vacant'}>
      <FindBar view={view} showing={isReady ? tab.content : undefined} />
      <div ref={host} class="code-host" />
    </div>
  );
}
