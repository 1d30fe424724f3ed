import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { named } from '../support/project.js';
import { visitActors } from './actors-page.js';
import { eventually, GAME, numbered, visit } from './studio-page.js';

test('a pause holds the picture still over a visit to the editor, and the events that it missed come afterwards', async () => {
  const { vfs, page, role, event } = await visitActors(memorySource(GAME));
  await role('checkbox', 'Requests only').check();
  await role('button', 'Pause').click();
  await role('button', 'Code Editor').click();
  await role('button', 'Actors').click();
  await vfs.checksum('README.md');
  const other = await visit(page.url());
  await other.role('button', 'Actors').click();
  await other.page.getByRole('option', { name: 'checksum' }).waitFor();
  expect(await event('checksum').count()).toBe(0);
  await role('button', 'Pause').click();
  await event('checksum').waitFor();
  expect(await event('→').count()).toBe(0);
});

test('a window is a consumer with a chart that can be read, and Alt+W leaves its unseen tab alone', async () => {
  const { page, role, actor, lit, open, tabs, press } = await visitActors(memorySource(GAME));
  await open('README.md');
  await role('button', 'Actors').click();
  await press('Alt+w');
  await actor('consumer:1').click();
  await eventually(lit).toEqual(['consumer.serving']);
  await actor('document:README.md').click();
  await role('img', 'The document picture').waitFor();
  const heights = await page
    .locator('.picture text')
    .evaluateAll((labels) => labels.map((label) => label.getBoundingClientRect().height));
  expect(Math.min(...heights)).toBeGreaterThanOrEqual(10);
  expect(await tabs()).toEqual(['README.md']);
});

test('a request outlasts its inner events, and choosing it or an actor narrows the list', async () => {
  const paths = numbered(22, (n) => `file-${n}.txt`);
  const { vfs, role, textsOf, actor, event } = await visitActors(memorySource(named(...paths)));
  const names = textsOf(role('listbox', 'Events').locator('.name:not(.note)'));
  await Promise.all(paths.map((path) => vfs.openDocument(path)));
  await vfs.refresh();
  for (let round = 0; round < 8; round++) await Promise.all(paths.map((path) => vfs.reloadDocument(path)));
  await vfs.closeDocument('file-2.txt');

  await role('checkbox', 'Requests only').check();
  await event(/document.close file-2.txt/).click();
  await eventually(names).toContain('reply');
  expect(await names()).not.toContain('document.reload');
  await actor('document:file-1.txt').click();
  await eventually(names).toContain('document.reload');
  expect(await names()).not.toContain('document.close');
  await role('button', 'Show all').click();
  await role('checkbox', 'Requests only').check();
  await role('listbox', 'Events').evaluate((list) => list.scrollTo(0, 24 * 8 * 22));
  await event(/^\d+ refresh/).waitFor();
});

test('nothing passes for alive once it is forgotten or the server is gone', async () => {
  const { vfs, server, page, role, actor, lit, says } = await visitActors(memorySource(GAME));
  await vfs.openDocument('README.md');
  await actor('document:README.md').click();
  await says(/^In open/);
  await role('button', 'Pause').click();
  await vfs.closeDocument('README.md');
  for (let count = 0; count < 6; count++) await vfs.refresh();
  await role('button', 'Pause').click();
  await says('Ended.');
  expect(await lit()).toEqual([]);
  await server.close();
  await says('not connected');
  expect(await page.getByText(/\d alive/).count()).toBe(0);
});

test('with 1,000 open documents only the rows in sight are drawn, and any can be found', async () => {
  const paths = numbered(1000, (n) => `file-${n}.txt`);
  const { vfs, page, role, actor, press } = await visitActors(memorySource(named(...paths)));
  await Promise.all(paths.map((path) => vfs.openDocument(path)));
  await page.getByText(/^1,00\d alive$/).waitFor();
  expect(await page.locator('.actors-workspace .row').count()).toBeLessThan(120);
  await role('tree', 'Actors').focus();
  // The window's consumer and the first scan's job come after the owner's documents.
  await press('End', 'ArrowUp', 'ArrowUp');
  await role('heading', 'document:file-1000.txt').waitFor();
  await role('textbox', 'Filter by id').fill('file-777');
  await eventually(() => actor('').count()).toBe(3);
});

test.each([
  ['light', 1100],
  ['dark', 1100],
  ['dark', 360],
])('axe-core finds nothing serious in the %s theme at %i pixels', async (colorScheme, width) => {
  const viewport = { width, height: 700 };
  const { page, event, seriousFindings } = await visitActors(memorySource(GAME), { colorScheme, viewport });
  await event('').first().click();
  expect(await seriousFindings()).toEqual([]);
  expect(await page.evaluate(() => document.getElementById('app').scrollWidth)).toBe(width);
});
