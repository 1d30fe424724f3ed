import { expect, test } from 'vitest';
import { named } from '../support/project.js';
import { eventually, GAME, numbered, visitProject, watchCalls } from './studio-page.js';

test('with more tabs than room, the active one stays in sight and a menu has them all', async () => {
  const paths = numbered(14, (n) => `document-${n}.txt`);
  const { page, role, textsOf, shown, tabs, openMany } = await visitProject(named(...paths));
  await openMany(paths);
  const activeIsInSight = () =>
    page.getByRole('tab', { selected: true }).evaluate((tab) => {
      const [own, strip] = [tab, tab.parentElement].map((element) => element.getBoundingClientRect());
      return own.left >= strip.left - 1 && own.right <= strip.right + 1;
    });
  await shown(paths[13]);
  await eventually(activeIsInSight).toBe(true);
  await page.setViewportSize({ width: 380, height: 600 });
  await eventually(activeIsInSight).toBe(true);

  await role('button', 'All open documents').click();
  await eventually(textsOf(page.getByRole('menuitemradio'))).toEqual(paths);
  await role('menuitemradio', paths[0]).click();
  await shown(paths[0]);
  await eventually(activeIsInSight).toBe(true);
  await role('button', 'All open documents').click();
  await role('menuitem', 'Close others').click();
  await eventually(tabs).toEqual([paths[0]]);
});

test('a double click fetches a document once', async () => {
  const calls = watchCalls();
  const { row, open, tabs } = await visitProject(GAME, calls);
  const release = calls.hold('openDocument');
  await row('README.md').dblclick();
  release();
  await open('src/main.pbs');
  expect(await tabs()).toEqual(['README.md', 'main.pbs']);
  expect(calls.paramsOf('openDocument').map(({ path }) => path)).toEqual(['README.md', 'src/main.pbs']);
});

test('word wrap and the tab width apply to every document, and are kept', async () => {
  const text = `\tx\n${'word '.repeat(100)}`;
  const { page, role, open, shown, press } = await visitProject({ 'a.txt': text, 'b.txt': text });
  const layout = () =>
    page.locator('.cm-content').evaluate((content) => ({
      wraps: content.scrollWidth <= content.closest('.cm-editor').clientWidth,
      tab: getComputedStyle(content).tabSize,
    }));
  await open('a.txt', 'b.txt');
  expect(await layout()).toEqual({ wraps: false, tab: '4' });
  await press('Alt+z');
  await role('button', 'Tab width 4').click();
  await role('menuitemradio', '8 columns').click();
  await open('a.txt');
  await eventually(layout).toEqual({ wraps: true, tab: '8' });
  await page.reload();
  await shown('a.txt');
  await eventually(layout).toEqual({ wraps: true, tab: '8' });
});

test('a long name gives way in its middle, so that its end tells the tab apart', async () => {
  const name = `${'a-very-long-name-'.repeat(5)}left.txt`;
  const { role, open } = await visitProject(named(name));
  await open(name);
  const tab = role('tab', name);
  const [whole, end] = [await tab.boundingBox(), await tab.getByText(/^.{1,10}left\.txt$/).boundingBox()];
  expect(whole.width).toBeLessThanOrEqual(280);
  expect([end.x > whole.x + 100, end.x + end.width < whole.x + whole.width]).toEqual([true, true]);
});
