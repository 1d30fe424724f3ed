// Find in the shown document.
import { expect, test } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { scannedProject } from '../support/project.js';
import { eventually, GAME, hasFocus, numbered, visit, visitProject } from './studio-page.js';

test('find counts, marks and steps through matches, under its options', async () => {
  const { page, role, textsOf, open, found, status, press } = await visitProject(GAME);
  const field = role('textbox', 'Find');
  const marked = textsOf(page.locator('.found'));
  await open('src/main.pbs');
  await press('ControlOrMeta+f');
  await eventually(hasFocus(field)).toBe(true);
  await field.pressSequentially('star');
  await eventually(found).toEqual(['1 of 3']);
  await eventually(marked).toEqual(['Star', 'star', 'Star']);
  await press('Enter');
  await eventually(status).toContain('Ln 3, Col 11 (4 selected)');
  await press('Shift+Enter', 'Shift+F3');
  await eventually(found).toEqual(['3 of 3']);

  await role('button', 'Match case').click();
  await eventually(found).toEqual(['1 of 1']);
  await field.fill('frame(');
  await eventually(marked).toEqual(['frame(']);
  await role('button', 'Regular expression').click();
  await eventually(found).toEqual([expect.stringMatching(/regular expression/i)]);
  await field.fill('z+');
  await eventually(found).toEqual(['No matches']);
  await field.fill('^f.');
  await eventually(marked).toEqual(['fn']);

  await press('Escape');
  await eventually(marked).toEqual([]);
  await eventually(hasFocus(role('textbox', 'src/main.pbs'))).toBe(true);
});

test('find reopens without moving the view, goes on from what is in sight, and counts in each file', async () => {
  const long = numbered(900, (n) => (n % 100 === 1 ? 'hop' : `line ${n}`)).join('\n');
  const { page, role, open, found, isAt, press } = await visitProject({
    'a.txt': long,
    'b.txt': 'a hop, a hop',
  });
  const scroller = page.locator('.cm-scroller');
  await open('b.txt', 'a.txt');
  await press('ControlOrMeta+f');
  await role('textbox', 'Find').fill('hop');
  await eventually(found).toEqual(['1 of 9']);
  await press('Escape', 'ArrowLeft');
  await scroller.hover();
  await page.mouse.wheel(0, 9000);
  await page.getByText('line 460', { exact: true }).waitFor();

  await press('ControlOrMeta+f');
  await eventually(found).toEqual(['9 matches']);
  expect(await scroller.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(8000);
  await press('Enter');
  await isAt('Ln 501, Col 4 (3 selected)');
  await role('tab', 'b.txt').click();
  await eventually(found).toEqual(['2 matches']);
  await role('tab', 'a.txt').click();
  await eventually(found).toEqual(['6 of 9']);
});

test('find and Search agree, on the number of matches and on the first', async () => {
  const text = 'a\r\ndraw_hero(p.x) draw_hero(q)  \r\n\r\nsuba\u0301rea a\u0301rea \r\n\r\nend';
  const { role, open, find, found, search, says, isAt, press } = await visitProject({ 'a.txt': text });
  const toggle = async (flag) => {
    for (const bar of ['Find in the document', 'Search the project'])
      await role('search', bar).getByRole('button', { name: flag }).click();
  };
  async function agree(query, count, first) {
    await find(query);
    await search(query);
    await says(`${count} ${count === 1 ? 'match' : 'matches'} in 1 file`);
    await press('F4');
    await isAt(first);
    await eventually(found).toEqual([`1 of ${count}`]);
  }
  await open('a.txt');
  await agree('área', 2, 'Ln 4, Col 9 (5 selected)');
  await toggle('Whole word');
  await agree('.x', 1, 'Ln 2, Col 14 (2 selected)');
  await agree('draw_hero(', 2, 'Ln 2, Col 11 (10 selected)');
  await toggle('Whole word');
  await toggle('Regular expression');
  await agree('\\bárea\\b', 1, 'Ln 4, Col 15 (5 selected)');
  await agree('\\s+$', 2, 'Ln 2, Col 30 (2 selected)');
  await agree('^$', 2, 'Ln 3, Col 1');
  await press('F3');
  await isAt('Ln 5, Col 1');
});

test('a pattern that backtracks leaves the page usable and is given up, also with the server gone', async () => {
  const server = await serveStudio((await scannedProject({ 'a.txt': `${'word '.repeat(30)}!=\nb = 1` })).vfs);
  const { page, role, open, find, found, isAt } = await visit(server.url);
  await open('a.txt');
  await server.close();
  await find('(\\w+\\s*)+=');
  await role('button', 'Regular expression').click();
  await page.getByText('b = 1').click();
  await isAt('Ln 2, Col 6');
  await eventually(found).toEqual([expect.stringMatching(/takes too long\. Avoid a repetition inside/)]);
  await find('wor.');
  await eventually(found).toEqual(['1 of 30']);
});

test.each(['light', 'dark'])('matches in a comment can be read in the %s theme', async (colorScheme) => {
  const files = { 'a.pbs': '// hop, hop' };
  const { page, open, find, found } = await visitProject(files, { colorScheme });
  await open('a.pbs');
  await page.locator('.token-comment').waitFor();
  await find('hop');
  await eventually(found).toEqual(['1 of 2']);
  const contrasts = await page.locator('.found').evaluateAll((marks) => {
    const pixel = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    function luminanceOf(...layers) {
      for (pixel.fillStyle of layers) pixel.fillRect(0, 0, 1, 1);
      const [red, green, blue] = [...pixel.getImageData(0, 0, 1, 1).data].map(
        (level) => ((level / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    }
    return marks.map((mark) => {
      const selection = mark.matches('.current') ? [document.querySelector('.cm-selectionBackground')] : [];
      const behind = [document.body, ...selection, mark].filter(Boolean);
      const ratio =
        luminanceOf(getComputedStyle(mark.firstElementChild ?? mark).color) /
        luminanceOf(...behind.map((layer) => getComputedStyle(layer).backgroundColor));
      return Math.max(ratio, 1 / ratio);
    });
  });
  expect(contrasts.map((contrast) => contrast >= 4.5)).toEqual([true, true]);
});
