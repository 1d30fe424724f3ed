import { expect, test } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { named, scannedProject, writeFiles } from '../support/project.js';
import { eventually, GAME, numbered, visit, visitProject, watchCalls } from './studio-page.js';

test('after a page reload, a file that has changed is marked and can be read again', async () => {
  const { root, page, role, open, tabs, lines, says } = await visitProject(named('a.txt'));
  await open('a.txt');
  writeFiles(root, { 'a.txt': 'rewritten' });
  await page.reload();
  await says('This file has changed on disk.');
  await eventually(lines).toEqual(['a.txt']);
  await role('button', 'Read again').click();
  await eventually(lines).toEqual(['rewritten']);
  expect(await tabs()).toEqual(['a.txt updated']);
});

test('a changed file keeps its selection and both scroll positions, as does a page reload', async () => {
  const text = (last) => [...numbered(400, (n) => `${n} ${'wide '.repeat(100)}`), last].join('\n');
  const { root, page, goTo, isAt, says, status, press } = await visitProject({ 'a.txt': text('old') });
  const scroller = page.locator('.cm-scroller');
  const scrolled = () =>
    scroller.evaluate(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop].map(Math.round));
  await goTo('a.txt:200:300');
  await isAt('Ln 200, Col 300');
  await press('Shift+ArrowLeft', 'Shift+ArrowLeft');
  await isAt('Ln 200, Col 298 (2 selected)');
  await scroller.evaluate(async (element) => {
    await new Promise(requestAnimationFrame);
    element.scrollTo(1500, 3507);
  });

  writeFiles(root, { 'a.txt': text('new') });
  await press('Alt+r');
  await says('Refreshed: 1 open document updated');
  await eventually(scrolled).toEqual([1500, 3507]);
  expect(await status()).toContain('Ln 200, Col 298 (2 selected)');

  await page.reload();
  await isAt('Ln 200, Col 298 (2 selected)');
  await eventually(scrolled).toEqual([1500, 3507]);
});

test('the word on a refresh goes away by itself, and a forced one trusts no timestamps', async () => {
  const calls = watchCalls();
  const { page, role } = await visitProject(GAME, calls);
  await role('button', 'More actions').click();
  await role('menuitem', 'Force a full refresh').click();
  const notice = page.getByText('Refreshed: no change in the tree or the open documents');
  await notice.waitFor();
  expect(calls.paramsOf('refresh')).toMatchObject([{ force: true }]);
  await notice.waitFor({ state: 'detached' });
});

test('with the server stopped, no folder or file gets the blame', async () => {
  const server = await serveStudio((await scannedProject(GAME)).vfs);
  const { page, role, row, open, click, tabs, search, says, press } = await visit(server.url);
  await open('.gitignore');
  await server.close();
  await page.getByRole('alert').waitFor();
  await click('src');
  await eventually(() => row('src').textContent()).toBe('src source root, not connected');
  await press('Alt+r');
  await says('Refresh failed: Studio’s server cannot be reached.');
  expect(await tabs()).toEqual(['.gitignore']);
  await role('button', 'Dismiss').click();
  await search('star');
  await says('Studio’s server cannot be reached.');
});
