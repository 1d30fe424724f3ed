import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { named } from '../support/project.js';
import { visitActors } from './actors-page.js';
import { eventually, GAME, numbered } from './studio-page.js';

test('with 1,000 open documents only the rows in sight are drawn, and any can be found', async () => {
  const paths = numbered(1000, (n) => `file-${n}.txt`);
  const { vfs, page, role, actor, press } = await visitActors(memorySource(named(...paths)));
  await Promise.all(paths.map((path) => vfs.openDocument(path)));
  await page.getByText(/^1,00\d alive$/).waitFor();
  expect(await page.locator('.actors-workspace .row').count()).toBeLessThan(120);
  await role('tree', 'Actors').focus();
  await press('End', 'ArrowUp');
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
