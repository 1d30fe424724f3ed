import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { runStudio } from '../studio/start.js';
import { makeFolder, named } from '../support/project.js';
import { visitActors } from './actors-page.js';
import { eventually, GAME, numbered, visit, visitProject } from './studio-page.js';

test('the workspace is there only with --actors, and no contents reach it', async () => {
  expect(await (await visitProject(GAME)).role('button', 'Actors').count()).toBe(0);

  const { url } = await runStudio([
    makeFolder({ 'plan.txt': 'MARKER-OF-CONTENTS' }),
    '--no-open',
    '--actors',
  ]);
  let received = '';
  const prepare = (page) =>
    page.on('websocket', (socket) => {
      if (socket.url().includes('/actors'))
        socket.on('framereceived', ({ payload }) => (received += payload));
    });
  const { page, role, open, search, says } = await visit(url, { prepare });
  await open('plan.txt');
  await search('MARKER');
  await says('1 match in 1 file');
  await role('button', 'Actors').click();
  await page.getByRole('option', { name: /searchText [\d,.]+ ms/ }).waitFor();
  await page.reload();
  await page.getByRole('treeitem', { name: 'document:plan.txt' }).waitFor();
  expect(received).toContain('plan.txt');
  expect(received).not.toContain('MARKER');
});

test("a document's statechart lights up as it is read, and its request gets its time", async () => {
  const source = faultySource(memorySource(GAME));
  const { vfs, role, actor, event, lit, taken } = await visitActors(source);
  const slowFile = source.inject({ operation: 'open', path: 'README.md', hold: true });
  const opening = vfs.openDocument('README.md');
  await event('document.open README.md waiting').waitFor();
  await actor('document:README.md').click();
  expect(await actor('document:README.md').getAttribute('aria-level')).toBe('3');
  await role('img', 'The document picture').waitFor();
  const whileReading = await lit();
  expect(whileReading).not.toEqual([]);

  slowFile.release();
  await opening;
  await event(/document.open README.md [\d,.]+ ms/).waitFor();
  await eventually(lit).toEqual(['document.open']);
  expect(await taken()).not.toEqual([]);

  await event('xstate.init → document:README.md').click();
  await eventually(lit).toEqual(whileReading);
  await event('document.open README.md').click();
  await eventually(taken).toContainEqual(expect.stringMatching(/^consumer\S* document\./));
  expect(await role('region', 'Chosen event').textContent()).toContain('"path": "README.md"');
  await role('button', 'Back to the present').click();
  await role('heading', 'document:README.md').waitFor();
  await vfs.closeDocument('README.md');
  await actor('document:README.md ended').waitFor();
});

test('a pause holds the picture still over a visit to the editor, and the events that it missed come afterwards', async () => {
  const { vfs, page, role, event } = await visitActors(memorySource(GAME));
  await role('checkbox', 'Requests only').check();
  await role('button', 'Pause').click();
  await role('button', 'Code Editor').click();
  await role('button', 'Actors').click();
  await vfs.checksum('README.md');
  const other = await visit(page.url());
  await other.role('button', 'Actors').click();
  await other.page.getByRole('option', { name: 'checksum' }).waitFor();
  expect(await event('checksum').count()).toBe(0);
  await role('button', 'Pause').click();
  await event('checksum').waitFor();
  expect(await event('→').count()).toBe(0);
});

test("a request's row says what it was about and why it came to nothing", async () => {
  const source = faultySource(memorySource(GAME));
  const { vfs, role, actor, event } = await visitActors(source);
  const slowFile = source.inject({ operation: 'open', path: 'README.md', hold: true });
  const stop = new AbortController();
  const cancelled = vfs.checksum('README.md', { signal: stop.signal }).catch(() => undefined);
  await role('checkbox', 'Requests only').check();
  await event('checksum README.md waiting').waitFor();
  stop.abort();
  await cancelled;
  slowFile.release();
  await Promise.allSettled([vfs.stat('src/none'), vfs.openDocument('none'), vfs.openDocument('hero.png')]);
  source.inject({ operation: 'stat', path: '', fail: 'EIO' });
  source.inject({ operation: 'readDirectory', path: '', fail: 'EIO' });
  await vfs.refresh('', { force: true }).catch(() => undefined);

  await event(/checksum README.md cancelled/).waitFor();
  await event(/stat src.none NOT_FOUND/).waitFor();
  await event(/document.open none NOT_FOUND/).waitFor();
  await event(/document.open hero.png unsupported: binary/).waitFor();
  await event(/refresh \.. IO_ERROR/).waitFor();
  await actor('document:none NOT_FOUND').waitFor();
  await actor(/refresh:\d+ IO_ERROR/).waitFor();
});

test('a window is a consumer with a chart that can be read, and Alt+W leaves its unseen tab alone', async () => {
  const { page, role, actor, lit, open, tabs, press } = await visitActors(memorySource(GAME));
  await open('README.md');
  await role('button', 'Actors').click();
  await press('Alt+w');
  await actor('consumer:1').click();
  await eventually(lit).toEqual(['consumer.serving']);
  await actor('document:README.md').click();
  await role('img', 'The document picture').waitFor();
  const heights = await page
    .locator('.picture text')
    .evaluateAll((labels) => labels.map((label) => label.getBoundingClientRect().height));
  expect(Math.min(...heights)).toBeGreaterThanOrEqual(10);
  expect(await tabs()).toEqual(['README.md']);
});

test('a request outlasts its inner events, and choosing it or an actor narrows the list', async () => {
  const paths = numbered(22, (n) => `file-${n}.txt`);
  const { vfs, role, textsOf, actor, event } = await visitActors(memorySource(named(...paths)));
  const names = textsOf(role('listbox', 'Events').locator('.name:not(.note)'));
  await Promise.all(paths.map((path) => vfs.openDocument(path)));
  await vfs.refresh();
  for (let round = 0; round < 8; round++) await Promise.all(paths.map((path) => vfs.reloadDocument(path)));
  await vfs.closeDocument('file-2.txt');

  await role('checkbox', 'Requests only').check();
  await event(/document.close file-2.txt/).click();
  await eventually(names).toContain('reply');
  expect(await names()).not.toContain('document.reload');
  await actor('document:file-1.txt').click();
  await eventually(names).toContain('document.reload');
  expect(await names()).not.toContain('document.close');
  await role('button', 'Show all').click();
  await role('checkbox', 'Requests only').check();
  await role('listbox', 'Events').evaluate((list) => list.scrollTo(0, 24 * 8 * 22));
  await event(/^\d+ refresh/).waitFor();
});

test('nothing passes for alive once it is forgotten or the server is gone', async () => {
  const { vfs, server, page, role, actor, lit, says } = await visitActors(memorySource(GAME));
  await vfs.openDocument('README.md');
  await actor('document:README.md').click();
  await says(/^In open/);
  await role('button', 'Pause').click();
  await vfs.closeDocument('README.md');
  for (let count = 0; count < 6; count++) await vfs.refresh();
  await role('button', 'Pause').click();
  await says('Ended.');
  expect(await lit()).toEqual([]);
  await server.close();
  await says('not connected');
  expect(await page.getByText(/\d alive/).count()).toBe(0);
});
