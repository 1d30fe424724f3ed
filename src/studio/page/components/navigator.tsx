import { ChevronsDownUp, Ellipsis, FolderSync, LocateFixed, RefreshCw } from 'lucide-preact';
import type { VNode } from 'preact';
import { COMMANDS } from '../commands.ts';
import { visible } from '../model/paths.ts';
import { describeError } from '../model/words.ts';
import { CommandButton, IconButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { itemFor, MenuButton, type MenuItem } from './menu.tsx';
import { copyItems } from './path-menu.tsx';
import { Tree } from './tree.tsx';

/** Why there is no file to choose, if there is none. */
export function useRootMessage(): string | undefined {
  const { navigator, connection } = useActors();
  const root = useSnapshot(navigator).context.folders.get('');
  const offline = useSnapshot(connection).matches('offline');
  if (root?.entries.length) return undefined;
  if (!root) return offline ? 'Not connected.' : 'Loading…';
  return root.failure
    ? visible(describeError(root.failure))
    : 'This project is empty. Add files to its folder, then refresh.';
}

export function Navigator(): VNode {
  const actors = useActors();
  const { navigator, editor, connection } = actors;
  const { selected } = useSnapshot(navigator).context;
  const { activePath } = useSnapshot(editor).context;
  const offline = useSnapshot(connection).matches('offline');
  const message = useRootMessage();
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
      {message === undefined ? <Tree /> : <p class="navigator-message">{message}</p>}
    </div>
  );
}
