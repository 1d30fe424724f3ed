// The parts of a request that JSON.parse alone gets wrong: large ids, and the id of a body that is too large.
import { once } from 'node:events';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMessageConnection, RequestType, RequestType0 } from 'vscode-jsonrpc/node';
import { serveProject } from '../../src/rpc/index.ts';
import { MemberScanner } from '../../src/rpc/members.ts';
import { framed, rawClient, request } from './raw-client.js';
import { pipes, sockets, stalledSession } from './transports.js';

const LARGE = JSON.stringify({ id: 'inner', path: `"id":1,\\${'x'.repeat(2 ** 21)}` });

async function serving() {
  const { session, slowRead } = await stalledSession();
  const { server, client } = pipes();
  void serveProject(session, server);
  return { client, slowRead };
}

test('an empty list, and a list of null, are no parameters', async () => {
  const { client } = await serving();
  const { call } = rawClient(client.input, client.output);
  for (const params of [[], [null]]) expect((await call('vfs/list', params)).result.total).toBe(2);
  expect((await call('vfs/list', [null, null])).error.code).toBe(-32602);
  expect((await call('vfs/stat', [])).error.message).toContain('path must be a string');
  expect((await call('vfs/close', [null])).result).toBeNull();
});

test('vscode-jsonrpc can leave the parameters out, in each of its ways', async () => {
  const { client } = await serving();
  const rpc = createMessageConnection(client.input, client.output);
  rpc.listen();
  const ways = [
    ['vfs/list'],
    ['vfs/list', undefined],
    [new RequestType0('vfs/list')],
    [new RequestType('vfs/list')],
  ];
  for (const args of ways) expect((await rpc.sendRequest(...args)).total).toBe(2);
  rpc.dispose();
});

test('an integer id beyond 2^53 is echoed and cancelled exactly', async () => {
  const { client, slowRead } = await serving();
  const { nextText } = rawClient(client.input, client.output);
  const send = (members) => client.output.write(framed(`{ "jsonrpc": "2.0", ${members} }`));
  const ids = ['9007199254740992', '9007199254740993', '-9223372036854775807'];
  for (const id of ids)
    send(`"method": "vfs/checksum", "params": { "id": 1, "path": "slow.txt" }, "id" : ${id}`);
  await slowRead.reached;
  send(`"id": ${ids[1]}, "method": "vfs/list"`);
  expect(await nextText()).toContain(`The id ${ids[1]} belongs`);
  for (const id of ids.toReversed()) {
    send(`"method": "$/cancelRequest", "params": { "id": ${id} }`);
    expect(await nextText()).toContain(`"id":${id},"error":{"code":-32800`);
  }
  send(`"id": ${ids[1]}, "method": 7`);
  expect(await nextText()).toContain(`"id":${ids[1]},"error":{"code":-32600`);
});

test.each([
  ['at its head', `{"jsonrpc":"2.0","id":"a\\"b","method":"vfs/stat","params":${LARGE}}`, '"a\\"b"'],
  ['at its tail', `{"method":"vfs/stat","params":${LARGE},"id":9007199254740993}`, '9007199254740993'],
  ['nowhere', `[${LARGE}]`, 'null'],
])('an oversized request with its id %s gets one refusal', async (_, body, id) => {
  const refusal = `"id":${id},"error":{"code":-32600`;
  const { client } = await serving();
  const { nextText, call } = rawClient(client.input, client.output);
  const bytes = framed(body);
  for (let at = 0; at < bytes.length; at += 65_536) client.output.write(bytes.subarray(at, at + 65_536));
  expect(await nextText()).toContain(refusal);
  expect((await call('vfs/list')).result.total).toBe(2);

  const { server, client: socket } = await sockets();
  void serveProject((await stalledSession()).session, server);
  if (socket.readyState !== socket.OPEN) await once(socket, 'open');
  socket.send(body);
  expect(String((await once(socket, 'message'))[0])).toContain(refusal);
});

test('an oversized request is refused before its body has ended, or begun', async () => {
  const { client } = await serving();
  const { exchange } = rawClient(client.input, client.output);
  expect(await exchange('Content-Length: 99999999999\r\n\r\n')).toMatchObject({
    id: null,
    error: { code: -32600 },
  });
  expect(await exchange(request(12, 'vfs/stat').slice(0, -1))).toMatchObject({
    id: 12,
    error: { code: -32600 },
  });
});

test('the scanner finds the id that JSON.parse finds, however the bytes are cut', () => {
  const key = fc.oneof(fc.constantFrom('id', 'params'), fc.string());
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom({ id: 1 }, '\\', '","id":2'));
  fc.assert(
    fc.property(
      fc.dictionary(key, value),
      fc.nat(2),
      fc.integer({ min: 1, max: 9 }),
      (message, indent, size) => {
        const bytes = Buffer.from(JSON.stringify(message, null, indent));
        const scanner = new MemberScanner();
        for (let at = 0; at < bytes.length; at += size) scanner.push(bytes.subarray(at, at + size));
        expect(scanner.found.id).toBe(JSON.stringify(message.id));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
