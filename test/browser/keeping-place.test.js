// What the reader is looking at stays put while the page changes around it.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { named } from '../support/project.js';
import { eventually, numbered, visitProject, watchCalls } from './studio-page.js';

const UNEVEN = numbered(800, (n) => `line ${n} `.padEnd(60 + ((n * 137) % 711), 'word ')).join('\n');

/** The numbers of the lines in sight, once the page has drawn what it was asked for. */
const linesInSight = (page) => () =>
  page.locator('.cm-scroller').evaluate(async (scroller) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const view = scroller.getBoundingClientRect();
    return [...scroller.querySelectorAll('.cm-line')].flatMap((line) => {
      const { top, bottom } = line.getBoundingClientRect();
      return bottom > view.top && top < view.bottom ? [parseInt(line.textContent.slice(5))] : [];
    });
  });

test('the address names a line in sight, and word wrap keeps that line in sight', async () => {
  const { page, open, goTo, isAt, fragment, press } = await visitProject({ 'a.txt': UNEVEN, 'b.txt': '' });
  const inSight = linesInSight(page);
  const staysThroughWrap = async (line) => {
    const before = await inSight();
    await press('Alt+z');
    await page.locator('.cm-lineWrapping').waitFor();
    expect(await inSight()).toContain(line);
    await press('Alt+z');
    await page.locator('.cm-lineWrapping').waitFor({ state: 'detached' });
    expect(await inSight()).toEqual(before);
  };
  await open('b.txt', 'a.txt');
  await page.mouse.move(700, 300);
  await page.mouse.wheel(0, 5800);
  await eventually(inSight).toContain(300);
  await eventually(fragment).toMatch(/^#a.txt:30\d$/);
  const line = Number((await fragment()).split(':')[1]);
  await staysThroughWrap(line);

  await goTo(':1');
  await eventually(fragment).toBe('#a.txt:1');
  await page.goBack();
  await eventually(inSight).toContain(300);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await eventually(linesInSight(other)).toContain(300);
  await other.close();

  await goTo(':600');
  await isAt('Ln 600, Col 1');
  await staysThroughWrap(600);
  expect(await fragment()).toBe('#a.txt:600');
});

test('a slow file, a closed tab and a deleted file leave the tree, the strip and the next file alone', async () => {
  const paths = numbered(12, (n) => `a rather long name ${n + 10}.txt`);
  const calls = watchCalls();
  const studio = await visitProject(named(...paths), calls);
  const { page, root, role, row, selectedRow, open, openMany, shown, tabs, press } = studio;

  await row(paths[0]).waitFor();
  await role('tree', 'Project files').focus();
  let release = calls.hold('openDocument');
  await press('Home', 'Enter', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  release();
  await shown(paths[0]);
  expect(await selectedRow()).toEqual([paths[3]]);
  await openMany(paths.slice(1));
  await eventually(selectedRow).toEqual([paths[11]]);

  const strip = role('tablist', 'Open documents');
  await strip.evaluate((element) => element.scrollTo(0, 0));
  await page.getByRole('tab').first().click({ button: 'middle' });
  await eventually(tabs).toHaveLength(11);
  expect(await strip.evaluate(({ scrollLeft }) => scrollLeft)).toBe(0);

  await open(paths[1], paths[0], paths[2]);
  await page.getByTitle(paths[0]).and(page.getByRole('tab')).dispatchEvent('auxclick', { button: 1 });
  await eventually(tabs).toHaveLength(11);
  fs.rmSync(`${root}/${paths[0]}`);
  await page.goBack();
  await role('heading', 'This file does not exist').waitFor();
  await page.goBack();
  await shown(paths[1]);
  expect(await page.getByRole('alertdialog').count()).toBe(0);

  // The refusal may also come after the reader has gone on.
  release = calls.hold('openDocument');
  await page.evaluate(() => (location.hash = 'missing.txt'));
  await role('progressbar', 'Reading').waitFor({ state: 'attached' });
  await openMany([paths[4]]);
  release();
  await role('progressbar', 'Reading').waitFor({ state: 'detached' });
  expect(await page.getByRole('alertdialog').count()).toBe(0);
});
