import { expect, test } from 'vitest';
import { at, runStudio } from '../studio/start.js';
import { makeFolder } from '../support/project.js';
import { eventually, GAME, hasFocus, visit, visitProject } from './studio-page.js';

test('Go to file offers matches, and ignored files when nothing else matches', async () => {
  const { page, role, textsOf, press, shown } = await visitProject({ ...GAME, 'build/main.pbs': '' });
  const options = textsOf(page.getByRole('option'));
  const field = role('combobox', 'Go to file');
  await press('ControlOrMeta+p');
  await field.fill('zzz');
  await page.getByText('No file matches').waitFor();
  await field.fill('log');
  await eventually(options).toEqual(['log.txt build']);
  await field.fill('main.pbs:2:1: error: no frame');
  await eventually(options).toEqual(['main.pbs src']);
  await field.fill('barrel');
  await eventually(options).toEqual(['mod.barrel src', 'mod.barrel src/hero']);
  await press('ArrowDown', 'Enter');
  await shown('src/hero/mod.barrel');
  await eventually(hasFocus(role('textbox', 'src/hero/mod.barrel'))).toBe(true);
});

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

test('a lost connection is announced, keeps the text and mends', async () => {
  const line = { isUp: true };
  const prepare = (page) =>
    page.routeWebSocket(/\/rpc/, (socket) => {
      if (!line.isUp) return socket.close();
      line.socket = socket;
      socket.connectToServer();
    });
  const { page, role, open, lines, rows, click, shown } = await visitProject(GAME, { prepare });
  await open('README.md');
  line.isUp = false;
  await line.socket.close();
  expect(await page.getByRole('alert').textContent()).toContain('Connection lost');
  expect(await lines()).toEqual(['# Hopper', '']);
  expect(await rows()).toContain('src');
  expect(await role('button', 'Refresh').isDisabled()).toBe(true);
  await click('src');

  line.isUp = true;
  await page.getByRole('alert').waitFor({ state: 'detached' });
  await click('main.pbs');
  await shown('src/main.pbs');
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

test('a narrow window says what is wrong with the manifest, and a key opens its drawer', async () => {
  const viewport = { width: 400, height: 640 };
  const { page, role, shown, press } = await visitProject({ 'prometeu.json': '{' }, { viewport });
  await page.getByText('The manifest is being ignored').waitFor();
  await page.locator('.tree').waitFor({ state: 'attached' });
  await press('ControlOrMeta+Shift+e');
  await eventually(hasFocus(role('tree', 'Project files'))).toBe(true);
  await press('ArrowDown', 'Enter');
  await shown('prometeu.json');
  await press('Alt+w');
  await eventually(hasFocus(page.locator('.documents .placeholder'))).toBe(true);
});
