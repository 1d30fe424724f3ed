import { render } from 'preact';
import { createActor } from 'xstate';
import { App } from './components/app.tsx';
import { StudioContext, type Actors } from './components/hooks.ts';
import { DocumentView } from './editor/document-view.ts';
import { listenForKeys } from './keys.ts';
import { studioMachine, viewOf } from './machines/studio.ts';
import { recallPreferences, recallVisit, rememberVisit } from './model/memory.ts';
import { createServerLink } from './server-link.ts';
import './styles/index.css';

const visit = recallVisit();
const { windowId = crypto.randomUUID() } = visit;
const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
// The fragment follows the cursor with a delay, so a reload may ask for an older one than the page last had.
const isReload =
  visit.fragment === location.hash || (visit.fragment !== undefined && arrival?.type === 'reload');
const studio = createActor(studioMachine, {
  input: {
    link: createServerLink(windowId),
    preferences: recallPreferences(),
    visit,
    isReload,
  },
}).start();

const actors: Actors = {
  studio,
  view: new DocumentView(visit.viewpoints),
  ...studio.getSnapshot().context.parts,
};

addEventListener('pageshow', () => rememberVisit({ windowId: undefined }));
addEventListener('pagehide', () => {
  const { expanded, selected } = actors.navigator.getSnapshot().context;
  const { tabs, activePath, recent } = actors.editor.getSnapshot().context;
  rememberVisit({
    windowId,
    view: viewOf(studio.getSnapshot()),
    fragment: location.hash,
    tabs: tabs.map((tab) => ({ ...tab, content: undefined })),
    activePath,
    recent,
    viewpoints: actors.view.viewpoints(),
    historyViewpoints: actors.address.getSnapshot().context.viewpoints,
    expanded: [...expanded],
    selected,
    question: actors.search.getSnapshot().context.question,
  });
});

listenForKeys(actors);

render(
  <StudioContext.Provider value={actors}>
    <App />
  </StudioContext.Provider>,
  document.getElementById('app') ?? document.body,
);
