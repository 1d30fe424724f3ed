// A browser's own MessagePort, which has no close event, and the command actors in a page.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { serveProject } from '../../src/rpc/index.ts';
import { launchBrowser } from './launch.js';
import { has, needs } from '../support/abilities.js';
import { stalledSession } from '../rpc/transports.js';

let browser, page, site;

beforeAll(async () => {
  if (!has('Chrome or Edge')) return;
  const entryPoints = [fileURLToPath(new URL('message-port.js', import.meta.url))];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    write: false,
    external: ['vscode-jsonrpc'],
  });
  site = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  [browser] = await Promise.all([launchBrowser(), once(site, 'listening')]);
  page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${site.address().port}`);
  await page.addScriptTag({ content: outputFiles[0].text });
});
beforeEach(() => needs('Chrome or Edge'));
afterAll(async () => {
  await browser?.close();
  site?.close();
});

async function inPage(scenario, argument) {
  const { session } = await stalledSession({ big: 'é'.repeat(2 ** 20) });
  const sockets = new WebSocketServer({ server: site }).on('connection', (socket) =>
    serveProject(session, socket),
  );
  onTestFinished(() => sockets.close());
  const args = [scenario, `ws://127.0.0.1:${site.address().port}`, argument];
  return page.evaluate(([name, ...rest]) => globalThis.scenarios[name](...rest), args);
}

test('a port carries large text and bytes, and closes with the client', async () => {
  expect(await inPage('read')).toEqual([2 ** 20, 2 ** 21]);
});

test.each(['server', 'client'])("closing the %s's port settles the calls on it", async (end) => {
  expect(await inPage('close', end)).toBe('SESSION_CLOSED');
});

test.each([
  ['quick.txt', 'quick'],
  ['gone.txt', 'NOT_FOUND'],
])('a command actor opens %s over the port', async (path, answer) => {
  expect(await inPage('command', path)).toBe(answer);
});
