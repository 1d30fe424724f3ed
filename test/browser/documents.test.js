import { expect, test } from 'vitest';
import { needs } from '../support/abilities.js';
import { eventually, GAME, hasFocus, numbered, visitProject, watchCalls } from './studio-page.js';

test('a document can be read and not changed, and the status bar describes it', async () => {
  const { page, role, textsOf, open, lines, status, press } = await visitProject(GAME);
  await open('src/main.pbs');
  const text = ['// Starts here.', 'fn frame() -> void {', 'let star = "Star";', '}', ''];
  expect(await lines()).toEqual(text);
  expect(await textsOf(page.locator('.cm-lineNumbers > :visible'))()).toEqual(['1', '2', '3', '4', '5']);
  expect(await textsOf(role('list', 'Breadcrumb').getByRole('listitem'))()).toEqual(['src', 'main.pbs']);

  await press('ArrowDown', 'x', 'Enter', 'Delete', 'Backspace', 'ArrowRight');
  await eventually(status).toEqual(['Ln 2, Col 2', 'LF', 'UTF-8', 'PBS', 'Read-only']);
  await eventually(lines).toEqual(text);

  expect(await page.getByText(/replace|save/i).count()).toBe(0);
  for (const name of ['Outline', 'Helper']) {
    expect(await role('region', name).textContent()).toContain('Reserved');
    expect(await role('region', name).locator('a, button, input, [tabindex]').count()).toBe(0);
  }
});

test('tabs tell equal names apart, keep their scroll position and close in the session too', async () => {
  const long = numbered(900, (n) => `line ${n}`).join('\n');
  const calls = watchCalls();
  const { page, role, open, goTo, shown, tabs, status, press } = await visitProject(
    { ...GAME, 'long.txt': long },
    calls,
  );
  await open('src/mod.barrel', 'src/hero/mod.barrel');
  await goTo('long:500:3');
  await eventually(status).toContain('Ln 500, Col 3');
  expect(await tabs()).toEqual(['mod.barrel src', 'mod.barrel hero', 'long.txt']);
  const lineTop = async () => Math.round((await page.getByText('line 500', { exact: true }).boundingBox()).y);
  await eventually(async () => Math.abs((await lineTop()) - 360)).toBeLessThan(100);
  const before = await lineTop();

  await role('tab', 'mod.barrel src').click();
  await shown('src/mod.barrel');
  await role('tab', 'mod.barrel src').focus();
  await press('ArrowLeft');
  await eventually(lineTop).toBe(before);
  expect(await status()).toContain('Ln 500, Col 3');

  await press('Delete');
  await role('tab', 'mod.barrel src').hover();
  await role('tab', 'mod.barrel src').getByTitle('Close').click();
  await eventually(tabs).toEqual(['mod.barrel']);
  await eventually(() => calls.paramsOf('closeDocument')).toEqual([
    { path: 'long.txt' },
    { path: 'src/mod.barrel' },
  ]);
});

test('an unsupported file raises a modal that says why, and opens no tab', async () => {
  const { page, role, click, tabs, press, shown } = await visitProject(GAME);
  const modal = page.getByRole('alertdialog');
  await click('hero.png');
  expect(await modal.textContent()).toMatch(/hero\.png.*binary/);
  await eventually(hasFocus(role('button', 'OK'))).toBe(true);
  await press('Escape');
  await modal.waitFor({ state: 'detached' });
  await eventually(hasFocus(page.getByRole('tree'))).toBe(true);
  expect(await tabs()).toEqual([]);

  await press('Enter');
  await role('button', 'Open with an encoding…').click();
  await page.getByRole('option', { name: 'CP437' }).click();
  await shown('hero.png');
});

test('a guessed encoding is shown as one, and another can be chosen', async () => {
  const text = 'A ação começa quando o herói não está à espera, e a canção também.';
  const { page, role, open, lines, tabs, status, press } = await visitProject({
    'other.txt': '',
    'old.txt': Buffer.from(`${text}\r\n`, 'latin1'),
  });
  const choose = async (name) => {
    await page.getByTitle('Reopen with encoding').click();
    await role('combobox', 'Reopen with encoding').fill(name);
    await press('Enter');
  };
  const guessed = expect.arrayContaining(['CRLF', expect.stringMatching(/\(guessed\)$/)]);
  await open('old.txt', 'other.txt', 'old.txt');
  await eventually(status).toEqual(guessed);

  await choose('koi8-r');
  await eventually(status).toContain('KOI8-R');
  expect((await lines())[0]).toMatch(/^A aГЦo/);

  for (const [typed, encoding] of [
    ['shift-jis', /^SHIFT_JIS/],
    ['utf8', /^UTF-8/],
    ['latin1', /^(ISO-8859-1|WINDOWS-1252)/],
  ]) {
    await choose(typed);
    await eventually(status).toContainEqual(expect.stringMatching(encoding));
  }

  await choose('klingon');
  expect(await page.getByRole('alertdialog').textContent()).toContain('klingon');
  await role('button', 'OK').click();
  await choose('');
  await eventually(status).toEqual(guessed);
  await eventually(lines).toEqual([text, '']);
  expect(await tabs()).toEqual(['old.txt', 'other.txt']);
});

test('HTML in names, contents and the manifest stays text', async () => {
  needs('POSIX names');
  const html = '<img src=x onerror=alert(1)>';
  const path = `${html}/${html}.md`;
  const { page, role, click, shown, tabs, lines, press } = await visitProject({
    'prometeu.json': JSON.stringify({ name: html, version: html }),
    [path]: html,
  });
  const elements = page.locator('img');
  await click(html, `${html}.md`);
  await shown(path);
  expect([await tabs(), await lines()]).toEqual([[`${html}.md`], [html]]);
  await role('heading', html).waitFor();
  await press('ControlOrMeta+Shift+f');
  await role('textbox', 'Text to find').fill('onerror');
  await role('treeitem', `1 ${html}`).waitFor();
  await press('ControlOrMeta+p');
  await role('dialog', 'Go to file').getByRole('option').waitFor();
  expect(await elements.count()).toBe(0);
});
