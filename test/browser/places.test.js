// Getting around: addresses, history, recent files and tabs.
import { expect, test } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { named, scannedProject } from '../support/project.js';
import { eventually, numbered, visit, visitProject } from './studio-page.js';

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
