import { expect, test } from 'vitest';
import { makeFolder, openSession } from '../support/project.js';
import { restrict } from '../support/tree.js';
import { eventually, GAME, numbered, visitProject, visitSession } from './studio-page.js';

const LINES = 'hop\n'.repeat(20);

test('Go to file prefers a source to its ignored copy, marks the copy, and keeps the line', async () => {
  const paths = [
    'src/hero/physics.pbs',
    'build/physics.pbs',
    'docs/ação.md',
    'build/acao.md',
    'tools/run.sh',
  ];
  const { page, role, textsOf, press, shown, isAt, seriousFindings } = await visitProject({
    ...GAME,
    ...Object.fromEntries(paths.map((path) => [path, LINES])),
  });
  const options = textsOf(page.getByRole('option'));
  const field = role('combobox', 'Go to file');
  async function goes(text, offers, path, line) {
    await press('ControlOrMeta+p');
    await field.fill(text);
    await eventually(options).toEqual(offers);
    await press('Enter');
    await field.waitFor({ state: 'detached' });
    await shown(path);
    await isAt(`Ln ${line}, Col 1`);
  }
  await goes('build/physics.pbs', ['physics.pbs build ignored'], 'build/physics.pbs', 1);
  await goes('phsyics:7', ['physics.pbs src/hero', 'physics.pbs build ignored'], 'src/hero/physics.pbs', 7);
  await goes('acao', ['ação.md docs'], 'docs/ação.md', 1);
  await goes('physics.pbs#L9', ['physics.pbs src/hero'], 'src/hero/physics.pbs', 9);
  await goes('tools/run.sh: line 2: foo: command not found', ['run.sh tools'], 'tools/run.sh', 2);
  await goes('tools/run.sh: 3: foo: not found', ['run.sh tools'], 'tools/run.sh', 3);
  await goes(' :11 ', ['Go to line 11 of run.sh'], 'tools/run.sh', 11);
  await goes(': 12', ['Go to line 12 of run.sh'], 'tools/run.sh', 12);

  await press('ControlOrMeta+p');
  await eventually(options).toContain('physics.pbs build ignored');
  expect(await seriousFindings()).toEqual([]);
});

test('the tree shows the end of a long name, and takes Space as part of a typed one', async () => {
  const long = numbered(40, (n) => `hero-walking-towards-the-castle-at-night-frame-${n}.txt`);
  const { page, role, row, tabs, selectedRow, press, shown } = await visitProject(
    Object.fromEntries(['a b.txt', 'a c.txt', 'b.txt', ...long].map((name) => [name, ''])),
  );
  const name = row(long[6]).locator('.name');
  const [head, tail] = [name.locator('span').first(), name.locator('span').last()];
  expect(await head.evaluate((part) => part.scrollWidth > part.clientWidth)).toBe(true);
  expect(await tail.textContent()).toMatch(/frame-7\.txt$/);
  const [end, tree] = [await tail.boundingBox(), await role('tree', 'Project files').boundingBox()];
  expect(end.x + end.width).toBeLessThanOrEqual(tree.x + tree.width);

  await role('tree', 'Project files').focus();
  // In one task, so that a slow machine makes no pause between the letters.
  await page.evaluate(() => {
    for (const key of 'a c') document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key }));
  });
  await eventually(selectedRow).toEqual(['a c.txt']);
  await press('ArrowDown', 'Space');
  await shown('b.txt');
  expect(await tabs()).toEqual(['b.txt']);
});

test('a file and a manifest without permission are shown as such', async () => {
  const root = makeFolder(GAME);
  restrict(root, { 'README.md': 0, 'prometeu.json': 0 });
  const { page, role, click, press, search } = await visitSession(await openSession(root));
  await page.getByText(/permission.*The manifest is being ignored/i).waitFor();
  for (const name of ['README.md', 'prometeu.json']) {
    await click(name);
    const said = await page.getByRole('alertdialog').textContent();
    expect(said).toMatch(/permission/i);
    expect(said).toContain(name);
    await press('Escape');
  }
  await search('Hopper');
  await page.getByText('2 paths could not be read').click();
  expect(await role('list', 'Not read').getByRole('listitem').allTextContents()).toEqual([
    'prometeu.json no permission',
    'README.md no permission',
  ]);
});
