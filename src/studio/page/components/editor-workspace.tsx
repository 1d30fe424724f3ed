// The Code Editor's layout. The Outline and the helper region are reserved: they hold a place and do nothing.
import { Flame } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { COMMANDS } from '../commands.ts';
import { keysLabel } from '../keys.ts';
import { activeTab } from '../machines/editor-context.ts';
import { CodeView } from './code-view.tsx';
import { isFocusLost, isInSight, useActors, useSnapshot } from './hooks.ts';
import { Navigator, useRootMessage } from './navigator.tsx';
import { Pane } from './pane.tsx';
import { ProblemBanner } from './problem-banner.tsx';
import { ProjectNotes } from './project-notes.tsx';
import { SearchPanel } from './search-panel.tsx';
import { Splitter } from './splitter.tsx';
import { StatusBar } from './status-bar.tsx';
import { TabStrip } from './tab-strip.tsx';

function Reserved({ title, children }: { title: string; children: string }): VNode {
  return (
    <section class={`reserved ${title.toLowerCase()}`} aria-label={title}>
      <h2>{title}</h2>
      <p>{children}</p>
    </section>
  );
}

function Welcome(): VNode {
  const { goToFile, showSearch, refresh, reopenTab } = COMMANDS;
  const { editor } = useActors();
  const self = useRef<HTMLDivElement>(null);
  // The last tab has taken the focus with it. The next file is chosen in the sidebar, unless that is a closed drawer.
  useLayoutEffect(() => {
    if (editor.getSnapshot().context.closed.length === 0 || !isFocusLost()) return;
    const lists = document.querySelectorAll<HTMLElement>('.sidebar [role=tree]');
    ([...lists].find(isInSight) ?? self.current)?.focus();
  }, []);
  return (
    <div ref={self} class="placeholder" tabIndex={-1}>
      <Flame />
      <p>No file is open. {useRootMessage() ?? 'Choose one in the navigator.'}</p>
      <dl>
        {[goToFile, showSearch, refresh, reopenTab].map((command) => (
          <div key={command.label}>
            <dt>{command.label}</dt>
            <dd>
              <kbd>{keysLabel(command)}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function EditorWorkspace({ shown }: { shown: boolean }): VNode {
  const { studio, editor } = useActors();
  const layout = useSnapshot(studio);
  const state = useSnapshot(editor);
  const tab = activeTab(state.context);
  const width = layout.context.preferences.sidebarWidth;
  const searching = layout.matches({ workspace: { editor: 'search' } });
  return (
    <div
      class="editor-workspace"
      data-drawer={layout.matches({ drawer: 'open' }) ? 'open' : 'closed'}
      style={{ '--sidebar-width': `${width}px` }}
    >
      <div class="sidebar">
        <div class="panels">
          <Pane label="Project Navigator" shown={!searching}>
            <Navigator />
          </Pane>
          <Pane label="Search" shown={searching}>
            <SearchPanel />
          </Pane>
        </div>
        <Reserved title="Outline">Reserved. No language service is connected.</Reserved>
        <Splitter
          width={width}
          onResize={(sidebarWidth) => studio.send({ type: 'prefer', change: { sidebarWidth } })}
        />
      </div>
      <div class="scrim narrow-only" onClick={() => studio.send({ type: 'drawer.close' })} />
      <div class="documents">
        <TabStrip />
        {tab && <ProblemBanner tab={tab} />}
        <div class="document" id="document" role={tab && 'tabpanel'} aria-labelledby={tab && 'active-tab'}>
          {state.matches('working') && <div class="progress" role="progressbar" aria-label="Reading" />}
          <CodeView shown={shown} />
          {!tab && <Welcome />}
        </div>
        <Reserved title="Helper">Reserved for editor assistance. Nothing provides it yet.</Reserved>
      </div>
      <ProjectNotes />
      <StatusBar tab={tab} />
    </div>
  );
}
