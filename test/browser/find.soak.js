// Find in the shown document.
import { expect, test } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { scannedProject } from '../support/project.js';
import { eventually, numbered, visit, visitProject } from './studio-page.js';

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
