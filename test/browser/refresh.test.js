import fs from 'node:fs';
import { expect, test } from 'vitest';
import { named, writeFiles } from '../support/project.js';
import { eventually, GAME, visitProject } from './studio-page.js';

test('Refresh reloads open documents, and those that it cannot keep their text and their mark', async () => {
  const { root, page, role, open, tabs, lines, says, press } = await visitProject(
    named('a.txt', 'b.txt', 'c.txt'),
  );
  await open('a.txt', 'b.txt', 'c.txt');
  fs.rmSync(`${root}/a.txt`);
  writeFiles(root, { 'b.txt': GAME['hero.png'], 'c.txt': 'rewritten' });
  await press('Alt+r');
  await says(
    'Refreshed: 1 removed, 1 open document updated, 1 open document gone, 1 open document could not be read',
  );
  await eventually(lines).toEqual(['rewritten']);
  expect(await tabs()).toEqual(['a.txt gone', 'b.txt stale', 'c.txt updated']);
  await press('Alt+r');
  await says('Refreshed: 1 open document could not be read');

  await role('tab', 'a.txt gone').click();
  await says('This file is gone from disk.');
  await page.reload();
  await eventually(lines).toEqual(['a.txt']);
  await says('This file is gone from disk.');
  await role('tab', 'b.txt stale').click();
  await eventually(lines).toEqual(['b.txt']);
  expect(await tabs()).toEqual(['a.txt gone', 'b.txt stale', 'c.txt']);

  writeFiles(root, { 'a.txt': 'back', 'b.txt': 'text again' });
  await press('Alt+r');
  await eventually(lines).toEqual(['text again']);
  await eventually(tabs).toEqual(['a.txt updated', 'b.txt updated', 'c.txt']);
  await page.reload();
  await eventually(lines).toEqual(['text again']);
  expect(await tabs()).toEqual(['a.txt updated', 'b.txt updated', 'c.txt']);
  await role('tab', 'a.txt updated').click();
  await eventually(tabs).toEqual(['a.txt', 'b.txt', 'c.txt']);
});
