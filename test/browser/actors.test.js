import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { runStudio } from '../studio/start.js';
import { makeFolder } from '../support/project.js';
import { visitActors } from './actors-page.js';
import { eventually, GAME, visit, visitProject } from './studio-page.js';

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
