// Two windows on one session, and one window over a reload.
import { expect, test } from 'vitest';
import { named, writeFiles } from '../support/project.js';
import { eventually, numbered, visit, visitProject, watchCalls } from './studio-page.js';

test('two windows have their own documents, and one hears of what the other found on disk', async () => {
  const a = await visitProject(named('a.txt', 'b.txt'));
  await a.open('b.txt', 'a.txt');
  writeFiles(a.root, { 'a.txt': 'edited', 'new.txt': '' });
  const b = await visit(a.page.url().replace(/#.*/, ''));
  await b.open('b.txt', 'a.txt');
  expect([await a.lines(), await b.lines()]).toEqual([['a.txt'], ['edited']]);

  await a.press('Alt+w');
  await eventually(a.tabs).toEqual(['b.txt']);
  await b.page.reload();
  await b.shown('a.txt');
  expect(await b.tabs()).toEqual(['b.txt', 'a.txt']);

  await b.press('Alt+r');
  await b.says('Refreshed: 1 added');
  writeFiles(a.root, { 'newer.txt': '' });
  await a.press('Alt+r');
  await a.says('Refreshed: 2 added');
  await eventually(a.rows).toContain('new.txt');
  await a.press('Alt+r');
  await a.says('Refreshed: no change in the tree or the open documents');
});

test('a window that is too far behind says so, and shows the tree as it is', async () => {
  const a = await visitProject(named('a.txt'));
  await a.press('Alt+r');
  await a.says('Refreshed: no change in the tree or the open documents');
  for (const path of numbered(101, (n) => `0/${n}.txt`)) {
    writeFiles(a.root, { [path]: '' });
    await a.vfs.refresh(path);
  }
  await a.press('Alt+r');
  await a.says('Refreshed: too many changes in the tree to count');
  await eventually(a.rows).toContain('0');
});

test('closed tabs stay closed, also if a reload comes before the server has heard of them', async () => {
  const paths = numbered(8, (n) => `file-${n}.txt`);
  const calls = watchCalls();
  const { page, role, openMany, says, tabs, fragment } = await visitProject(named(...paths), calls);
  await openMany(paths);
  const release = calls.hold('closeDocument');
  await role('button', 'All open documents').click();
  await role('menuitem', 'Close all').click();
  await page.reload();
  release();
  await says('No file is open. Choose one in the navigator.');
  await eventually(() => new Set(calls.paramsOf('closeDocument').map(({ path }) => path)).size).toBe(8);
  expect([await tabs(), await fragment()]).toEqual([[], '']);
});
