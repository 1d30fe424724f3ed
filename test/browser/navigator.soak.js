import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { named, openSession, writeFiles } from '../support/project.js';
import { eventually, GAME, hasFocus, numbered, visitProject, visitSession } from './studio-page.js';

const TOP = ['build', 'src', '.gitignore', 'hero.png', 'prometeu.json', 'README.md'];

test('a long folder draws few rows, and keeps its place over a refresh and a page reload', async () => {
  const files = named(...numbered(600, (n) => `many/file-${n}.txt`));
  const { root, page, role, row, rows, selectedRow, open } = await visitProject(files);
  await open('many/file-400.txt');
  await role('button', 'Reveal active file').click();
  await eventually(selectedRow).toEqual(['file-400.txt']);
  await row('file-401.txt').waitFor();
  expect((await rows()).length).toBeLessThan(60);
  const place = () => row('file-400.txt').boundingBox();
  const before = await place();
  expect(before.y).toBeLessThan(700);

  writeFiles(root, named('many/a.txt', 'many/b.txt'));
  await role('button', 'Refresh').click();
  await eventually(() => row('file-400.txt').getAttribute('aria-posinset')).toBe('402');
  await eventually(place).toEqual(before);

  await page.reload();
  await eventually(place).toEqual(before);
  expect(await selectedRow()).toEqual(['file-400.txt']);
});

test('one folder is refreshed without the rest', async () => {
  const { root, page, role, row, rows, click } = await visitProject(GAME);
  await click('src');
  await row('main.pbs').waitFor();
  writeFiles(root, named('src/new.pbs', 'top.txt'));
  fs.rmSync(`${root}/src/mod.barrel`);
  await role('button', 'Refresh selected folder').click();
  await page.getByText('Refreshed: 1 added, 1 removed').waitFor();
  await eventually(rows).toEqual(['build', 'src', 'hero', 'main.pbs', 'new.pbs', ...TOP.slice(2)]);
  await role('button', 'Refresh').click();
  await row('top.txt').waitFor();
});

test('the first scan shows its progress, and files open meanwhile', async () => {
  const source = faultySource(memorySource(GAME));
  const slowFolder = source.inject({ operation: 'readDirectory', path: 'build', hold: true });
  const { page, click, shown } = await visitSession(await openSession(source));
  const progress = page.getByText(/Scanning… \d+ entr/);
  await progress.waitFor();
  await click('src', 'main.pbs');
  await shown('src/main.pbs');
  slowFolder.release();
  await progress.waitFor({ state: 'detached' });
});

test('the tree follows the active file, leaves it the keys, and dims what is ignored', async () => {
  const { role, row, open, selectedRow } = await visitProject(GAME);
  const colourOf = (name) => row(name).evaluate((item) => getComputedStyle(item).color);
  await open('src/hero/mod.barrel', 'build/log.txt');
  await eventually(selectedRow).toEqual(['log.txt']);
  await role('tab', 'mod.barrel').click();
  await eventually(selectedRow).toEqual(['mod.barrel']);
  expect(await hasFocus(role('textbox', 'src/hero/mod.barrel'))()).toBe(true);
  expect(await row('log.txt').getAttribute('title')).toBe('build/log.txt (ignored)');
  expect(await colourOf('build')).not.toBe(await colourOf('src'));
});

test('a path is copied from the keyboard, a row or a tab', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { root, page, role, row, open, press } = await visitProject(GAME, { permissions });
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await open('src/main.pbs');
  await press('Alt+Shift+c');
  await eventually(copied).toBe('src/main.pbs');
  await row('hero').click({ button: 'right' });
  await role('menuitem', 'Copy path').click();
  await eventually(copied).toBe('src/hero');
  await role('tab', 'main.pbs').click({ button: 'right' });
  await role('menuitem', 'Copy full path').click();
  await eventually(copied).toBe(path.join(root, 'src/main.pbs'));
});

// 640 pixels are what 200% zoom leaves of 1280.
