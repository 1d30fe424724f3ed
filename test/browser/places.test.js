// Getting around: addresses, history, recent files and tabs.
import { expect, test } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { named, scannedProject } from '../support/project.js';
import { eventually, GAME, hasFocus, numbered, visit, visitProject } from './studio-page.js';

const LONG = numbered(300, (n) => `line ${n}`).join('\n');

test('an address opens its file at its line, and one that names no file says so', async () => {
  const { url } = await serveStudio((await scannedProject({ 'é #1/a%.txt': LONG })).vfs);
  const { page, role, shown, isAt, fragment } = await visit(
    `${url}#${encodeURIComponent('é #1/a%.txt')}:120`,
  );
  await shown('é #1/a%.txt');
  await isAt('Ln 120, Col 1');
  await page.getByText('line 120', { exact: true }).waitFor();
  await eventually(fragment).toBe('#%C3%A9%20%231/a%25.txt:120');

  await page.goto(`${url}#./%C3%A9%20%231/a%25.txt:9999`);
  await isAt('Ln 300, Col 1');
  await page.goto(`${url}#missing.txt:1`);
  await role('heading', 'This file does not exist').waitFor();
});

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

test('Go to file starts with the recent files, and being recent only breaks ties', async () => {
  const files = named('src/physics.pbs', 'tests/test_physics.pbs', 'a/mod.barrel', 'b/mod.barrel');
  const { page, role, textsOf, open, goTo, shown, press } = await visitProject(files);
  const options = textsOf(page.getByRole('option'));
  await open('b/mod.barrel');
  await press('Alt+w');
  await open('tests/test_physics.pbs');
  await press('ControlOrMeta+p');
  await eventually(options).toEqual(['test_physics.pbs tests', 'mod.barrel b']);
  await role('combobox', 'Go to file').fill('mod');
  await eventually(options).toEqual(['mod.barrel b', 'mod.barrel a']);
  await press('Escape');
  await goTo('physics.pbs:12:5: error');
  await shown('src/physics.pbs');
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

test('Back and Forward return to where each entry was scrolled, also after a reload', async () => {
  const text = numbered(900, (n) => `line ${n}`).join('\n');
  const { page, open, goTo, shown, isAt } = await visitProject({ 'a.txt': text, 'b.txt': 'b' });
  const scrolled = () => page.locator('.cm-scroller').evaluate(({ scrollTop }) => Math.round(scrollTop));
  const wheelTo = async (top) => {
    await page.mouse.move(700, 300);
    await page.mouse.wheel(0, top - (await scrolled()));
    await eventually(scrolled).toBe(top);
  };
  await open('a.txt');
  await wheelTo(6000);
  await open('b.txt', 'a.txt');
  await eventually(scrolled).toBe(6000);
  await wheelTo(12_000);
  await goTo(':20');
  await isAt('Ln 20, Col 1');

  await page.goBack();
  await eventually(scrolled).toBe(12_000);
  await page.goBack();
  await shown('b.txt');
  await page.reload();
  await shown('b.txt');
  await page.goBack();
  await eventually(scrolled).toBe(6000);
  await page.getByText('line 310', { exact: true }).waitFor();
  await wheelTo(7000);
  await page.goForward();
  await shown('b.txt');
  await page.goBack();
  await eventually(scrolled).toBe(7000);
});

test('the address names what is shown after a missing file, and after Close all, Back and Forward', async () => {
  const { page, role, open, shown, tabs, fragment } = await visitProject(named('a.txt', 'b.txt'));
  await open('a.txt', 'b.txt');
  await page.evaluate(() => (location.hash = '#missing.txt:3'));
  await role('button', 'OK').click();
  await eventually(fragment).toBe('#b.txt:1');

  await role('button', 'All open documents').click();
  await role('menuitem', 'Close all').click();
  await eventually(fragment).toBe('');
  await page.goBack();
  await shown('b.txt');
  await page.goForward();
  await eventually(fragment).toBe('#b.txt:1');
  expect(await tabs()).toEqual(['b.txt']);
});

test('the focus goes to the navigator when the last tab closes', async () => {
  const { role, open, press } = await visitProject(GAME);
  await open('README.md');
  await press('Alt+w');
  await eventually(hasFocus(role('tree', 'Project files'))).toBe(true);
});
