// Find in the shown document.
import { expect, test } from 'vitest';
import { eventually, GAME, hasFocus, visitProject } from './studio-page.js';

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
