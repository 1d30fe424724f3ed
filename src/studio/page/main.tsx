import { render } from 'preact';
import { createActor } from 'xstate';
import { App } from './components/app.tsx';
import { StudioContext } from './components/hooks.ts';
import { studioMachine } from './machines/studio.ts';
import { recall, remember } from './model/memory.ts';
import { createServerLink } from './server-link.ts';
import { listenForShortcuts } from './shortcuts.ts';
import './styles/index.css';

const studio = createActor(studioMachine, {
  input: {
    link: createServerLink(),
    theme: recall('theme'),
    workspace: recall('workspace'),
    activePath: recall('activePath'),
    expanded: recall('expanded'),
    selected: recall('selected'),
  },
}).start();

const { parts } = studio.getSnapshot().context;

addEventListener('pagehide', () => {
  const { expanded, selected } = parts.navigator.getSnapshot().context;
  remember('workspace', studio.getSnapshot().matches({ workspace: 'search' }) ? 'search' : 'editor');
  remember('activePath', parts.editor.getSnapshot().context.activePath);
  remember('expanded', [...expanded]);
  remember('selected', selected);
});

listenForShortcuts({ studio, ...parts });

render(
  <StudioContext.Provider value={{ studio, ...parts }}>
    <App />
  </StudioContext.Provider>,
  document.getElementById('app') ?? document.body,
);
