import {
  Code,
  FileSearch,
  Flame,
  Moon,
  Network,
  PanelLeft,
  Sun,
  TextSearch,
  Workflow,
  type LucideIcon,
} from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { COMMANDS, type Command } from '../commands.ts';
import { keysLabel, titleOf } from '../keys.ts';
import { viewOf } from '../machines/studio.ts';
import { visible } from '../model/paths.ts';
import { IconButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function ThemeButton(): VNode {
  const { studio } = useActors();
  const chosen = useSnapshot(studio).context.preferences.theme;
  const [followsDark, setFollowsDark] = useState(systemIsDark.matches);
  useLayoutEffect(() => {
    const follow = (): void => setFollowsDark(systemIsDark.matches);
    systemIsDark.addEventListener('change', follow);
    return () => systemIsDark.removeEventListener('change', follow);
  }, []);
  const current = chosen ?? (followsDark ? 'dark' : 'light');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = current;
    document.documentElement.dataset.theme = current;
  }, [current]);
  const theme = current === 'dark' ? 'light' : 'dark';
  return (
    <IconButton
      icon={theme === 'dark' ? Moon : Sun}
      label={`Use the ${theme} theme`}
      onClick={() => studio.send({ type: 'prefer', change: { theme } })}
    />
  );
}

function WorkspaceButton({
  command,
  icon: Icon,
  current,
}: {
  command: Command;
  icon: LucideIcon;
  current: boolean;
}): VNode {
  const actors = useActors();
  return (
    <button
      type="button"
      aria-label={command.label}
      aria-current={current && 'page'}
      title={titleOf(command)}
      // Search takes the selected word for its query only while the document has the focus.
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => command.run(actors)}
    >
      <Icon />
      <span class="wide-only">{command.label}</span>
    </button>
  );
}

export function TitleBar(): VNode {
  const actors = useActors();
  const state = useSnapshot(actors.studio);
  const { project } = useSnapshot(actors.connection).context;
  const view = viewOf(state);
  const version = project?.manifest.status === 'ok' && project.manifest.version;
  return (
    <header class="title-bar">
      <IconButton
        class="icon-button narrow-only"
        icon={PanelLeft}
        label={view === 'search' ? 'Show the results' : 'Show the navigator'}
        title={view === 'search' ? 'Show the results' : titleOf(COMMANDS.showNavigator)}
        disabled={view === 'actors'}
        aria-expanded={state.matches({ drawer: 'open' })}
        onClick={() => actors.studio.send({ type: 'drawer.toggle' })}
      />
      <div class="identity" title={project && visible(project.root)}>
        <Flame class="logo wide-only" />
        <h1 class="clipped">{visible(project?.name ?? '') || 'Prometeu Studio'}</h1>
        {version && <span class="faint clipped wide-only">{visible(version)}</span>}
      </div>
      <nav class="workspaces" aria-label="Workspaces">
        <WorkspaceButton command={COMMANDS.showEditor} icon={Code} current={view === 'navigator'} />
        <WorkspaceButton command={COMMANDS.showSearch} icon={TextSearch} current={view === 'search'} />
        {document.documentElement.dataset.actors === 'true' && (
          <WorkspaceButton command={COMMANDS.showActors} icon={Network} current={view === 'actors'} />
        )}
      </nav>
      <button
        type="button"
        class="go-to-file"
        title="Go to file"
        onClick={() => COMMANDS.goToFile.run(actors)}
      >
        <FileSearch />
        <span class="wide-only">Go to file</span>
        <kbd class="wide-only" aria-hidden>
          {keysLabel(COMMANDS.goToFile)}
        </kbd>
      </button>
      {document.documentElement.dataset.inspect === 'true' && (
        <a
          class="icon-button"
          href={`/inspector${location.search}`}
          target="_blank"
          aria-label="Inspector"
          title="Inspector (loads a page from stately.ai and reveals file names to it)"
        >
          <Workflow />
        </a>
      )}
      <ThemeButton />
    </header>
  );
}
