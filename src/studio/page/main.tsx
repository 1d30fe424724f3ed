import { render } from 'preact';
import { createActor } from 'xstate';
import { App } from './components/app.tsx';
import { StudioContext, type Actors } from './components/hooks.ts';
import { DocumentView } from './editor/document-view.ts';
import { listenForKeys } from './keys.ts';
import { studioMachine, viewOf } from './machines/studio.ts';
import { recallPreferences, recallVisit, rememberTabs, rememberVisit, type Visit } from './model/memory.ts';
import { createServerLink } from './server-link.ts';
import { dropStrayClicks } from './stray-clicks.ts';
import './styles/index.css';

const visit = recallVisit();
const { windowId = crypto.randomUUID() } = visit;
const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
// The fragment follows the cursor with a delay, so a reload may ask for an older one than the page last had.
const isReload =
  visit.fragment === location.hash || (visit.fragment !== undefined && arrival?.type === 'reload');
const studio = createActor(studioMachine, {
  input: { link: createServerLink(windowId), preferences: recallPreferences(), visit, isReload },
}).start();

const actors: Actors = {
  studio,
  view: new DocumentView(visit.viewpoints),
  ...studio.getSnapshot().context.parts,
};

function openTabs(): Partial<Visit> {
  const { tabs, activePath, recent } = actors.editor.getSnapshot().context;
  const viewpoints = actors.view.viewpoints();
  return { tabs: tabs.map((tab) => ({ ...tab, content: undefined })), activePath, recent, viewpoints };
}

// A window in which nothing was read, such as one that watches the actors, leaves the project's tabs alone.
function leaveTabs(): void {
  const { tabs, closed } = actors.editor.getSnapshot().context;
  if (tabs.length + closed.length > 0) rememberTabs(openTabs());
}

actors.connection.on('lost', leaveTabs);
addEventListener('pageshow', () => rememberVisit({ windowId: undefined }));
addEventListener('pagehide', () => {
  const { expanded, selected } = actors.navigator.getSnapshot().context;
  if (actors.connection.getSnapshot().matches('online')) leaveTabs();
  rememberVisit({
    ...openTabs(),
    windowId,
    view: viewOf(studio.getSnapshot()),
    fragment: location.hash,
    historyViewpoints: actors.address.getSnapshot().context.viewpoints,
    expanded: [...expanded],
    selected,
    question: actors.search.getSnapshot().context.question,
  });
});

listenForKeys(actors);
dropStrayClicks();

render(
  <StudioContext.Provider value={actors}>
    <App />
  </StudioContext.Provider>,
  document.getElementById('app') ?? document.body,
);
