import fs from 'node:fs';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { openSession, writeFiles } from '../support/project.js';
import { eventually, GAME, hasFocus, numbered, visitProject, visitSession } from './studio-page.js';

test('a regular expression selects what it matched, also over a CRLF', async () => {
  const { page, role, search, says, isAt, press } = await visitProject({ 'a.txt': 'hop hoop\r\nover\r\n' });
  await search('ho+p\\b(\\r\\nov)?');
  await role('button', 'Regular expression').click();
  await says('2 matches in 1 file');
  await press('F4');
  await isAt('Ln 1, Col 4 (3 selected)');
  await press('ControlOrMeta+Shift+f', 'F4');
  await isAt('Ln 2, Col 3 (7 selected)');
  await role('textbox', 'Text to find').fill('(');
  await page.getByText('at character 1, "▸(": this ( is never closed').waitFor();
});

test('the selected word becomes the query', async () => {
  const { role, goTo, isAt, says, press } = await visitProject(GAME);
  await goTo('main.pbs:2:4');
  await isAt('Ln 2, Col 4');
  await press(...numbered(5, () => 'Shift+ArrowRight'));
  await isAt('Ln 2, Col 9 (5 selected)');
  await press('ControlOrMeta+Shift+f');
  await says('2 matches in 2 files');
  expect(await role('textbox', 'Text to find').inputValue()).toBe('frame');
  expect(await hasFocus(role('textbox', 'Text to find'))()).toBe(true);
});

test('Page Up and Page Down move the selection in the results and in Go to file', async () => {
  const files = Object.fromEntries(
    numbered(40, (n) => [`file-${n}.txt`, n === 1 ? 'hop\n'.repeat(300) : '']),
  );
  const { page, role, search, says, selectedResult, press } = await visitProject(files);
  const selectedLine = async () => parseInt((await selectedResult())[0]);
  await search('hop');
  await says('300 matches in 1 file');
  await press('ArrowDown', 'PageDown', 'PageDown');
  await eventually(selectedLine).toBeGreaterThan(20);
  expect(
    (await role('tree', 'Matches').getByRole('treeitem', { selected: true }).boundingBox()).y,
  ).toBeLessThan(640);
  await press('PageUp', 'PageUp');
  await eventually(selectedLine).toBe(1);

  await press('ControlOrMeta+p');
  await role('combobox', 'Go to file').fill('file');
  await eventually(() => page.getByRole('option').count()).toBe(40);
  await press('PageDown');
  await eventually(() => page.getByRole('option', { selected: true }).getAttribute('id')).toBe('choice-12');
});

test('Search follows a refresh, and a match that has moved since is still the one selected', async () => {
  const { root, role, search, says, results, isAt, open, press } = await visitProject({
    'a.txt': 'hop',
    'b.txt': 'a hop',
  });
  await open('a.txt');
  await search('hop');
  await says('2 matches in 2 files');
  writeFiles(root, { 'a.txt': '\n\nhop' });
  await press('Alt+r');
  await says('Refreshed: 1 open document updated');
  await eventually(results).toEqual(['a.txt 1', '3 hop', 'b.txt 1', '1 a hop']);
  await role('treeitem', '3 hop').click();
  await isAt('Ln 3, Col 4 (3 selected)');

  writeFiles(root, { 'b.txt': 'first\na hop' });
  await press('F4');
  await isAt('Ln 2, Col 6 (3 selected)');
});

test('Search names what it left out, and says why it refuses a query', async () => {
  const source = faultySource(memorySource({ ...GAME, 'big.txt': 'x'.repeat(200) }), [
    { operation: 'open', path: 'README.md', fail: 'EACCES' },
  ]);
  const vfs = await openSession(source, { limits: { maxDocumentBytes: 100 } });
  const { page, role, textsOf, search, says, seriousFindings } = await visitSession(vfs);
  await search('absent');
  await says('No matches.');
  await page.getByText('Ignored files were left out.').waitFor();
  await page.getByText('2 paths could not be read').click();
  expect(await textsOf(role('list', 'Not read').getByRole('listitem'))()).toEqual([
    'big.txt too large',
    'README.md no permission',
  ]);
  expect(await seriousFindings()).toEqual([]);
  await search('x'.repeat(1001));
  await page.getByText(/1,?000/).waitFor();
});

test('Search says so when every file is ignored, and when the project is gone', async () => {
  const { root, page, role, search, says } = await visitProject({ '.gitignore': '*', 'a.txt': 'hop' });
  await search('hop');
  await page.getByText('Every file is ignored.').waitFor();
  await role('button', 'Include them').click();
  await says('1 match in 1 file');
  fs.rmSync(root, { recursive: true });
  await search('ho');
  await says('The project’s folder is gone from disk.');
});

test('Search runs again when a file is reopened in another encoding, and when that tab closes', async () => {
  const { role, open, search, says, press } = await visitProject({ 'a.txt': 'ação' });
  await open('a.txt');
  await search('ação');
  await says('1 match in 1 file');
  await press('Alt+Shift+e');
  await role('combobox', 'Reopen with encoding').fill('koi8-r');
  await press('Enter');
  await says('No matches.');
  await press('Alt+w');
  await says('1 match in 1 file');
});
