// Two windows on one session, and one window over a reload.
import { test, vi } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { named, scannedProject, writeFiles } from '../support/project.js';
import { eventually, visit, visitProject } from './studio-page.js';

test('a copy of a window, which has a copy of its storage, is another consumer', async () => {
  const { root, page, open, shown } = await visitProject(named('a.txt'));
  await open('a.txt');
  await page.reload();
  await shown('a.txt');
  writeFiles(root, { 'a.txt': 'edited' });
  const stored = await page.evaluate(() => Object.entries(sessionStorage));
  const prepare = (copy) =>
    copy.addInitScript((entries) => entries.forEach((entry) => sessionStorage.setItem(...entry)), stored);
  await eventually((await visit(page.url(), { prepare })).lines).toEqual(['edited']);
});

test('a window that the server has forgotten opens its tabs again, and marks those that differ', async () => {
  const { root, vfs } = await scannedProject(named('a.txt', 'b.txt'), { limits: { maxOpenDocuments: 2 } });
  const { url } = await serveStudio(vfs, { graceMs: 0 });
  const { page, open, lines, tabs } = await visit(url);
  await open('a.txt', 'b.txt');
  await page.goto('about:blank');
  // There is room only once the window's documents are freed.
  await vi.waitFor(() => vfs.openDocument('a.txt'), { timeout: 60_000 });
  await vfs.closeDocument('a.txt');
  writeFiles(root, { 'a.txt': 'edited' });
  await page.goto(url);
  await eventually(tabs).toEqual(['a.txt updated', 'b.txt']);
  await eventually(lines).toEqual(['b.txt']);
});
