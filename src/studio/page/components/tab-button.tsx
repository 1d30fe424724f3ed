import { X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { visible } from '../model/paths.ts';
import type { Tab } from '../model/tabs.ts';
import { ClippedName } from './clipped-name.tsx';
import { EntryIcon, lookOf, lookOfFile } from './entry-look.tsx';
import { useActors } from './hooks.ts';

const MIDDLE_BUTTON = 1;

export function TabLabel({
  tab: { info, content, problem, isUpdated },
  hint,
}: {
  tab: Tab;
  hint: string | undefined;
}): VNode {
  const entry = content?.trail.at(-1);
  return (
    <>
      <EntryIcon look={entry ? lookOf(entry) : lookOfFile(info.path)} />
      <ClippedName name={info.name} class={problem?.kind === 'gone' ? 'gone' : ''} />
      {hint && <span class="note clipped"> {visible(hint)}</span>}
      {problem && <span class="note warning"> {problem.kind === 'gone' ? 'gone' : 'stale'}</span>}
      {isUpdated && !problem && <span class="note updated"> updated</span>}
    </>
  );
}

interface Props {
  tab: Tab;
  hint: string | undefined;
  isActive: boolean;
  onMenu: (event: MouseEvent, path: string) => void;
}

export function TabButton({ tab, hint, isActive, onMenu }: Props): VNode {
  const { editor } = useActors();
  const { path } = tab.info;
  const close = (): void => editor.send({ type: 'close', paths: [path] });
  // There may be a thousand, and a change of tab concerns two.
  return useMemo(
    () => (
      <div
        class="tab"
        role="tab"
        id={isActive ? 'active-tab' : undefined}
        title={visible(path)}
        tabIndex={isActive ? 0 : -1}
        aria-selected={isActive}
        aria-controls="document"
        aria-keyshortcuts="Delete"
        onClick={() => editor.send({ type: 'open', path, focus: true })}
        onContextMenu={(event) => onMenu(event, path)}
        onAuxClick={(event) => event.button === MIDDLE_BUTTON && close()}
      >
        <TabLabel tab={tab} hint={hint} />
        {/* Not a button, as a tab may hold none. The keyboard has Delete. */}
        <span
          class="close"
          title="Close"
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            close();
          }}
        >
          <X />
        </span>
      </div>
    ),
    [tab, hint, isActive],
  );
}
