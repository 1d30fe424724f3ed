import { expect, test } from 'vitest';
import { makeFolder, openSession, scannedProject } from '../support/project.js';
import { restrict } from '../support/tree.js';
import { eventually, GAME, hasFocus, visitProject, visitSession, watchCalls } from './studio-page.js';

test('Search finds text under its options, and a match opens beside the results', async () => {
  const { role, search, says, isAt, results, press } = await visitProject(GAME);
  await search('star');
  await says('3 matches in 1 file');
  await role('button', 'Include them').click();
  await says('4 matches in 2 files');
  expect(await hasFocus(role('textbox', 'Text to find'))()).toBe(true);
  await role('button', 'Whole word').click();
  await says('3 matches in 2 files');
  await role('textbox', 'Files to include').fill('*.pbs');
  await says('2 matches in 1 file');
  await role('button', 'Match case').click();
  await says('1 match in 1 file');

  await role('textbox', 'Text to find').focus();
  await press('ArrowDown', 'Enter');
  await isAt('Ln 3, Col 11 (4 selected)');
  expect(await results()).toEqual(['main.pbs src 1', '3 let star = "Star";']);
});

test('F4 and Shift+F4 step through all matches, and files fold', async () => {
  const files = { 'a.txt': 'hop\nhop\n', 'b.txt': '\n\nhop\n' };
  const { page, role, search, results, selectedResult, shown, isAt, press } = await visitProject(files);
  await search('hop');
  await role('treeitem', 'a.txt 2').click();
  await eventually(results).toEqual(['a.txt 2', 'b.txt 1', '3 hop']);
  await press('ArrowRight', 'End', 'ArrowLeft', 'ArrowLeft');
  await eventually(results).toEqual(['a.txt 2', '1 hop', '2 hop', 'b.txt 1']);
  await role('button', 'Fold all').click();
  await eventually(results).toEqual(['a.txt 2', 'b.txt 1']);

  for (const [key, path, line] of [
    ['F4', 'b.txt', 3],
    ['F4', 'a.txt', 1],
    ['F4', 'a.txt', 2],
    ['Shift+F4', 'a.txt', 1],
    ['Shift+F4', 'b.txt', 3],
  ]) {
    await press(key);
    await shown(path);
    await isAt(`Ln ${line}, Col 4 (3 selected)`);
    expect(await selectedResult()).toEqual([`${line} hop`]);
  }
  await page.reload();
  await eventually(results).toHaveLength(5);
});

test('a folder and a file of rules without permission are shown as such, wherever they are missed', async () => {
  const root = makeFolder({ 'locked/plan.txt': 'hop', 'src/.gitignore': '*.log', 'src/plain.txt': 'hop' });
  restrict(root, { locked: 0, 'src/.gitignore': 0 });
  const { page, role, row, textsOf, search, says, press } = await visitSession(await openSession(root));
  async function namesBoth(place) {
    await place.getByText('2 paths could not be read').click();
    const named = await textsOf(place.getByRole('listitem'))();
    expect(named.sort()).toEqual(['locked no permission', 'src/.gitignore no permission']);
  }
  await eventually(() => row('locked').textContent()).toContain('no permission');
  await press('ControlOrMeta+p');
  await role('combobox', 'Go to file').fill('pla');
  await namesBoth(page.getByRole('dialog'));
  await press('Escape');
  await search('hop');
  await says('1 match in 1 file');
  await namesBoth(role('search', 'Search the project'));
});

test('a filter names folders at any depth, and Search says when it selects no file', async () => {
  const { role, search, says } = await visitProject(GAME);
  await search('pub');
  await role('textbox', 'Files to include').fill('hero/');
  await says('1 match in 1 file');
  await role('textbox', 'Files to include').fill('*.lua');
  await says('The filter selects no file.');
  await role('textbox', 'Files to include').fill('build');
  await says(/^Every file that the filter selects is ignored/);
});

test('more matches are loaded as the reader reaches the end, also within one line', async () => {
  const files = { 'a.txt': `${'hop '.repeat(1500)}\n${'hop\n'.repeat(1000)}`, 'b.txt': 'hop\n'.repeat(600) };
  const { role, search, says, isAt, shown, press } = await visitProject(files);
  const list = role('tree', 'Matches');
  await search('hop');
  await says('The first 1,000 matches in 1 file.');
  await press('F4', 'Shift+F4');
  await isAt('Ln 1, Col 4 (3 selected)');

  await list.focus();
  await press('End', 'F4');
  await isAt('Ln 1, Col 4004 (3 selected)');
  await says('The first 2,000 matches in 1 file.');
  await press('Alt+r');
  await says('Refreshed: no change in the tree or the open documents');
  await says('The first 2,000 matches in 1 file.');
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await says('The first 3,000 matches in 2 files.');

  await role('button', 'Fold all').click();
  await role('button', 'Show more').click();
  await says('3,100 matches in 2 files');
  await press('Shift+F4');
  await shown('a.txt');
});

test('F4 and Down wait for the search that is pending', async () => {
  const { vfs } = await scannedProject({ 'a.txt': 'old', 'b.txt': 'new\nnew', 'c.txt': 'third' });
  const calls = watchCalls();
  const { role, search, says, isAt, tabs, selectedResult, press } = await visitSession(vfs, calls);
  async function whilePending(text, ...keys) {
    const release = calls.hold('searchText');
    await search(text);
    await press(...keys);
    release();
  }
  await search('old');
  await says('1 match in 1 file');
  await whilePending('new', 'F4', 'F4');
  await isAt('Ln 2, Col 4 (3 selected)');
  expect(await tabs()).toEqual(['b.txt']);
  await whilePending('third', 'ArrowDown');
  await eventually(selectedResult).toEqual(['1 third']);
  await eventually(hasFocus(role('tree', 'Matches'))).toBe(true);
});
