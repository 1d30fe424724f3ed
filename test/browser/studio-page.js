// Studio in a browser, in the words of its user. A page error, a console message or an outside request fails the test.
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { serveStudio } from '../studio/start.js';
import { has, needs } from '../support/abilities.js';
import { scannedProject } from '../support/project.js';
import { launchBrowser } from './launch.js';

/** Only catches hangs. */
const TIMEOUT_MS = 60_000;

let browser;
beforeAll(async () => {
  if (has('Chrome or Edge')) browser = await launchBrowser();
});
beforeEach(() => needs('Chrome or Edge'));
afterAll(() => browser?.close());

/** The browser's own notes on each attempt to reach a server that a test has stopped. */
const SERVER_IS_GONE = /^WebSocket connection to|net::ERR_CONNECTION_REFUSED$/;

export const eventually = (read) => expect.poll(read, { timeout: TIMEOUT_MS, interval: 50 });

export const hasFocus = (locator) => () => locator.evaluate((element) => element === document.activeElement);

/** `prepare` is given the page before it loads. */
export async function visit(
  url,
  { prepare, viewport = { width: 1100, height: 700 }, colorScheme, permissions } = {},
) {
  const context = await browser.newContext({ viewport, colorScheme, permissions });
  const complaints = [];
  onTestFinished(async () => {
    await context.close();
    expect(complaints).toEqual([]);
  });
  context.setDefaultTimeout(TIMEOUT_MS);
  context.on('weberror', (error) => complaints.push(error.error().stack));
  context.on('console', (message) => {
    if (!SERVER_IS_GONE.test(message.text())) complaints.push(message.text());
  });
  await context.route(
    (target) => target.origin !== new URL(url).origin,
    (route) => (complaints.push(`Requested ${route.request().url()}`), route.abort()),
  );
  const page = await context.newPage();
  await prepare?.(page);
  await page.goto(url);

  const role = (kind, name) => page.getByRole(kind, { name, exact: true });
  const textsOf = (locator) => async () =>
    (await locator.allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
  const tree = role('tree', 'Project files');
  const studio = {
    page,
    role,
    textsOf,
    row: (name) =>
      tree.getByRole('treeitem').filter({ has: page.locator('.name').getByText(name, { exact: true }) }),
    rows: textsOf(tree.locator('.name')),
    selectedRow: textsOf(tree.locator('[aria-selected=true] .name')),
    tabs: textsOf(page.locator('[role=tab]')),
    lines: textsOf(page.locator('.cm-line')),
    status: textsOf(page.locator('.facts > :not(.layout)')),
    results: textsOf(role('tree', 'Matches').getByRole('treeitem')),
    selectedResult: textsOf(role('tree', 'Matches').getByRole('treeitem', { selected: true })),
    found: textsOf(role('search', 'Find in the document').getByRole('status')),
    fragment: () => page.evaluate(() => location.hash),
    says: (words) => page.getByText(words, { exact: true }).waitFor(),
    /** Where the cursor is, as the status bar says it. */
    isAt: (position) => eventually(studio.status).toContain(position),
    async search(text) {
      await studio.press('ControlOrMeta+Shift+f');
      await role('textbox', 'Text to find').fill(text);
    },
    async find(text) {
      await studio.press('ControlOrMeta+f');
      await role('textbox', 'Find').fill(text);
    },
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async click(...names) {
      for (const name of names) await studio.row(name).click();
    },
    shown: (path) => role('textbox', path).waitFor(),
    async goTo(text) {
      await studio.press('ControlOrMeta+p');
      await role('combobox', 'Go to file').fill(text);
      await studio.press('Enter');
    },
    async open(...paths) {
      for (const path of paths) {
        await studio.goTo(path);
        // A file that is shown already says nothing about the picker, which closes once its choices have come.
        await role('combobox', 'Go to file').waitFor({ state: 'detached' });
        await studio.shown(path);
      }
    },
    /** Through the address, which is quicker than Go to file. */
    async openMany(paths) {
      await page.evaluate((paths) => paths.forEach((path) => (location.hash = path)), paths);
      await studio.shown(paths.at(-1));
    },
    async seriousFindings() {
      // Through the debugger, because the page's policy rightly refuses a script element.
      if (!(await page.evaluate(() => 'axe' in window)))
        await page.evaluate((await import('axe-core')).default.source);
      const { violations } = await page.evaluate(() =>
        window.axe.run({ preload: false, iframes: false, resultTypes: ['violations'] }),
      );
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
    },
  };
  await page.getByRole('heading', { level: 1 }).waitFor();
  return studio;
}

/** Options for `visit` that note the page's calls on the wire, and can hold back those of a method. */
export function watchCalls() {
  const sent = [];
  const held = new Map();
  return {
    paramsOf: (name) => sent.filter(({ method }) => method === `vfs/${name}`).map(({ params }) => params),
    /** Gives the function that lets them pass. */
    hold(name) {
      let release;
      held.set(`vfs/${name}`, new Promise((resolve) => (release = resolve)));
      return release;
    },
    prepare: (page) =>
      page.routeWebSocket(/\/rpc/, (socket) => {
        const server = socket.connectToServer();
        socket.onMessage(async (message) => {
          sent.push(JSON.parse(message));
          await held.get(sent.at(-1).method);
          server.send(message);
        });
      }),
  };
}

export const visitSession = async (vfs, options) => visit((await serveStudio(vfs)).url, options);

export async function visitProject(files, options) {
  const { root, vfs } = await scannedProject(files);
  return { root, vfs, ...(await visitSession(vfs, options)) };
}

export const numbered = (count, write) => Array.from({ length: count }, (_, index) => write(index + 1));

export const GAME = {
  'prometeu.json': '{ "name": "Hopper", "stdlib": 1 }\n',
  'README.md': '# Hopper\n',
  'src/main.pbs': '// Starts here.\nfn frame() -> void {\n  let star = "Star";\n}\n',
  'src/mod.barrel': 'pub fn frame() -> void;\n',
  'src/hero/mod.barrel': 'pub fn hop() -> void;\n',
  'build/log.txt': 'one star built\n',
  'hero.png': Buffer.from('89504e470d0a1a0a0000000d4948445200000001', 'hex'),
  '.gitignore': 'build/\n',
};
