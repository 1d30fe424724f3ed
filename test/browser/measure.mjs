// How responsive the page is: `node test/browser/measure.mjs [LINUX_SOURCE]`, after a build. Prints medians.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { WebSocket } from 'ws';
import { connectProject } from '../../dist/src/rpc/index.js';
import { withStudio } from './command.mjs';
import { launchBrowser } from './launch.js';

const ROUNDS = 3;

const samples = new Map();
const median = (values) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

function generateProject() {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'prometeu-measure-'));
  fs.mkdirSync(`${root}/many`);
  for (let n = 0; n < 100_000; n++) fs.writeFileSync(`${root}/many/file-${n}.txt`, '');
  fs.mkdirSync(`${root}/some`);
  for (let n = 0; n < 1000; n++) fs.writeFileSync(`${root}/some/file-${n}.txt`, `${n}`);
  const line = 'fn hop(a: int) -> void { let b = a + 1; } // over the gap\n';
  fs.writeFileSync(`${root}/long.pbs`, `${line.repeat(20e6 / line.length)}NEEDLE\n`);
  fs.writeFileSync(`${root}/wide.json`, JSON.stringify(Array(2e6).fill('a value')));
  return root;
}

function recordLongTasks() {
  window.longTasks = [];
  const keep = (list) => window.longTasks.push(...list.getEntries().map(({ duration }) => duration));
  new PerformanceObserver(keep).observe({ type: 'longtask', buffered: true });
}

async function inPage(browser, url, scenario) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  try {
    await page.addInitScript(recordLongTasks);
    /** Times `act` until an element that fits `selector` holds `text`. */
    async function step(name, act, selector = 'body', text = '') {
      const start = performance.now();
      await act();
      await page.waitForFunction(
        ([selector, text]) =>
          [...document.querySelectorAll(selector)].some((e) => e.textContent.includes(text)),
        [selector, text],
      );
      const took = performance.now() - start;
      // Work that follows the first paint blocks the page too.
      await page.waitForTimeout(500);
      const blocked = Math.max(0, ...(await page.evaluate(() => window.longTasks.splice(0))));
      samples.set(name, [...(samples.get(name) ?? []), { took, blocked }]);
    }
    const scroll = (selector) => () =>
      page.locator(selector).evaluate(async (element) => {
        for (let frame = 1; frame <= 60; frame++) {
          element.scrollTop = (element.scrollHeight * frame) / 61;
          await new Promise(requestAnimationFrame);
        }
      });
    await scenario({
      page,
      url,
      step,
      scroll,
      load: () => page.goto(url),
      click: (file) => () => page.locator('.row .name').getByText(file, { exact: true }).click(),
      press: (keys) => () => page.keyboard.press(keys),
      type: (text) => () => page.locator('input:focus').fill(text),
    });
  } finally {
    await page.close();
  }
}

async function linuxSource({ page, step, load, click, press, type }) {
  await step('Linux: load the page', load, '.row');
  await step('Linux: open a folder', click('drivers'), '.row', 'accessibility');
  await step('Linux: refresh', press('Alt+r'), '[role=status]', 'Refreshed');
  await page.keyboard.press('ControlOrMeta+p');
  await step('Linux: Go to file, first use', type('sched/core.c'), '[role=option]', 'core.c');
  await step('Linux: Go to file, again', type('page_alloc.c'), '[role=option]', 'page_alloc.c');
  await step('Linux: open a file', press('Enter'), '.cm-line', 'page_alloc');
  await page.keyboard.press('ControlOrMeta+Shift+f');
  await page.getByRole('button', { name: 'Include ignored files' }).click();
  await page.getByLabel('Text to find').focus();
  await step('Linux: Search, a rare word', type('sched_fork'), '[role=status]', 'matches in');
  await step('Linux: Search, 1,000 matches', type('mutex'), '[role=status]', 'The first');
}

async function largeThings({ page, step, scroll, load, click, press, type }) {
  await load();
  await step('100,000 files: open the folder', click('many'), '.row', 'file-1.txt');
  await step('100,000 files: 60 frames of scrolling', scroll('.tree'));
  await step('100,000 files: End key', press('End'), '.row[aria-selected=true]', 'wide.json');
  await step('20 MB: open', click('long.pbs'), '.cm-line', 'fn hop');
  await step('20 MB: 60 frames of scrolling', scroll('.cm-scroller'));
  await page.keyboard.press('ControlOrMeta+f');
  await step('20 MB: find the last line', type('needle'), '.found', 'NEEDLE');
  await step('20 MB in one line: open', click('wide.json'), '.cm-line', 'a value');
}

async function manyActors({ page, url, step, scroll, load, press }) {
  const vfs = await connectProject(new WebSocket(url.replace(/^http(.*)\/\?/, 'ws$1/rpc?')));
  const openAll = async () => {
    for (let n = 0; n < 1000; n++) await vfs.openDocument(`file-${n}.txt`);
  };
  const show = (name) => () => page.getByRole('button', { name, exact: true }).click();
  await load();
  await step('Actors: show the workspace', show('Actors'), '.lit');
  await step('Actors: watch 1,000 documents open', openAll, '.events .row', 'file-999.txt');
  await step('Actors: 60 frames of scrolling', scroll('.hierarchy .tree'));
  // The page takes its tabs from its storage, which is quicker than opening each.
  const tabs = (await vfs.listDocuments()).map((info) => ({ info }));
  await vfs.close();
  await page.evaluate((tabs) => {
    const visit = () => ({
      ...JSON.parse(sessionStorage[location.search]),
      tabs,
      activePath: 'file-999.txt',
    });
    addEventListener('pagehide', () => (sessionStorage[location.search] = JSON.stringify(visit())));
  }, tabs);
  await page.reload();
  await page.getByText(/^1,00\d alive$/).waitFor({ timeout: 120_000 });
  await step('1,000 documents: reload the page', () => page.reload(), '.tab', 'file-999.txt');
  await step('Actors: watch a refresh of them all', press('Alt+r'), '[role=status]', 'Refreshed');
  await show('Code Editor')();
  await step('1,000 documents: next tab', press('Alt+PageDown'), '#active-tab', 'file-0.txt');
}

const browser = await launchBrowser();
const inStudio = (args, scenario) => withStudio(args, (url) => inPage(browser, url, scenario));
const generated = generateProject();
try {
  for (let round = 0; round < ROUNDS; round++) {
    if (process.argv[2]) await inStudio([process.argv[2]], linuxSource);
    await inStudio([generated], largeThings);
    await inStudio([`${generated}/some`, '--actors'], manyActors);
  }
} finally {
  await browser.close();
  fs.rmSync(generated, { recursive: true });
}

console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, load ${os.loadavg()[0].toFixed(1)}`);
const row = ([name, runs]) => [
  name,
  {
    'took, ms': median(runs.map(({ took }) => took)),
    'longest task, ms': median(runs.map(({ blocked }) => blocked)),
  },
];
console.table(Object.fromEntries([...samples].map(row)));
