// What the page says when something is missing, dropped, paused or restarted.
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { ActorLog } from '../../src/studio/actor-log.ts';
import { serveStudio } from '../studio/start.js';
import { named, scannedProject, writeFiles } from '../support/project.js';
import { visitActors } from './actors-page.js';
import { eventually, GAME, visit, visitProject } from './studio-page.js';

const isInside = (inner, outer) =>
  inner.x >= outer.x - 1 &&
  inner.y >= outer.y - 1 &&
  inner.x + inner.width <= outer.x + outer.width + 1 &&
  inner.y + inner.height <= outer.y + outer.height + 1;

test('the Actors workspace keeps names, requests and the active state in sight, and says what it lacks', async () => {
  const picture = 'assets/sprites/of/the/first/level/hero.png';
  const source = memorySource({ ...GAME, [picture]: GAME['hero.png'] });
  const { vfs, server, page, role, actor, event, lit, says } = await visitActors(source, {
    viewport: { width: 960, height: 600 },
  });
  async function isLitInSight() {
    const frame = await page.locator('.picture').boundingBox();
    const states = await page.locator('.lit:not(.cluster)').all();
    const boxes = await Promise.all(states.map((state) => state.boundingBox()));
    return boxes.length > 0 && boxes.every((box) => isInside(box, frame));
  }
  expect(await isLitInSight()).toBe(true);

  await vfs.openDocument('README.md');
  await vfs.openDocument(picture);
  await role('checkbox', 'Requests only').check();
  const path = event(/unsupported/).locator('.note');
  for (const width of [360, 960]) {
    await page.setViewportSize({ width, height: 600 });
    const start = await path.locator('span').first().boundingBox();
    expect(start.width, 'room for the ellipsis').toBeGreaterThan(20);
    expect(isInside(start, await path.boundingBox())).toBe(true);
  }
  await role('textbox', 'Filter by id').fill('nobody');
  await says('No actor has such an id.');
  await role('textbox', 'Filter by id').fill('');
  await actor('host').click();
  await says('No requests to show.');
  await role('checkbox', 'Requests only').uncheck();

  expect(await page.getByText('were dropped').count()).toBe(0);
  await vfs.openDocument('src/main.pbs');
  for (let round = 0; round < 200; round++) await vfs.reloadDocument('src/main.pbs');
  await actor('document:README.md').click();
  await page.waitForTimeout(800);
  await eventually(() => event('').allTextContents()).toEqual([
    expect.stringContaining('document.open README.md'),
  ]);
  await says(/^Steps before event \d+ were dropped\.$/);

  await page.locator('.picture').evaluate((frame) => frame.scrollTo(0, 0));
  await vfs.closeDocument('README.md');
  await eventually(lit).toEqual(['document.closed']);
  expect(await isLitInSight()).toBe(true);

  await role('button', 'Pause').click();
  await server.close();
  await says('Connection lost.');
  await says('paused');
  await role('button', 'Pause').click();
  await says('not connected');
  await role('button', 'Pause').click();
  await says('paused');
});

test("after a restart the new address has the project's tabs, and another project's has none", async () => {
  const { vfs } = await scannedProject(named('a.txt', 'b.txt', 'c.txt'));
  const first = await serveStudio(vfs, { actorLog: new ActorLog() });
  const port = Number(new URL(first.url).port);
  const { page, role, open, says } = await visit(first.url);
  await open('a.txt', 'b.txt', 'c.txt', 'b.txt');
  await first.close();
  await says('Connection lost.');
  await role('button', 'Actors').click();
  await says(/could not be fetched. If Studio was restarted, open its new URL/);

  // The old window stays open, as when the command starts the browser.
  const next = await page.context().newPage();
  const other = await serveStudio((await scannedProject(named('a.txt'))).vfs, { port });
  await next.goto(other.url);
  await next.getByText('No file is open. Choose one in the navigator.').waitFor();
  await other.close();

  const second = await serveStudio(vfs, { port });
  await next.goto(second.url);
  await next.getByRole('textbox', { name: 'b.txt' }).waitFor();
  expect(await next.getByRole('tab').allTextContents()).toEqual(['a.txt', 'b.txt', 'c.txt']);
  const stored = await next.evaluate(() => JSON.stringify(localStorage));
  expect(stored).not.toContain(new URL(first.url).searchParams.get('token'));
  const refusal = await fetch(first.url);
  expect([refusal.status, await refusal.text()]).toEqual([
    403,
    expect.stringContaining('reloading does not help'),
  ]);
});

test('a narrow window says that a project is empty, and that a refresh broke its manifest', async () => {
  const { root, page, says, press } = await visitProject({}, { viewport: { width: 400, height: 640 } });
  await says('No file is open. This project is empty. Add files to its folder, then refresh.');
  writeFiles(root, { 'prometeu.json': '{}' });
  await press('Alt+r');
  await says('Refreshed: 1 added, manifest updated');
  await says('No file is open. Choose one in the navigator.');

  writeFiles(root, { 'prometeu.json': '{\n  "name": oops\n}' });
  await press('Alt+r');
  await says('Refreshed: manifest invalid');
  const notice = await page.locator('.notice').boundingBox();
  const note = await page.getByText('The manifest is being ignored').boundingBox();
  expect(notice.y + notice.height).toBeLessThan(note.y);
});
