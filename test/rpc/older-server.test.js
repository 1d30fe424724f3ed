// A client of today, and a server from before `version`.
import { PassThrough } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import manifest from '../../package.json';
import { connectProject } from '../../src/rpc/index.ts';
import { makeFolder } from '../support/project.js';
import { runCommand } from './child.js';

function listening(input, output) {
  const rpc = createMessageConnection(input, output);
  onTestFinished(() => rpc.dispose());
  rpc.listen();
  return rpc;
}

describe.each([
  ['streams', (input, output) => ({ input, output })],
  ['a borrowed connection', listening],
])('over %s', (_, connection) => {
  function connectTo(greeting) {
    const [up, down] = [new PassThrough(), new PassThrough()];
    const server = listening(up, down);
    server.onRequest('initialize', () => ({ protocolVersion: 1, ...greeting }));
    server.onRequest('vfs/searchText', () => ({ matches: [] }));
    return connectProject(connection(down, up));
  }

  test('a method that the server lacks is named', async () => {
    await expect((await connectTo({})).checksum('a')).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining('vfs/checksum'),
    });
  });

  test('an option that the server would ignore is refused', async () => {
    const [older, current] = [await connectTo({}), await connectTo({ version: '0.1.0' })];
    await expect(older.searchText('a', { multiline: true })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(/too old.*multiline/),
    });
    await expect(older.matchPaths('a', { fallBackToIgnored: true })).rejects.toThrow(/too old/);
    expect(await older.searchText('a', { multiline: false })).toEqual({ matches: [] });
    expect(await current.searchText('a', { multiline: true })).toEqual({ matches: [] });
  });

  test('word edges that the server would misread are refused', async () => {
    const older = await connectTo({});
    await expect(older.searchText('\\<a', { regex: true })).rejects.toThrow(/too old/);
    expect(await older.searchText('\\\\<a', { regex: true })).toEqual({ matches: [] });
    expect(await older.searchText('\\<a')).toEqual({ matches: [] });
  });
});

test("the greeting has the package's version", async () => {
  const { child } = runCommand(['serve', makeFolder()]);
  const greeting = await listening(child.stdout, child.stdin).sendRequest('initialize', {
    protocolVersion: 1,
  });
  expect(greeting.version).toBe(manifest.version);
});
