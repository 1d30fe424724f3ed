// Getting around: addresses, history, recent files and tabs.
import { expect, test } from 'vitest';
import { eventually, GAME, hasFocus, numbered, visitProject } from './studio-page.js';

const LONG = numbered(300, (n) => `line ${n}`).join('\n');

test('Back and Forward go through files and jumps, and not through every move of the cursor', async () => {
  const { page, open, goTo, shown, isAt, fragment, press } = await visitProject({
    'a.txt': LONG,
    'b.txt': LONG,
  });
  const isShowing = async (path, line) => {
    await shown(path);
    await isAt(`Ln ${line}, Col 1`);
    await eventually(fragment).toBe(`#${path}:${line}`);
  };
  await open('a.txt');
  await press('ArrowDown', 'ArrowDown');
  await goTo(':200');
  await isShowing('a.txt', 200);
  await press('Alt+w');
  await eventually(fragment).toBe('');
  await goTo('b.txt:7');
  await isShowing('b.txt', 7);
  await press('ArrowDown');
  await isShowing('b.txt', 8);

  await page.goBack();
  await isShowing('a.txt', 200);
  await page.goBack();
  await isShowing('a.txt', 3);
  await page.goForward();
  await page.goForward();
  await isShowing('b.txt', 8);
  await press('ArrowDown', 'ArrowDown');
  await page.reload();
  await isShowing('b.txt', 10);
  await page.goBack();
  await isShowing('a.txt', 200);
});

test('keys go to the next and the previous tab, and bring closed ones back as they were', async () => {
  const { open, goTo, shown, tabs, isAt, press } = await visitProject({
    'a.txt': '',
    'b.txt': '',
    'c.txt': LONG,
  });
  await open('a.txt', 'b.txt');
  await goTo('c.txt:150:3');
  await isAt('Ln 150, Col 3');
  for (const [keys, path] of [
    ['Alt+PageDown', 'a.txt'],
    ['Alt+]', 'b.txt'],
    ['Alt+[', 'a.txt'],
    ['Alt+PageUp', 'c.txt'],
  ]) {
    await press(keys);
    await shown(path);
  }
  await press('Alt+w', 'Alt+w');
  await eventually(tabs).toEqual(['a.txt']);
  await press('Alt+Shift+w', 'Alt+Shift+w');
  await eventually(tabs).toEqual(['a.txt', 'b.txt', 'c.txt']);
  await isAt('Ln 150, Col 3');
});

test('the keys reach the document after a click on a tab or its ×, and after a reload', async () => {
  const { page, role, open, isAt, press } = await visitProject({ 'a.txt': LONG, 'b.txt': LONG });
  const movesDownTo = async (line) => {
    await eventually(hasFocus(role('textbox', 'a.txt'))).toBe(true);
    await press('ArrowDown');
    await isAt(`Ln ${line}, Col 1`);
  };
  await open('a.txt', 'b.txt');
  await page.getByRole('tree').focus();
  await role('tab', 'a.txt').click();
  await movesDownTo(2);
  await page.getByRole('tree').focus();
  await role('tab', 'b.txt').hover();
  await role('tab', 'b.txt').getByTitle('Close').click();
  await movesDownTo(3);
  await page.reload();
  await movesDownTo(4);
  await page.getByRole('tree').focus();
  await press('Escape');
  await movesDownTo(5);
});

test('Select all takes the document and never the page, also after a click in the tree', async () => {
  const { page, click, shown, isAt, press } = await visitProject(GAME);
  const selection = () => page.evaluate(() => String(getSelection()).trim());
  await click('src');
  await press('ControlOrMeta+a');
  expect(await selection()).toBe('');
  await click('README.md');
  await shown('README.md');
  await press('ControlOrMeta+a');
  await isAt('Ln 2, Col 1 (9 selected)');
  expect(await selection()).toBe('# Hopper');
});

test('the focus goes to the navigator when the last tab closes', async () => {
  const { role, open, press } = await visitProject(GAME);
  await open('README.md');
  await press('Alt+w');
  await eventually(hasFocus(role('tree', 'Project files'))).toBe(true);
});
