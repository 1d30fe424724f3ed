// `serve --socket`: each connection is a consumer, and the socket's file is looked after.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { connectProject } from '../../src/rpc/index.ts';
import { makeLink, needs } from '../support/abilities.js';
import { expectCode, makeFolder } from '../support/project.js';
import { soakTest } from '../support/soak.js';
import { connectChild, connectSocket, runCommand, socketPath } from './child.js';
import { framed, request } from './raw-client.js';
import { preloading, race } from './socket-races.js';

const GAME = { 'a.pbs': 'hop', 'b.pbs': 'skip' };

async function listening({ address = socketPath(), files = GAME, flags = [] } = {}) {
  const root = makeFolder(files);
  const { vfs: owner, ...server } = await connectChild(root, '--socket', address, ...flags);
  return { ...server, owner, root, address };
}

async function expectRefusal(address, problem, options) {
  const { child, ended } = runCommand(['serve', makeFolder(), '--socket', address], options);
  expect(await Promise.all([text(child.stdout), ended])).toEqual([
    '',
    { code: 1, stderr: `prometeu-vfs: cannot listen on "${address}": ${problem}\n` },
  ]);
}

const openPaths = async (vfs) => (await vfs.listDocuments()).map(({ path }) => path);
const whenItOpens = (vfs, path) => vi.waitFor(() => vfs.openDocument(path), { timeout: 60_000 });

test('each connection has documents of its own, and its close ends nobody else', async () => {
  const { owner, address } = await listening();
  const [{ vfs: one }, { vfs: two }] = await Promise.all([connectSocket(address), connectSocket(address)]);
  await Promise.all([owner.openDocument('a.pbs'), one.openDocument('a.pbs'), two.openDocument('b.pbs')]);
  await one.closeDocument('a.pbs');
  await one.close();
  expect([await openPaths(owner), await openPaths(two)]).toEqual([['a.pbs'], ['b.pbs']]);
});

test('a client that is killed with replies unread frees its documents', async () => {
  const files = { ...GAME, big: 'x'.repeat(2 ** 23) };
  const { owner, address } = await listening({ files, flags: ['--max-open-documents', '1'] });
  const script = `const socket = require('net').connect({ path: process.argv[1] });
    process.stdin.pipe(socket);
    socket.once('readable', () => console.log('a reply has begun'));`;
  const client = spawn(process.execPath, ['-e', script, address]);
  onTestFinished(() => client.kill());
  client.stdin.write(framed(request(1, 'vfs/openDocument', { path: 'big' })));
  await once(client.stdout, 'data');
  await expectCode(owner.openDocument('a.pbs'), 'LIMIT_EXCEEDED');
  client.kill('SIGKILL');
  expect((await whenItOpens(owner, 'a.pbs')).document.text).toBe('hop');
});

soakTest('a hundred clients come and go, and leave nothing open', async () => {
  const { address, child, ended } = await listening({ flags: ['--max-open-bytes', '300'] });
  const clients = await Promise.all(Array.from({ length: 100 }, () => connectSocket(address)));
  await Promise.all(clients.map(({ vfs }) => vfs.openDocument('a.pbs')));
  const { vfs } = await connectSocket(address);
  await expectCode(vfs.openDocument('a.pbs'), 'LIMIT_EXCEEDED');
  for (const { socket } of clients) socket.destroy();
  fs.writeFileSync(`${(await vfs.getProject()).root}/whole`, 'x'.repeat(300));
  expect((await whenItOpens(vfs, 'whole')).document.size).toBe(300);
  child.stdin.end();
  expect(await ended).toEqual({ code: 0, stderr: '' });
});

test("the owner's close ends the server and its consumers", async () => {
  const { owner, address, ended } = await listening();
  const { vfs } = await connectSocket(address);
  await owner.close();
  expect(await ended).toEqual({ code: 0, stderr: '' });
  await expectCode(vfs.list(), 'SESSION_CLOSED');
});

test('the path of a live server is refused by name, and that server goes on', async () => {
  const { address } = await listening();
  await expectRefusal(address, 'another server is listening there');
  expect((await (await connectSocket(address)).vfs.list()).total).toBe(2);
});

test('an empty path is refused', async () => {
  const { code, stderr } = await runCommand(['serve', makeFolder(), '--socket', '']).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/--socket.*empty/)]);
});

describe('a Unix socket', () => {
  beforeEach(() => needs('POSIX signals', 'POSIX permissions'));

  test('is for its user alone, from before the first reply until the input ends', async () => {
    const { address, child, ended } = await listening();
    expect(fs.statSync(address).mode & 0o777).toBe(0o600);
    child.stdin.end();
    expect([await ended, fs.existsSync(address)]).toEqual([{ code: 0, stderr: '' }, false]);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
    'is removed on %s, which still ends the server',
    async (name) => {
      const { address, child, ended } = await listening();
      child.kill(name);
      await ended;
      expect([child.signalCode, fs.existsSync(address)]).toEqual([name, false]);
    },
  );

  test('still answers a client that has ended its requests', async () => {
    const { address } = await listening();
    const socket = connect({ path: address }).end(framed(request(1, 'vfs/readDocument', { path: 'b.pbs' })));
    expect(await text(socket)).toContain('"text":"skip"');
  });

  test('of a dead server is replaced', async () => {
    const { address, child, ended } = await listening();
    child.kill('SIGKILL');
    await ended;
    expect(fs.lstatSync(address).isSocket()).toBe(true);
    await listening({ address, files: { only: '' } });
    expect((await (await connectSocket(address)).vfs.list()).total).toBe(1);
  });

  soakTest('goes to exactly one of the servers that start together', () => race({ rounds: 2, servers: 2 }));

  soakTest(
    'of a live server is kept even if it refuses connections, as a full one does on macOS',
    async () => {
      const { address } = await listening();
      const dead = await listening();
      dead.child.kill('SIGKILL');
      await dead.ended;
      const refused = `const { Socket } = require('node:net');
      const { connect } = Socket.prototype;
      Socket.prototype.connect = function (args) {
        if (args[0].path === process.env.FULL) args[0].path = process.env.DEAD;
        return connect.call(this, args);
      };`;
      const options = preloading(refused, { FULL: address, DEAD: dead.address });
      await expectRefusal(address, 'another server is listening there', options);
      expect((await (await connectSocket(address)).vfs.list()).total).toBe(2);
    },
  );

  test.each(['readdirSync', 'renameSync'])('is free after a server was killed at its %s', async (step) => {
    const folder = makeFolder();
    const address = `${folder}/s`;
    const die = `require('node:fs').${step} = () => process.kill(process.pid, 'SIGKILL');`;
    await runCommand(['serve', makeFolder(), '--socket', address], preloading(die)).ended;
    expect(fs.readdirSync(folder)).not.toEqual([]);
    const { owner, ended } = await listening({ address });
    await Promise.all([owner.close(), ended]);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  soakTest('may be in a folder that leaves no room for a longer name', async () => {
    const parent = makeFolder();
    const folder = `${parent}/${'d'.repeat(100 - Buffer.byteLength(parent))}`;
    fs.mkdirSync(folder);
    const { address, owner, ended } = await listening({ address: `${folder}/s` });
    await expectRefusal(address, 'another server is listening there');
    await Promise.all([owner.close(), ended]);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test.each([
    ['a file', (at) => fs.writeFileSync(at, 'mine')],
    ['a folder', (at) => fs.mkdirSync(at)],
    ['a broken link', (at) => makeLink('nowhere', at)],
  ])('never takes the place of %s', async (_, make) => {
    const address = socketPath();
    make(address);
    const before = fs.lstatSync(address);
    await expectRefusal(address, 'it exists and is not a socket');
    expect(fs.lstatSync(address)).toEqual(before);
  });

  test.each([
    ['a file', (address) => fs.writeFileSync(address, 'mine')],
    ["another server's socket", (address) => listening({ address })],
  ])('that was replaced by %s is left alone at the end', async (_, replace) => {
    const { address, owner, ended } = await listening();
    fs.rmSync(address);
    await replace(address);
    await Promise.all([owner.close(), ended]);
    expect(fs.existsSync(address)).toBe(true);
  });

  soakTest('may have the longest path that the system takes, and one byte more is refused', async () => {
    const most = process.platform === 'linux' ? 107 : 103;
    const start = `${makeFolder()}/é`;
    const address = start + 's'.repeat(most - Buffer.byteLength(start));
    await expectRefusal(`${address}s`, `the path has ${most + 1} bytes, and a socket's may have ${most}`);
    await listening({ address });
    expect(fs.lstatSync(address).isSocket()).toBe(true);
  });

  test('needs its folder', () => expectRefusal(`${makeFolder()}/gone/s`, 'its folder does not exist'));

  test('may be named like a TCP port', async () => {
    const cwd = makeFolder();
    const { child } = runCommand(['serve', '--socket', '8080'], { cwd });
    await connectProject({ input: child.stdout, output: child.stdin });
    expect(fs.lstatSync(path.join(cwd, '8080')).isSocket()).toBe(true);
  });
});

test('a client that finds no server is told the cause', async () => {
  const socket = connect(socketPath());
  await expect(connectProject({ input: socket, output: socket })).rejects.toMatchObject({
    code: 'SESSION_CLOSED',
    message: expect.stringContaining('ENOENT'),
    cause: { code: 'ENOENT' },
  });
});
