import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { layoutFor } from '../editor/reading.ts';
import { activeTab } from '../machines/editor-context.ts';
import { FindBar } from './find-bar.tsx';
import { isFocusLost, useActors, useRequest, useSnapshot } from './hooks.ts';

/** Keeps the CodeMirror view in step with the machines. The order of the effects matters. */
export function CodeView({ shown }: { shown: boolean }): VNode {
  const { studio, editor, address, view } = useActors();
  const { preferences, focus } = useSnapshot(studio).context;
  const { context } = useSnapshot(editor);
  const { tabs, wanted } = context;
  const tab = activeTab(context);
  const host = useRef<HTMLDivElement>(null);
  const isReady = shown && tab?.content !== undefined;

  const tellAddress = (type: 'jumped' | 'moved'): void => {
    const cursor = view.getSnapshot();
    const editing = editor.getSnapshot();
    const path = editing.context.activePath;
    const isSettled = editing.matches('idle');
    // Nothing is told of a tab whose text is on its way, or of one that the view has yet to show.
    if (cursor ? cursor.document.path !== path : !isSettled) return;
    address.send({
      type,
      address: path === undefined ? undefined : { path, place: cursor && { line: view.lineInSight() } },
      viewpoint: view.viewpoint(),
      isSettled,
    });
  };

  useLayoutEffect(() => host.current?.append(view.dom), []);
  useLayoutEffect(
    () => view.setLayout(layoutFor(preferences)),
    [preferences.wrapsLines, preferences.tabWidth],
  );
  useLayoutEffect(() => {
    view.show(tab);
    view.forgetAllBut(new Set(tabs.map(({ info }) => info.path)));
  }, [tab, tabs]);

  useRequest(wanted, isReady && wanted?.path === tab.info.path, ({ place, viewpoint, focus }) => {
    if (viewpoint) view.returnTo(viewpoint);
    else if (place) view.goTo(place);
    if (focus) view.focus();
    tellAddress('jumped');
  });
  useLayoutEffect(() => tellAddress('moved'), [useSnapshot(view), context]);

  useRequest(focus, focus?.on === 'document', () => view.focus());
  useLayoutEffect(() => {
    if (isReady && isFocusLost()) view.focus();
  });

  return (
    <div class={tab?.content ? 'code' : 'code vacant'}>
      <FindBar shown={isReady} />
      <div ref={host} class="code-host" onScrollCapture={() => tellAddress('moved')} />
    </div>
  );
}
