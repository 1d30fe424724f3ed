// The built package on Windows: node test/windows/checks.mjs, or .ci/windows from Linux. wine makes no links.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { after, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { diskSource, openProject, tracedSource } from 'prometeu-vfs';
import { connectProject } from 'prometeu-vfs/rpc';
import { sourceConformance } from 'prometeu-vfs/testing';

assert.equal(process.platform, 'win32', 'These checks need Node for Windows');

const GAME = { 'prometeu.json': '{ "name": "Hop" }', 'src/hero/jump.pbs': 'fn jump()\r\nfn land()\r\n' };
const home = fs.mkdtempSync(path.join(os.tmpdir(), 'prometeu-'));
after(() => fs.rmSync(home, { recursive: true }));

function makeFolder(files, root = fs.mkdtempSync(`${home}\\`)) {
  for (const [key, content] of Object.entries(files)) {
    fs.mkdirSync(path.join(root, key.endsWith('/') ? key : path.dirname(key)), { recursive: true });
    if (!key.endsWith('/')) fs.writeFileSync(path.join(root, key), content);
  }
  return root;
}

async function open(t, source) {
  const vfs = await openProject(source);
  t.after(() => vfs.close());
  await vfs.getTree();
  return vfs;
}

const everyPath = async (vfs) => (await vfs.findFiles('**', { includeIgnored: true })).paths;

/** In two steps, because wine takes a rename that only changes case for none. */
function respell(root, from, to) {
  fs.renameSync(path.join(root, from), `${root}.aside`);
  fs.renameSync(`${root}.aside`, path.join(root, to));
}

describe('the disk conforms', () => {
  for (const { name, run } of sourceConformance((files) => diskSource(makeFolder(files)), { links: false }))
    test(name, run);
});

test('every way to write a path names one document', async (t) => {
  const root = makeFolder(GAME);
  const vfs = await open(t, root.toUpperCase());
  const absolute = path.join(root, 'SRC', 'Hero', 'jump.PBS');
  const ways = [
    'src\\hero\\jump.pbs',
    'SRC/HERO/JUMP.PBS',
    absolute,
    `\\\\?\\${absolute}`,
    pathToFileURL(absolute).href,
  ];
  for (const way of ways) assert.equal((await vfs.openDocument(way)).document.path, 'src/hero/jump.pbs');
  assert.equal((await vfs.listDocuments()).length, 1);
  await vfs.closeDocument('Src/Hero/Jump.pbs');
  assert.deepEqual(await vfs.listDocuments(), []);
});

test('paths that leave the project, or name a stream, are refused', async (t) => {
  const vfs = await open(t, makeFolder(GAME));
  await assert.rejects(vfs.stat('..\\other'), { code: 'OUTSIDE_PROJECT' });
  await assert.rejects(vfs.stat(process.execPath), { code: 'OUTSIDE_PROJECT' });
  await assert.rejects(vfs.readDocument('prometeu.json:stream'), { code: 'INVALID_PATH' });
});

test('queries take any case, and answer in that of the disk', async (t) => {
  const vfs = await open(t, makeFolder(GAME));
  assert.equal((await vfs.getTree('SRC\\HERO')).root.path, 'src/hero');
  assert.equal((await vfs.list('Src')).entries[0].path, 'src/hero');
  assert.equal((await vfs.measure('SRC')).files, 1);
  const [match] = (await vfs.searchText('land', { path: 'SRC/hero' })).matches;
  assert.deepEqual([match.path, match.line], ['src/hero/jump.pbs', 2]);
});

test('a folder whose name changes case is in the tree once', async (t) => {
  const root = makeFolder(GAME);
  const vfs = await open(t, root);
  for (const [from, to, asked] of [
    ['hero', 'Hero', 'Hero'],
    ['Hero', 'HERO', 'Hero'],
    ['HERO', 'hero', 'hErO'],
  ]) {
    respell(root, `src/${from}`, `src/${to}`);
    await vfs.refresh(`src/${asked}`);
    assert.deepEqual(await everyPath(vfs), [`src/${to}/jump.pbs`, 'prometeu.json']);
  }
});

test('the manifest, roles and ignore rules are found in any case', async (t) => {
  const files = {
    'PROMETEU.JSON': '{ "name": "Hop" }',
    'SRC/a': 'word',
    'Build/b': 'word',
    '.GitIgnore': 'Build/',
  };
  const vfs = await open(t, makeFolder(files));
  assert.equal((await vfs.getProject()).name, 'Hop');
  assert.deepEqual(
    (await vfs.list()).entries.map(({ role }) => role),
    ['build', 'source-root', undefined, 'manifest'],
  );
  assert.deepEqual(
    (await vfs.searchText('word')).matches.map((match) => match.path),
    ['SRC/a'],
  );
});

test('the workers answer as single calls do, and see edits', async (t) => {
  const files = Array.from({ length: 2100 }, (_, n) => [`level${n % 300}/tile${n}.pbs`, `tile ${n};`]);
  const root = makeFolder(Object.fromEntries(files));
  const warnings = [];
  let started = 0;
  process.on('warning', ({ message }) => warnings.push(message)).on('worker', () => started++);
  // Only what is two seconds old gets a stamp or a signature.
  await sleep(2100);
  const [vfs, plain] = [
    await open(t, root),
    await open(
      t,
      tracedSource(diskSource(root), () => {}),
    ),
  ];
  const answersOf = (each) => Promise.all([each.getTree(), each.measure(), each.searchText('tile 77;')]);
  assert.deepEqual(await answersOf(vfs), await answersOf(plain));
  assert.deepEqual((await vfs.refresh('', { force: true })).changed, []);

  await sleep(2000);
  makeFolder({ 'level7/tile7.pbs': 'moon 7;', 'level299/new': '' }, root);
  assert.equal((await vfs.searchText('moon')).matches.length, 1);
  assert.deepEqual((await vfs.refresh()).added, ['level299/new']);
  assert.deepEqual([started > 0, warnings], [true, []]);
});

for (const [way, count] of [
  ['single calls', 3],
  ['the workers', 500],
]) {
  test(`getChanges by ${way} sees an edit that keeps size and time, a removal and a new spelling`, async (t) => {
    const root = makeFolder(
      Object.fromEntries(Array.from({ length: count }, (_, n) => [`src/f${n}.pbs`, 'old'])),
    );
    const write = (text) => {
      makeFolder({ 'src/f0.pbs': text }, root);
      fs.utimesSync(path.join(root, 'src/f0.pbs'), 1000, 1000);
    };
    write('old');
    const disk = diskSource(root);
    const vfs = await open(t, way === 'the workers' ? disk : tracedSource(disk, () => {}));
    let since;
    async function next() {
      const { cursor, added, changed, removed, unreadable } = await vfs.getChanges('src/*.pbs', { since });
      assert.equal(unreadable, undefined);
      since = cursor;
      return [added, changed, removed];
    }
    assert.equal((await next())[0].length, count);
    write('new');
    assert.deepEqual(await next(), [[], ['src/f0.pbs'], []]);

    // Times that are two seconds old are trusted, and no content is compared.
    await sleep(2100);
    assert.deepEqual(await next(), [[], [], []]);
    write('end');
    fs.rmSync(path.join(root, 'src/f1.pbs'));
    assert.deepEqual(await next(), [[], ['src/f0.pbs'], ['src/f1.pbs']]);
    respell(root, 'src/f2.pbs', 'src/F2.pbs');
    await vfs.refresh();
    assert.deepEqual(await next(), [['src/F2.pbs'], [], ['src/f2.pbs']]);
  });
}

test('serve sees vfs/close while its output is full', { timeout: 60_000 }, async (t) => {
  const server = spawn(process.execPath, [
    'dist/src/cli/main.js',
    'serve',
    makeFolder({ big: 'x'.repeat(8e6) }),
  ]);
  t.after(() => (server.kill(), server.stdout.destroy()));
  const send = (method, params) => {
    const body = JSON.stringify({ jsonrpc: '2.0', id: method, method, params });
    server.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  };
  send('vfs/readDocument', { path: 'big' });
  await once(server.stdout, 'readable');
  send('vfs/close');
  assert.deepEqual(await once(server, 'exit'), [1, null]);
});

test('serve --socket listens on a named pipe, and on nothing else', { timeout: 120_000 }, async (t) => {
  const [root, pipe] = [makeFolder(GAME), `\\\\.\\pipe\\${path.basename(home)}`];
  function serve(address) {
    const args = ['dist/src/cli/main.js', 'serve', root, '--socket', address, '--max-open-documents', '1'];
    const server = spawn(process.execPath, args);
    t.after(() => server.kill());
    return server;
  }
  const server = serve(pipe);
  const owner = await connectProject({ input: server.stdout, output: server.stdin });
  const socket = net.connect(pipe);
  const consumer = await connectProject({ input: socket, output: socket });
  await consumer.openDocument('src\\hero\\jump.pbs');
  assert.deepEqual(await owner.listDocuments(), []);
  await assert.rejects(owner.openDocument('prometeu.json'), { code: 'LIMIT_EXCEEDED' });

  assert.match(await text(serve(pipe).stderr), /another server is listening there/);
  assert.match(await text(serve(`${root}\\vfs.sock`).stderr), /on Windows it must be/);

  socket.destroy();
  while (!(await owner.openDocument('prometeu.json').catch(() => false))) await sleep(20);
  assert.deepEqual((await Promise.all([once(server, 'exit'), owner.close()]))[0], [0, null]);
});

test('the command takes backslashes', () => {
  const output = path.join(home, 'output.txt');
  const descriptor = fs.openSync(output, 'w');
  const args = ['dist/src/cli/main.js', 'find', 'src\\hero\\*.pbs', '--project', makeFolder(GAME)];
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', descriptor, descriptor] });
  fs.closeSync(descriptor);
  assert.deepEqual([status, fs.readFileSync(output, 'utf8')], [0, 'src/hero/jump.pbs\n']);
});
