// Takes the pictures in docs/images/: `node test/browser/pictures.mjs`, after a build.
import { fileURLToPath } from 'node:url';
import { withStudio } from './command.mjs';
import { launchBrowser } from './launch.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

async function visit(url, viewport) {
  const page = await browser.newPage({ viewport, deviceScaleFactor: 1.5, colorScheme: 'dark' });
  const role = (kind, name) => page.getByRole(kind, { name, exact: true });
  for (const address of ['prometeu.json:1', 'src/main.pbs:1', 'src/hero/hero.pbs:12']) {
    await page.goto(`${url}#${address}`);
    await role('textbox', address.split(':')[0]).waitFor();
  }
  await page.locator('.token-keyword').first().waitFor();
  return { page, role, take: (name) => page.screenshot({ path: inRepository(`docs/images/${name}.png`) }) };
}

async function codeEditor(url) {
  const { page, take } = await visit(url, { width: 1100, height: 620 });
  await page.getByRole('treeitem', { name: 'physics.pbs' }).waitFor();
  await take('studio');
}

async function actors(url) {
  const { page, role, take } = await visit(url, { width: 1360, height: 800 });
  await role('button', 'Actors').click();
  await page.locator('.lit').first().waitFor();
  await page.keyboard.press('Alt+r');
  await page.getByText('Refreshed').waitFor();
  await page.getByText('Refreshed').waitFor({ state: 'detached' });
  await role('checkbox', 'Requests only').check();
  await take('actors');
}

const browser = await launchBrowser();
try {
  await withStudio([inRepository('examples/star-hopper')], codeEditor);
  await withStudio([inRepository('examples/star-hopper'), '--actors'], actors);
} finally {
  await browser.close();
}
