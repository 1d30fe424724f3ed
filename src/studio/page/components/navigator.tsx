import { ChevronsDownUp, FolderSync, LocateFixed, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { visible } from '../model/paths.ts';
import type { Folder } from '../model/rows.ts';
import { counted } from '../model/words.ts';
import { COMMANDS } from '../shortcuts.ts';
import { CommandButton, IconButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { Tree } from './tree.tsx';

function rootMessage(root: Folder | undefined, offline: boolean): string {
  if (!root) return offline ? 'Not connected.' : 'Loading…';
  return root.failure
    ? visible(root.failure.message)
    : 'This project is empty. Add files to its folder, then refresh.';
}

/** Progress, and what went wrong with the project as a whole. */
function Notes(): VNode {
  const { connection, navigator } = useActors();
  const link = useSnapshot(connection);
  const { status, project } = link.context;
  const { refreshes, lastRefresh } = useSnapshot(navigator).context;
  const scanning = link.matches('online') && status?.state === 'scanning';
  const refreshing = refreshes.length > 0;
  return (
    <div class="navigator-notes">
      {(scanning || refreshing) && (
        <div class="progress" role="progressbar" aria-label={scanning ? 'Scanning' : 'Refreshing'} />
      )}
      {scanning && <p>Scanning… {counted(status.scannedEntries, 'entry', 'entries')}</p>}
      <div role="status">
        {status?.error && <p class="warning">The scan failed: {visible(status.error.message)}</p>}
        {project?.manifest.status === 'invalid' && <p class="warning">{visible(project.manifest.message)}</p>}
        {refreshing && <p>Refreshing…</p>}
        {!refreshing && lastRefresh && (
          <p class={lastRefresh.failed ? 'warning' : ''}>{visible(lastRefresh.text)}</p>
        )}
      </div>
    </div>
  );
}

export function Navigator(): VNode {
  const { navigator, editor, connection } = useActors();
  const { folders, selected } = useSnapshot(navigator).context;
  const { activePath } = useSnapshot(editor).context;
  const offline = useSnapshot(connection).matches('offline');
  const root = folders.get('');
  return (
    <section class="navigator" aria-label="Project Navigator">
      <div class="panel-head">
        <h2>Project</h2>
        <CommandButton command={COMMANDS.reveal} icon={LocateFixed} disabled={activePath === undefined} />
        <CommandButton
          command={COMMANDS.refreshFolder}
          icon={FolderSync}
          disabled={offline || selected === undefined}
        />
        <CommandButton command={COMMANDS.refresh} icon={RefreshCw} disabled={offline} />
        <IconButton
          label="Collapse all"
          icon={ChevronsDownUp}
          onClick={() => navigator.send({ type: 'collapseAll' })}
        />
      </div>
      {root?.entries.length ? <Tree /> : <p class="navigator-message">{rootMessage(root, offline)}</p>}
      <Notes />
    </section>
  );
}
