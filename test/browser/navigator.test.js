import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { openSession, writeFiles } from '../support/project.js';
import { eventually, GAME, visitProject, visitSession } from './studio-page.js';

const TOP = ['build', 'src', '.gitignore', 'hero.png', 'prometeu.json', 'README.md'];

test('the tree is worked with the keyboard alone', async () => {
  const { page, role, row, rows, selectedRow, press, shown } = await visitProject(GAME);
  await eventually(rows).toEqual(TOP);
  await role('tree', 'Project files').focus();
  const moves = async (keys, name) => {
    await press(...keys);
    await eventually(selectedRow).toEqual([name]);
  };
  await moves(['ArrowDown', 'ArrowDown', 'ArrowRight'], 'src');
  await row('hero').waitFor();
  await moves(['ArrowRight'], 'hero');
  expect(await row('hero').evaluate((item) => [item.ariaLevel, item.ariaPosInSet, item.ariaSetSize])).toEqual(
    ['2', '1', '3'],
  );
  expect(await page.getByRole('tree').getAttribute('aria-activedescendant')).toBe(
    await row('hero').getAttribute('id'),
  );
  await moves(['m', 'Enter'], 'main.pbs');
  await shown('src/main.pbs');
  await moves(['ArrowLeft', 'ArrowLeft'], 'src');
  await eventually(rows).toEqual(TOP);
  await moves(['End'], 'README.md');
  await moves(['Home', '*'], 'build');
  await eventually(rows).toEqual(expect.arrayContaining(['log.txt', 'main.pbs']));
  await role('button', 'Collapse all').click();
  await eventually(rows).toEqual(TOP);
});

test('each kind of entry has its own look, and the breadcrumb shares it', async () => {
  const links = { alias: { link: 'src' }, broken: { link: 'nowhere' }, away: { link: '../private' } };
  const source = faultySource(memorySource({ ...GAME, ...links, 'locked/': '', 'plain/': '' }), [
    { operation: 'readDirectory', path: 'locked', fail: 'EACCES' },
  ]);
  const vfs = await openSession(source);
  await vfs.getTree();
  const { page, role, row, click, shown, seriousFindings } = await visitSession(vfs);
  const notes = {
    plain: '',
    src: 'source root',
    build: 'build output',
    'prometeu.json': 'manifest',
    locked: 'no permission',
    alias: '→ src',
    broken: 'broken link',
    away: 'outside the project',
  };
  const iconIn = (locator) =>
    locator
      .locator('.entry-icon')
      .first()
      .evaluate((icon) => icon.outerHTML);
  const icons = new Set();
  for (const [name, note] of Object.entries(notes)) {
    expect(await row(name).textContent()).toBe(`${name} ${note}`);
    icons.add(await iconIn(row(name)));
  }
  expect(icons.size).toBe(Object.keys(notes).length);

  for (const folder of ['src', 'alias']) {
    await click(folder, 'main.pbs');
    await shown(`${folder}/main.pbs`);
    await click(folder);
    expect(await iconIn(role('list', 'Breadcrumb'))).toBe(await iconIn(row(folder)));
  }
  await click('plain', 'locked');
  await eventually(() => row('plain').textContent()).toBe('plain empty');
  expect(await seriousFindings()).toEqual([]);
  await click('away');
  expect(await page.getByRole('alertdialog').textContent()).toContain('leads outside the project');
});

test('an empty project, a missing or bad manifest and a failed scan each say so', async () => {
  const { root, page, row, press } = await visitProject({});
  await page.getByText(/^This project is empty/).waitFor();
  await page.getByText('This folder has no prometeu.json').waitFor();
  writeFiles(root, { 'prometeu.json': '{\n  "name" 1 }' });
  await press('Alt+r');
  await row('prometeu.json').waitFor();
  await page.getByText(/prometeu\.json.*line 2.*is being ignored/).waitFor();

  const tooLarge = await visitSession(await openSession(memorySource(GAME), { limits: { maxEntries: 3 } }));
  await tooLarge.page.getByText('The scan failed').waitFor();
  await tooLarge.click('README.md');
  await tooLarge.shown('README.md');
});
