// Every language, theme and width in turn.
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { named, openSession } from '../support/project.js';
import { eventually, GAME, numbered, visitProject, visitSession } from './studio-page.js';

test('each language is named and coloured, and its colours are fetched with its first document', async () => {
  const scripts = [];
  const prepare = (page) => page.on('request', (request) => scripts.push(request.url()));
  const files = {
    ...GAME,
    run: '#!/bin/sh\nif true; then :; fi\n',
    'a.tsx': "const a = <p>It's</p>; let b: Hero;",
    'a.css': 'p { color: red } /* note */',
    'a.html': '<p id="a"><script>let a;</script></p>',
    'a.lua': 'local a = 1 -- note',
    Makefile: 'CC := cc\n# note\nall game: $(OBJS)\n\t$(CC) -o $@ "a#b:"\n',
    'a.rst': 'Title',
  };
  const { page, textsOf, open, status } = await visitProject(files, { prepare });
  await open('a.rst');
  expect(await status()).toContain('reStructuredText');
  expect(scripts.join()).not.toMatch(/lua|web-|makefile/);
  for (const [path, name, token, texts] of [
    ['src/main.pbs', 'PBS', 'keyword', ['fn', 'let']],
    ['prometeu.json', 'JSON', 'name', ['"name"', '"stdlib"']],
    ['run', 'Shell', 'keyword', ['if', 'then', 'fi']],
    ['README.md', 'Markdown', 'heading', expect.arrayContaining([expect.stringContaining('Hopper')])],
    ['a.tsx', 'TSX', 'keyword', ['const', 'let']],
    ['a.css', 'CSS', 'name', ['color']],
    ['a.html', 'HTML', 'keyword', ['let']],
    ['a.lua', 'Lua', 'comment', ['-- note']],
    ['Makefile', 'Makefile', 'type', ['all', 'game']],
    ['Makefile', 'Makefile', 'constant', ['$(OBJS)', '$(CC)', '$@']],
    ['Makefile', 'Makefile', 'comment', ['# note']],
  ]) {
    await open(path);
    await eventually(textsOf(page.locator(`.token-${token}`))).toEqual(texts);
    expect(await status()).toContain(name);
  }
});

test.each(['light', 'dark'])('axe-core finds nothing serious in the %s theme', async (colorScheme) => {
  const { page, role, click, shown, press, seriousFindings } = await visitProject(GAME, { colorScheme });
  const check = async (locator) => {
    await locator.waitFor();
    expect(await seriousFindings()).toEqual([]);
  };
  await click('README.md', 'src', 'main.pbs');
  await shown('src/main.pbs');
  await press('ControlOrMeta+f');
  await role('button', 'All open documents').click();
  await check(page.getByRole('menu'));
  await press('Escape');
  await click('hero.png');
  await check(page.getByRole('alertdialog'));
  await role('button', 'OK').click();
  await role('button', 'Go to file').click();
  await role('combobox', 'Go to file').fill('barrel');
  await check(role('option', 'mod.barrel src'));
  await press('Escape');
  await role('button', 'Search').click();
  await role('textbox', 'Text to find').fill('star');
  await check(role('tree', 'Matches'));
});

test.each([1280, 800, 640])('a deep path stays readable in a window of %i pixels', async (width) => {
  const folders = numbered(30, (n) => `folder-${n}`);
  const file = `${folders.join('/')}/deep.txt`;
  const vfs = await openSession(memorySource(named(file)));
  const { page, role, row, textsOf, open, press } = await visitSession(vfs, {
    viewport: { width, height: 500 },
  });
  const breadcrumb = role('list', 'Breadcrumb');
  await open(file);
  await eventually(async () => (await textsOf(breadcrumb.getByRole('listitem'))()).join('/')).toMatch(
    /^…\/.*folder-30\/deep.txt$/,
  );
  const isCut = (element) => element.scrollWidth > element.clientWidth;
  for (const part of [breadcrumb, ...(await breadcrumb.locator('span').all())])
    expect(await part.evaluate(isCut)).toBe(false);

  await press('Alt+l');
  const nameBox = (name) => row(name).locator('.name').boundingBox();
  const [parent, child, tree] = [
    await nameBox('folder-30'),
    await nameBox('deep.txt'),
    await page.getByRole('tree').boundingBox(),
  ];
  expect(child.x - parent.x).toBe(14);
  expect([child.x > tree.x, child.x + child.width <= tree.x + tree.width]).toEqual([true, true]);
  expect(await row('deep.txt').locator('.name').evaluate(isCut)).toBe(false);
});
