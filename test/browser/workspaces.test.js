import { expect, test } from 'vitest';
import { eventually, GAME, hasFocus, visitProject } from './studio-page.js';

test('Go to file offers matches, and ignored files when nothing else matches', async () => {
  const { page, role, textsOf, press, shown } = await visitProject({ ...GAME, 'build/main.pbs': '' });
  const options = textsOf(page.getByRole('option'));
  const field = role('combobox', 'Go to file');
  await press('ControlOrMeta+p');
  await field.fill('zzz');
  await page.getByText('No file matches').waitFor();
  await field.fill('log');
  await eventually(options).toEqual(['log.txt build ignored']);
  await field.fill('main.pbs:2:1: error: no frame');
  await eventually(options).toEqual(['main.pbs src']);
  await field.fill('barrel');
  await eventually(options).toEqual(['mod.barrel src', 'mod.barrel src/hero']);
  await press('ArrowDown', 'Enter');
  await shown('src/hero/mod.barrel');
  await eventually(hasFocus(role('textbox', 'src/hero/mod.barrel'))).toBe(true);
});

test('a lost connection is announced, keeps the text and mends', async () => {
  const line = { isUp: true };
  const prepare = (page) =>
    page.routeWebSocket(/\/rpc/, (socket) => {
      if (!line.isUp) return socket.close();
      line.socket = socket;
      socket.connectToServer();
    });
  const { page, role, open, lines, rows, click, shown } = await visitProject(GAME, { prepare });
  await open('README.md');
  line.isUp = false;
  await line.socket.close();
  expect(await page.getByRole('alert').textContent()).toContain('Connection lost');
  expect(await lines()).toEqual(['# Hopper', '']);
  expect(await rows()).toContain('src');
  expect(await role('button', 'Refresh').isDisabled()).toBe(true);
  await click('src');

  line.isUp = true;
  await page.getByRole('alert').waitFor({ state: 'detached' });
  await click('main.pbs');
  await shown('src/main.pbs');
});

test('a narrow window says what is wrong with the manifest, and a key opens its drawer', async () => {
  const viewport = { width: 400, height: 640 };
  const { page, role, shown, press } = await visitProject({ 'prometeu.json': '{' }, { viewport });
  await page.getByText('The manifest is being ignored').waitFor();
  await page.locator('.tree').waitFor({ state: 'attached' });
  await press('ControlOrMeta+Shift+e');
  await eventually(hasFocus(role('tree', 'Project files'))).toBe(true);
  await press('ArrowDown', 'Enter');
  await shown('prometeu.json');
  await press('Alt+w');
  await eventually(hasFocus(page.locator('.documents .placeholder'))).toBe(true);
});
