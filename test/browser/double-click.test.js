// The first half of a double click changes the page, and the second must not act on what has come under the pointer.
import { expect, test } from 'vitest';
import { named } from '../support/project.js';
import { eventually, GAME, hasFocus, numbered, visitProject } from './studio-page.js';

/** As slow as a hand: the page does all that the first click asks for before the second. */
async function doubleClick({ mouse }, x, y, between) {
  await mouse.click(x, y);
  await between();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

test('on a half-visible row it opens that file alone, and the row stays under the pointer', async () => {
  const { page, role, row, shown, tabs } = await visitProject(named(...numbered(90, (n) => `f${n}.txt`)));
  const tree = role('tree', 'Project files');
  await page.getByText('has no prometeu.json').waitFor();
  await row('f1.txt').waitFor();
  await tree.evaluate((list) => list.scrollTo(0, 39.5 * 24 - list.clientHeight));
  const { y, height } = await tree.boundingBox();
  await row('f40.txt').waitFor();
  await doubleClick(page, 100, y + height - 6, () => shown('f40.txt'));
  await eventually(hasFocus(role('textbox', 'f40.txt'))).toBe(true);
  expect(await tabs()).toEqual(['f40.txt']);
  expect((await row('f40.txt').boundingBox()).y).toBeCloseTo(y + height - 24, -1);
});

test('it leaves a modal raised, a folder open and a file of the results folded', async () => {
  const { page, role, row, rows, search, results } = await visitProject(GAME);
  const on = async (locator, between) => {
    const { x, y } = await locator.boundingBox();
    await doubleClick(page, x + 60, y + 12, between);
  };
  await on(row('hero.png'), () => page.getByRole('alertdialog').waitFor());
  expect(await page.getByRole('alertdialog').count()).toBe(1);
  expect(await hasFocus(role('button', 'OK'))()).toBe(true);
  await page.mouse.click(20, 400);
  await page.getByRole('alertdialog').waitFor({ state: 'detached' });

  await on(row('src'), () => row('main.pbs').waitFor());
  expect(await rows()).toContain('main.pbs');

  await search('star');
  await on(role('treeitem', 'main.pbs src 3'), () => eventually(results).toHaveLength(1));
  expect(await results()).toEqual(['main.pbs src 3']);
});

test('on a file in the drawer or in Go to file it leaves the cursor alone', async () => {
  const text = 'word '.repeat(20).concat('\n').repeat(50);
  const viewport = { width: 700, height: 600 };
  const { page, role, row, shown, status, press } = await visitProject({ 'a.txt': text }, { viewport });
  const opensAtStart = async (locator) => {
    await locator.waitFor();
    const { x, y } = await locator.boundingBox();
    await doubleClick(page, x + 120, y + 12, () =>
      locator.waitFor({ state: 'hidden' }).then(() => shown('a.txt')),
    );
    await eventually(hasFocus(role('textbox', 'a.txt'))).toBe(true);
    expect(await status()).toContain('Ln 1, Col 1');
  };
  await press('ControlOrMeta+Shift+e');
  await opensAtStart(row('a.txt'));
  await press('ControlOrMeta+p');
  await opensAtStart(page.getByRole('option'));

  await page
    .locator('.cm-line')
    .nth(2)
    .dblclick({ position: { x: 20, y: 10 } });
  await eventually(status).toContain('Ln 3, Col 5 (4 selected)');
});
