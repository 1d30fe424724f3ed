import { expect, test } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { needs } from '../support/abilities.js';
import { scannedProject } from '../support/project.js';
import { visitInFirefox } from './firefox.js';

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

test('in Firefox a file is opened, text is found in it, and the project is searched', async () => {
  needs('Firefox');
  const { vfs } = await scannedProject({ 'src/main.pbs': 'fn hop() {}\nhop();\n', 'notes.txt': '\n\na hop' });
  const { press, type, textOf, complaints } = await visitInFirefox((await serveStudio(vfs)).url);
  await eventually(textOf('.tree')).toMatch('notes.txt');

  await press('Mod', 'p');
  await eventually(textOf('.picker input:focus')).toBeDefined();
  await type('main');
  await press('Enter');
  await eventually(textOf('.token-keyword')).toBe('fn');

  await press('Mod', 'f');
  await eventually(textOf('.find-bar input:focus')).toBeDefined();
  await type('hop');
  await eventually(textOf('.find-bar [role=status]')).toBe('1 of 2');

  await press('Mod', 'Shift', 'f');
  await eventually(textOf('.search-form input:focus')).toBeDefined();
  await type('a hop');
  await eventually(textOf('.search-summary [role=status]')).toBe('1 match in 1 file');
  await press('F4');
  await eventually(textOf('.facts')).toMatch('Ln 3, Col 6 (5 selected)');
  expect(complaints).toEqual([]);
});

test('in Firefox Back, Forward and a reload return to the file, the cursor and the scroll position', async () => {
  needs('Firefox');
  const { vfs } = await scannedProject({ 'a.txt': 'line\n'.repeat(900), 'b.txt': 'one\ntwo\n' });
  const { url } = await serveStudio(vfs);
  const { press, type, textOf, valueOf, traverse, reload, complaints } = await visitInFirefox(
    `${url}#a.txt:40`,
  );
  const scroller = 'document.querySelector(".cm-scroller")';
  const isShowing = async (path, line, top) => {
    await eventually(textOf('#active-tab')).toMatch(path);
    await eventually(textOf('.facts')).toMatch(`Ln ${line}, Col 1`);
    await eventually(valueOf(`Math.round(${scroller}.scrollTop)`)).toBe(top);
  };
  await eventually(valueOf('location.hash')).toBe('#a.txt:40');
  await eventually(textOf('.facts')).toMatch('Ln 40, Col 1');
  await valueOf(`${scroller}.scrollTo(0, 6000)`)();
  await eventually(valueOf('location.hash')).toMatch(/^#a.txt:3\d\d$/);
  await press('Mod', 'p');
  await eventually(textOf('.picker input:focus')).toBeDefined();
  await type('b.txt:2');
  await press('Enter');
  await isShowing('b.txt', 2, 0);

  await traverse(-1);
  await isShowing('a.txt', 40, 6000);
  await reload();
  await isShowing('a.txt', 40, 6000);
  await traverse(1);
  await isShowing('b.txt', 2, 0);
  expect(await valueOf('location.hash')()).toBe('#b.txt:2');
  expect(complaints).toEqual([]);
});
