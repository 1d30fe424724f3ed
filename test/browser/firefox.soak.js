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
