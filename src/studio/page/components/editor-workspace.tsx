// The Code Editor's layout. The Outline and the helper region are reserved: they hold a place and do nothing.
import { Flame, TriangleAlert } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Cursor } from '../editor/document-view.ts';
import { activeTab } from '../machines/editor-context.ts';
import { recall } from '../model/memory.ts';
import { visible } from '../model/paths.ts';
import type { Tab } from '../model/tabs.ts';
import { COMMANDS, keysLabel } from '../shortcuts.ts';
import { CodeView } from './code-view.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { Navigator } from './navigator.tsx';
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
  const { goToFile, showSearch, refresh } = COMMANDS;
  return (
    <div class="placeholder">
      <Flame />
      <p>No file is open. Choose one in the navigator.</p>
      <dl>
        {[goToFile, showSearch, refresh].map(({ label, keys }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <kbd>{keysLabel(keys)}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

function ProblemBanner({ tab: { problem, content } }: { tab: Tab }): VNode | null {
  if (!problem) return null;
  return (
    <div class="banner" role="status">
      <TriangleAlert />
      <p>
        <strong>
          {problem.kind === 'gone' ? 'This file is gone from disk.' : 'This file could not be read again.'}
        </strong>{' '}
        {problem.kind === 'stale' && `${visible(problem.message).replace(/\.$/, '')}. `}
        {content && 'This is the text it had when it was last read.'}
      </p>
    </div>
  );
}

export function EditorWorkspace({ shown }: { shown: boolean }): VNode {
  const { studio, editor } = useActors();
  const drawerIsOpen = useSnapshot(studio).matches({ drawer: 'open' });
  const state = useSnapshot(editor);
  const tab = activeTab(state.context);
  const [cursor, setCursor] = useState<Cursor>({ line: 1, column: 1, selected: 0 });
  const [width, setWidth] = useState(recall('sidebarWidth') ?? 280);
  return (
    <div
      class="editor-workspace"
      data-drawer={drawerIsOpen ? 'open' : 'closed'}
      style={{ '--sidebar-width': `${width}px` }}
    >
      <div class="sidebar">
        <Navigator />
        <Reserved title="Outline">Reserved. No language service is connected.</Reserved>
        <Splitter width={width} onResize={setWidth} />
      </div>
      <div class="scrim narrow-only" onClick={() => studio.send({ type: 'drawer.close' })} />
      <div class="documents">
        <TabStrip />
        {tab && <ProblemBanner tab={tab} />}
        <div class="document" id="document" role={tab && 'tabpanel'} aria-labelledby={tab && 'active-tab'}>
          {state.matches('working') && <div class="progress" role="progressbar" aria-label="Reading" />}
          <CodeView shown={shown} onCursor={setCursor} />
          {!tab && <Welcome />}
        </div>
        <Reserved title="Helper">Reserved for editor assistance. Nothing provides it yet.</Reserved>
      </div>
      <StatusBar tab={tab} cursor={cursor} />
    </div>
  );
}
