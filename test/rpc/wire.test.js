// `prometeu-vfs serve`, byte by byte.
import { once } from 'node:events';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { makeFolder } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { runCommand } from './child.js';
import { framed, rawClient, request } from './raw-client.js';

function serve(root = makeFolder({ 'a.txt': 'hello' })) {
  const { child, ended } = runCommand(['serve', root]);
  return { child, ended, ...rawClient(child.stdout, child.stdin) };
}

test('initialize accepts version 1 and no other', async () => {
  const { call } = serve();
  for (const params of [{ protocolVersion: 2 }, { protocolVersion: '1' }, {}, undefined]) {
    const { error } = await call('initialize', params);
    expect(error).toMatchObject({ code: -32602, message: expect.stringContaining('must be 1') });
  }
  const { result } = await call('initialize', { protocolVersion: 1 });
  expect(result).toMatchObject({ protocolVersion: 1, project: { name: 'game' } });
});

test('bytes are base64, nothing is null, and a null parameter counts as absent', async () => {
  const { call } = serve();
  expect((await call('vfs/readBytes', { path: 'a.txt', offset: null })).result).toBe(btoa('hello'));
  expect(await call('vfs/closeDocument', { path: 'a.txt' })).toEqual({ jsonrpc: '2.0', id: 1, result: null });
});

test('each bad message gets one clear error, and the next request is answered', async () => {
  const { call, exchange } = serve();
  const asking = (method, params) => framed(request(5, method, params));
  const cases = [
    [asking('vfs/writeFile', {}), 5, -32601, 'vfs/writeFile'],
    [asking('constructor', {}), 5, -32601, 'constructor'],
    [asking('vfs/stat', {}), 5, -32602, 'path must be a string'],
    [asking('vfs/stat', ['a.txt']), 5, -32602, 'must be an object'],
    [asking('vfs/list', 'a.txt'), 5, -32602, 'must be an object'],
    [asking('vfs/list', { limit: '3' }), 5, -32602, 'limit must be a whole number'],
    [asking('vfs/stat', { path: 'b.txt' }), 5, -32803, '"b.txt" does not exist'],
    [asking(7), 5, -32600, '"method"'],
    [asking('vfs/stat', { path: 'x'.repeat(2 ** 21) }), 5, -32600, 'the limit is 1048576'],
    [framed('{"id":5,"method":"vfs/list"}'), 5, -32600, '"jsonrpc"'],
    [framed(`[${request(5, 'vfs/list')}]`), null, -32600, 'Batches'],
    [framed('null'), null, -32600, 'JSON object'],
    [framed('{"jsonrpc":'), null, -32700, 'not JSON'],
    [framed(''), null, -32700, 'not JSON'],
    [framed(Buffer.from([0x22, 0xff, 0x22])), null, -32700, 'UTF-8'],
    [`${request(5, 'vfs/list')}\n`, null, -32700, 'Content-Length'],
    ['Content-Length: many\r\n\r\n{}', null, -32700, 'whole number'],
    ['x'.repeat(100_000), null, -32700, 'longer than'],
  ];
  for (const [bytes, id, code, words] of cases) {
    expect(await exchange(bytes), words).toMatchObject({
      id,
      error: { code, message: expect.stringContaining(words) },
    });
    expect(await call('vfs/stat', { path: 'a.txt' }), words).toMatchObject({ id: 1, result: { size: 5 } });
  }
});

test('notifications and stray replies are neither answered nor obeyed', async () => {
  const { child, call } = serve();
  for (const method of ['vfs/close', 'exit', '$/progress', '$/logTrace', '$/setTrace']) {
    child.stdin.write(framed(request(undefined, method)));
  }
  for (const params of [{ id: 99 }, undefined, null, [], { id: {} }])
    child.stdin.write(framed(request(undefined, '$/cancelRequest', params)));
  child.stdin.write(framed('{"method":"vfs/close"}'));
  child.stdin.write(framed(request(undefined, '$/logTrace', { id: 4, message: 'x'.repeat(2 ** 21) })));
  child.stdin.write(framed('{"jsonrpc":"2.0","id":3,"result":1}'));
  expect(await call('vfs/stat', { path: 'a.txt' })).toMatchObject({ id: 1, result: { size: 5 } });
});

test('when its input ends, the server answers what it was asked and exits', async () => {
  const { child, ended, next } = serve();
  child.stdin.end(framed(request('last', 'vfs/measure')));
  expect(await next()).toMatchObject({ id: 'last', result: { files: 1 } });
  expect(await ended).toEqual({ code: 0, stderr: '' });
});

test('an input that ends inside a message is reported', async () => {
  const { child, ended, next } = serve();
  child.stdin.end('Content-Length: 50\r\n\r\n{');
  expect((await next()).error.message).toContain('in the middle of a message');
  expect((await ended).code).toBe(0);
});

test('a folder that does not exist is one line on standard error', async () => {
  const { code, stderr } = await serve(`${makeFolder()}/missing`).ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/^[^\n]*missing[^\n]*\n$/);
});

test('the exchange in docs/protocol.md is what the server says', async () => {
  const manual = fs.readFileSync(new URL('../../docs/protocol.md', import.meta.url), 'utf8');
  const turns = [...manual.matchAll(/^--> (.+)\n<-- (.+)$/gm)];
  expect(turns.length).toBeGreaterThan(4);
  const { exchange, ended } = serve(fileURLToPath(new URL('../../examples/star-hopper', import.meta.url)));
  for (const [, sent, shown] of turns) {
    const reply = JSON.parse(shown, (_, value) => (value === '…' ? expect.anything() : value));
    expect(await exchange(framed(sent))).toEqual(reply);
  }
  expect((await ended).code).toBe(0);
});

soakTest('after vfs/close the server exits, with its input open and its output unread', async () => {
  const { child } = runCommand(['serve', makeFolder({ big: 'x'.repeat(2 ** 23) })]);
  child.stdin.write(framed(request(1, 'vfs/readDocument', { path: 'big' })));
  await once(child.stdout, 'readable');
  child.stdin.write(framed(request(2, 'vfs/close')));
  expect(await once(child, 'exit')).toEqual([process.platform === 'win32' ? 1 : 0, null]);
  child.stdout.destroy();
});

test('what is sent together with vfs/close is answered in full', async () => {
  const { child, ended, next } = serve();
  const methods = ['vfs/getStatus', 'vfs/close', 'vfs/getStatus'];
  child.stdin.write(Buffer.concat(methods.map((method, id) => framed(request(id, method)))));
  const replies = [await next(), await next(), await next()].sort((a, b) => a.id - b.id);
  expect(replies).toMatchObject([
    { result: { openDocuments: 0 } },
    { result: null },
    { error: { data: { code: 'SESSION_CLOSED' } } },
  ]);
  expect(await ended).toEqual({ code: 0, stderr: '' });
});
