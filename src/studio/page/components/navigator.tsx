import { ChevronsDownUp, Ellipsis, FolderSync, LocateFixed, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { COMMANDS } from '../commands.ts';
import { visible } from '../model/paths.ts';
import type { Folder } from '../model/rows.ts';
import { describeError } from '../model/words.ts';
import { CommandButton, IconButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { itemFor, MenuButton, type MenuItem } from './menu.tsx';
import { copyItems } from './path-menu.tsx';
import { Tree } from './tree.tsx';

function rootMessage(root: Folder | undefined, offline: boolean): string {
  if (!root) return offline ? 'Not connected.' : 'Loading…';
  return root.failure
    ? visible(describeError(root.failure))
    : 'This project is empty. Add files to its folder, then refresh.';
}

export function Navigator(): VNode {
  const actors = useActors();
  const { navigator, editor, connection } = actors;
  const { folders, selected } = useSnapshot(navigator).context;
  const { activePath } = useSnapshot(editor).context;
  const offline = useSnapshot(connection).matches('offline');
  const root = folders.get('');
  const moreItems = (): MenuItem[] => [
    itemFor(COMMANDS.forceRefresh, actors),
    ...(selected === undefined ? [] : copyItems(actors, selected)),
  ];
  return (
    <div class="panel">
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
        <MenuButton class="icon-button" label="More actions" aria-label="More actions" items={moreItems}>
          <Ellipsis />
        </MenuButton>
      </div>
      {root?.entries.length ? <Tree /> : <p class="navigator-message">{rootMessage(root, offline)}</p>}
    </div>
  );
}
