import { Unplug } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { activeTab } from '../machines/editor-context.ts';
import { visible } from '../model/paths.ts';
import { EditorWorkspace } from './editor-workspace.tsx';
import { EncodingPicker } from './encoding-picker.tsx';
import { FilePicker } from './file-picker.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { RefusalModal } from './refusal-modal.tsx';
import { SearchWorkspace } from './search-workspace.tsx';
import { TitleBar } from './title-bar.tsx';

function ConnectionBanner(): VNode | null {
  const { connection } = useActors();
  if (!useSnapshot(connection).matches('offline')) return null;
  return (
    <div class="banner danger" role="alert">
      <Unplug />
      <p>
        <strong>Connection lost.</strong> Trying again. If Studio was restarted, open the new URL that it
        printed.
      </p>
      <button type="button" class="button" onClick={() => connection.send({ type: 'retry' })}>
        Retry now
      </button>
    </div>
  );
}

function WindowTitle(): null {
  const { connection, editor } = useActors();
  const file = activeTab(useSnapshot(editor).context)?.info.name;
  const project = useSnapshot(connection).context.project?.name;
  useEffect(() => {
    document.title = visible([file, project, 'Prometeu Studio'].filter(Boolean).join(' · '));
  }, [file, project]);
  return null;
}

/** A workspace out of sight keeps its layout, and with it every scroll position. */
function Workspace({
  label,
  shown,
  children,
}: {
  label: string;
  shown: boolean;
  children: ComponentChildren;
}): VNode {
  return (
    <section class="workspace" aria-label={label} inert={!shown}>
      {children}
    </section>
  );
}

export function App(): VNode {
  const state = useSnapshot(useActors().studio);
  const searching = state.matches({ workspace: 'search' });
  const { encodingFor } = state.context;
  return (
    <>
      <WindowTitle />
      <TitleBar />
      <ConnectionBanner />
      <main>
        <Workspace label="Code Editor" shown={!searching}>
          <EditorWorkspace shown={!searching} />
        </Workspace>
        <Workspace label="Search" shown={searching}>
          <SearchWorkspace shown={searching} />
        </Workspace>
      </main>
      {state.matches({ picker: 'file' }) && <FilePicker />}
      {state.matches({ picker: 'encoding' }) && encodingFor !== undefined && (
        <EncodingPicker path={encodingFor} />
      )}
      <RefusalModal />
    </>
  );
}
