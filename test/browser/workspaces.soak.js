import { expect, test } from 'vitest';
import { at, runStudio } from '../studio/start.js';
import { makeFolder } from '../support/project.js';
import { eventually, GAME, hasFocus, visit, visitProject } from './studio-page.js';

test('a window keeps its documents over a change of workspace and a reload', async () => {
  const { url } = await runStudio([makeFolder(GAME), '--no-open']);
  const { page, role, open, shown, tabs, press } = await visit(url);
  await open('README.md', 'src/main.pbs', 'README.md');
  await press('ControlOrMeta+Shift+f');
  await eventually(hasFocus(role('textbox', 'Text to find'))).toBe(true);
  await press('ControlOrMeta+Shift+e');
  await eventually(hasFocus(role('textbox', 'README.md'))).toBe(true);

  await page.reload();
  await shown('README.md');
  expect(await tabs()).toEqual(['README.md', 'main.pbs']);
  await eventually(() => page.title()).toBe('README.md · Hopper · Prometeu Studio');
});

test('what is asked for while the page connects is done once it has', async () => {
  let connect;
  const prepare = (page) =>
    page.routeWebSocket(/\/rpc/, (socket) =>
      socket.onMessage((greeting) => {
        connect = () => {
          const server = socket.connectToServer();
          socket.onMessage((message) => server.send(message));
          server.send(greeting);
        };
      }),
    );
  const { role, goTo, shown } = await visitProject(GAME, { prepare });
  await goTo('main');
  await role('progressbar', 'Looking').waitFor();
  await eventually(() => connect).toBeDefined();
  connect();
  await shown('src/main.pbs');
});

test("the theme is the system's until one is chosen, and the choice is kept", async () => {
  const { page, role } = await visitProject(GAME, { colorScheme: 'dark' });
  const isLight = () =>
    page.evaluate(() => getComputedStyle(document.body).backgroundColor === 'rgb(255, 255, 255)');
  expect(await isLight()).toBe(false);
  await role('button', 'Use the light theme').click();
  await eventually(isLight).toBe(true);
  await page.reload();
  await role('button', 'Use the dark theme').waitFor();
  expect(await isLight()).toBe(true);
});

test('a narrow window has the navigator in a drawer, and nothing sticks out', async () => {
  const viewport = { width: 360, height: 640 };
  const { page, role, click, shown, press, seriousFindings } = await visitProject(GAME, { viewport });
  const tree = page.getByRole('tree');
  await role('button', 'Show the navigator').click();
  await click('src', 'main.pbs');
  await shown('src/main.pbs');
  await tree.waitFor({ state: 'hidden' });
  for (const part of await page.locator('header > :visible, .status-bar > * > *').all()) {
    const { x, width } = await part.boundingBox();
    expect([x >= 0, x + width <= viewport.width]).toEqual([true, true]);
  }
  expect(await seriousFindings()).toEqual([]);
  await press('Alt+l');
  await eventually(hasFocus(tree)).toBe(true);
  await press('Escape');
  await tree.waitFor({ state: 'hidden' });
});

test('--inspect hands the live actors, and no contents, to a stand-in for the Stately page', async () => {
  const root = makeFolder({ 'plan.txt': 'MARKER-OF-CONTENTS' });
  const { url, stderr } = await runStudio([root, '--no-open', '--inspect']);
  await eventually(stderr).toMatch(/loads a page from stately\.ai and reveals file names/);
  const body = `<script>
    window.received = [];
    addEventListener('message', ({ data }) => received.push(data));
    parent.postMessage({ type: '@statelyai.connected' }, '*');
  </script>`;
  const prepare = (page) =>
    page.route('https://stately.ai/inspect', (route) => route.fulfill({ contentType: 'text/html', body }));
  const { page } = await visit(at(url, '/inspector'), { prepare });
  await page.getByText('Live', { exact: true }).waitFor();
  await (await visit(url)).open('plan.txt');

  const received = () => page.frame({ url: /stately/ }).evaluate(() => window.received);
  const actorNamed = async (name) =>
    (await received()).find((event) => event.type === '@xstate.actor' && event.name.includes(name));
  await eventually(() => actorNamed('plan.txt')).toBeDefined();
  const [session, consumer, document] = await Promise.all(['vfs', 'consumer:1', 'plan.txt'].map(actorNamed));
  expect(JSON.parse(session.definition).states).toHaveProperty('open');
  expect([consumer.parentId, document.parentId]).toEqual([session.sessionId, consumer.sessionId]);
  await eventually(async () =>
    (await received()).findLast((event) => event.snapshot && event.sessionId === document.sessionId),
  ).toMatchObject({ type: '@xstate.snapshot', snapshot: { value: 'open' } });
  expect(JSON.stringify(await received())).not.toContain('MARKER-OF-CONTENTS');
});
