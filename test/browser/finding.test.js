// Find and Search keep the keyboard in the field, and are right or say so when the disk changes.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/project.js';
import { eventually, hasFocus, numbered, visitProject } from './studio-page.js';

test('switches leave the keyboard in the field, and the selection and the encoding are the right ones', async () => {
  const { page, role, open, goTo, find, search, found, says, isAt, lines, press } = await visitProject({
    'a.txt': 'a.b hop axb\r\none\r\ntwo\nthree\r\nfour\n',
    'wide.txt': Buffer.from('\ufeffbig end', 'utf16le').swap16(),
  });
  const flag = (bar, name) => role('search', bar).getByRole('button', { name });
  async function typesOnAfterClicks(bar, field) {
    await press('End');
    for (const name of ['Match case', 'Whole word', 'Regular expression']) {
      await flag(bar, name).click();
      await press('Space');
      await eventually(() => flag(bar, name).getAttribute('aria-pressed')).toBe('true');
    }
    expect(await field.inputValue()).toBe('hop   ');
    await press('Tab', 'Space');
    await eventually(() => flag(bar, 'Match case').getAttribute('aria-pressed')).toBe('false');
    expect(await hasFocus(flag(bar, 'Match case'))()).toBe(true);
  }
  const field = role('textbox', 'Find');
  await open('a.txt');
  await find('hop');
  await typesOnAfterClicks('Find in the document', field);

  // A pattern's own match does not replace it, and any other selection does.
  await field.fill('h.p');
  await eventually(found).toEqual(['1 of 1']);
  await press('Escape', 'ControlOrMeta+f');
  await eventually(hasFocus(field)).toBe(true);
  expect(await field.inputValue()).toBe('h.p');
  await goTo(':1');
  await isAt('Ln 1, Col 1');
  await press(...numbered(3, () => 'Shift+ArrowRight'));
  await isAt('Ln 1, Col 4 (3 selected)');
  await press('ControlOrMeta+f');
  await eventually(() => field.inputValue()).toBe('a\\.b');
  await eventually(found).toEqual(['1 of 1']);

  await search('hop');
  await typesOnAfterClicks('Search the project', role('textbox', 'Text to find'));
  await search('one\\ntwo\\nthree\\nfour');
  await says('1 match in 1 file');
  await press('F4');
  await isAt('Ln 5, Col 5 (18 selected)');

  await open('wide.txt');
  await press('Alt+Shift+e');
  await role('combobox', 'Reopen with encoding').fill('utf-16le');
  await press('Enter');
  await page.getByRole('button', { name: /^UTF-16LE/ }).click();
  await role('combobox', 'Reopen with encoding').fill('utf-16');
  await press('Enter');
  await page.getByRole('button', { name: /^UTF-16BE/ }).waitFor();
  await eventually(lines).toEqual(['big end']);
});

test('Search misses nothing in silence: a file that changed, an old tab, a filter that selects no file', async () => {
  const hops = 'hop\n'.repeat(1500);
  const { root, page, role, open, search, says, press } = await visitProject({
    'a.pbs': 'old',
    'b.md': 'old',
    'long.txt': '\n'.repeat(400) + hops,
  });
  await search('hop');
  await says('The first 1,000 matches in 1 file.');
  writeFiles(root, { 'long.txt': hops });
  await role('button', 'Show more').click();
  await says('1,500 matches in 1 file');

  const hint = page.getByText('Open tabs are searched as shown.');
  await open('a.pbs', 'b.md');
  writeFiles(root, { 'a.pbs': 'new' });
  await search('new');
  await says('No matches.');
  expect(await hint.textContent()).toContain('The disk differs for a.pbs:');
  fs.rmSync(path.join(root, 'b.md'));
  await search('old');
  await says('2 matches in 2 files');
  expect(await hint.textContent()).toContain('The disk differs for a.pbs and 1 more:');
  await press('Alt+r');
  await says('No matches.');
  expect(await hint.count()).toBe(0);

  await search('new');
  for (const filter of ['.pbs', '*.pbs *.md', '*.pbs;*.md']) {
    await role('textbox', 'Files to include').fill(filter);
    await says('Write * before an extension and commas between patterns: *.pbs, *.md');
    await role('textbox', 'Files to include').fill('*.pbs, *.md');
    await says('1 match in 1 file');
  }
});
