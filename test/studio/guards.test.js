import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { memorySource } from '../../src/index.ts';
import { connectProject } from '../../src/rpc/index.ts';
import { ActorLog } from '../../src/studio/actor-log.ts';
import { expectCode, openSession } from '../support/project.js';
import { at, serveStudio } from './start.js';

const UPGRADE = {
  Connection: 'Upgrade',
  Upgrade: 'websocket',
  'Sec-WebSocket-Version': '13',
  'Sec-WebSocket-Key': btoa('sixteen bytes...'),
};

const start = async (options) =>
  (await serveStudio(await openSession(memorySource({ 'a.txt': 'hello' })), options)).url;

function get(url, options) {
  return new Promise((resolve, reject) => {
    http
      .request(url, { agent: false, ...options })
      .on('response', async (reply) =>
        resolve({ status: reply.statusCode, headers: reply.headers, body: await text(reply) }),
      )
      .on('upgrade', (reply, socket) => (socket.destroy(), resolve({ status: reply.statusCode })))
      .on('error', reject)
      .end();
  });
}

test('Studio listens on 127.0.0.1, with a new token each time', async () => {
  const urls = [await start(), await start()];
  for (const url of urls) expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{48}$/);
  expect(new URL(urls[0]).search).not.toBe(new URL(urls[1]).search);
});

test.each([
  ['/', {}, 200],
  ['/studio.js', {}, 200],
  ['/rpc', UPGRADE, 101],
  ['/actors', UPGRADE, 101],
])('%s needs the token, its own Host and its own Origin', async (path, basic, admitted) => {
  const url = at(await start({ actorLog: new ActorLog() }), path);
  const { origin, port } = new URL(url);
  const statusOf = async (target, headers) =>
    (await get(target, { headers: { ...basic, ...headers } })).status;

  expect(await statusOf(url)).toBe(admitted);
  expect(await statusOf(url, { Origin: origin })).toBe(admitted);
  expect(await statusOf(url, { Host: `localhost:${port}`, Origin: `http://localhost:${port}` })).toBe(
    admitted,
  );

  for (const query of ['', '?token=', `?token=${'0'.repeat(48)}`, `?token=${'é'.repeat(48)}`]) {
    expect(await statusOf(origin + path + query), query).toBe(403);
  }
  for (const headers of [
    { Host: `other.test:${port}` },
    { Host: `other.test:${port}`, Origin: `http://other.test:${port}` },
    { Host: '127.0.0.1' },
    { Origin: 'http://other.test' },
    { Origin: 'http://127.0.0.1' },
    { Origin: 'null' },
  ]) {
    expect(await statusOf(url, headers), JSON.stringify(headers)).toBe(403);
  }
});

test('a refusal says what to do and does not reveal the token', async () => {
  const url = new URL(await start());
  const { body } = await get(url.origin);
  expect(body).toContain('Open the URL that "prometeu-vfs studio" printed');
  expect(body).not.toContain(url.searchParams.get('token'));
});

test('only the page is served, and the debugging aids not unless asked for', async () => {
  const url = await start();
  for (const path of ['/a.txt', '/../server.js', '/%2e%2e/server.js', '/inspector', '/inspector.js']) {
    expect((await get(url, { path: path + new URL(url).search })).status, path).toBe(404);
  }
  for (const path of ['/inspection', '/actors'])
    expect((await get(at(url, path), { headers: UPGRADE })).status, path).toBe(404);
  expect((await get(url, { method: 'PUT' })).status).toBe(405);
});

test('the content security policy allows the page its own files and socket only', async () => {
  const url = await start();
  const { headers } = await get(url);
  expect(headers['content-security-policy'].split('; ')).toEqual([
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "script-src 'self'",
    expect.stringMatching(/^style-src 'self' 'nonce-[\da-f]{48}'$/),
    "img-src 'self'",
    `connect-src ws://${new URL(url).host}`,
    'worker-src blob:',
    'trusted-types find-worker',
  ]);
  expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'cache-control': 'no-store' });
});

test("one client's close or oversized message leaves the session to the others", async () => {
  const socketUrl = `${at(await start(), '/rpc').replace('http', 'ws')}&window=w`;
  const first = await connectProject(new WebSocket(socketUrl));
  await first.openDocument('a.txt');
  await first.close();

  const careless = new WebSocket(socketUrl).on('error', () => undefined);
  await once(careless, 'open');
  careless.send('x'.repeat(2 ** 21));
  expect(JSON.parse((await once(careless, 'message'))[0]).error.message).toContain('the limit is');
  careless.send('x'.repeat(2 ** 24));
  await new Promise((resolve) => careless.on('close', resolve));

  const second = await connectProject(new WebSocket(socketUrl));
  expect(await second.listDocuments()).toMatchObject([{ path: 'a.txt' }]);
});

test('a client that names no window has documents of its own, which go with its connection', async () => {
  const vfs = await openSession(memorySource({ 'a.txt': '' }), { limits: { maxOpenDocuments: 1 } });
  const socket = new WebSocket(at((await serveStudio(vfs)).url, '/rpc').replace('http', 'ws'));
  await (await connectProject(socket)).openDocument('a.txt');
  await expectCode(vfs.openDocument('a.txt'), 'LIMIT_EXCEEDED');
  socket.terminate();
  await vi.waitFor(() => vfs.openDocument('a.txt'), { timeout: 60_000 });
});
