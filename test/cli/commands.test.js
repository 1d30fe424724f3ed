import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { needs } from '../support/abilities.js';
import { makeFolder } from '../support/project.js';
import { BIN, GAME, run, runBuilt } from './run.js';

const LINKED = { ...GAME, code: { link: 'src' }, gone: { link: 'nowhere' }, out: { link: '../private' } };

test('tree marks roles and links', async () => {
  expect(await run('/', 'tree', makeFolder(LINKED), '--depth', '1')).toEqual({
    status: 0,
    stderr: '',
    stdout: `Hopper (1.2, pbs)
├── build/ [build]
├── code -> src/
├── src/ [source-root]
├── .gitignore
├── gone -> (broken)
├── logo.png
├── out -> (outside the project)
└── prometeu.json [manifest]

2 folders, 6 files
`,
  });
});

test('tree warns of a broken manifest and goes on', async () => {
  const { status, stdout, stderr } = await run(makeFolder({ 'prometeu.json': '{\n  "name": }' }), 'tree');
  expect([status, stdout.split('\n')[0]]).toEqual([0, 'game']);
  expect(stderr).toMatch(/^prometeu-vfs: warning: prometeu.json, line 2, column 11: .*\n$/);
});

test('cat says when it passed over a file that may declare the encoding', async () => {
  const root = makeFolder({ a: Buffer.from('café\n', 'latin1'), '.editorconfig': '#'.repeat(5 * 2 ** 20) });
  const { status, stdout, stderr } = await run(root, 'cat', 'a');
  expect([status, stdout]).toEqual([0, 'café\n']);
  expect(stderr).toMatch(/warning: "a" was read as windows-1252, but .* ".editorconfig" is over 4 MiB/);
});

test("tree says when the manifest's encoding is a guess", async () => {
  const root = makeFolder({ 'prometeu.json': Buffer.from('{ "name": "Coração de pedra" }', 'latin1') });
  const { stdout, stderr } = await run(root, 'tree');
  expect(stdout).toContain('Coração de pedra');
  expect(stderr).toContain('windows-1252 is a guess');
});

test.each([
  [['cat', 'src/main.pbs'], GAME['src/main.pbs']],
  [['cat', 'src/wide.txt'], 'olá'],
  [['find', '**/*.{pbs,png}', '!logo.png'], 'src/main.pbs\n'],
  [['find', '*', '--kind', 'directory'], 'build\nsrc\n'],
  [['grep', 'hop', 'src'], 'src/main.pbs:1:Hop hop\nsrc/main.pbs:3:hopper\n'],
  [['grep', '-ws', 'hop', '--include', '*.pbs'], 'src/main.pbs:1:Hop hop\n'],
  [['grep', 'hop', 'build', '--include-ignored'], 'build/log:1:hop\n'],
  [['grep', '-rni', 'REST', '--include', 'src/'], 'src/main.pbs:2:rest\n'],
  [['du', 'src'], '31 bytes in 2 files and 0 folders\n'],
])('%j', async (args, stdout) => {
  expect(await run(makeFolder(GAME), ...args)).toEqual({ status: 0, stdout, stderr: '' });
});

test.each([
  [['tree'], { revision: 1, root: { path: '' }, project: { name: 'Hopper' } }],
  [['cat', 'src/wide.txt'], { status: 'opened', document: { text: 'olá', encoding: 'utf-16le' } }],
  [['stat', 'src'], { path: 'src', kind: 'directory', role: 'source-root' }],
  [['find', 'src/*.pbs'], { paths: ['src/main.pbs'], truncated: false }],
  [['grep', 'olá'], { matches: [{ path: 'src/wide.txt', line: 1, column: 1 }] }],
  [['du', 'build'], { files: 1, directories: 0, bytes: 3 }],
])('%j --json', async (args, expected) => {
  expect(JSON.parse((await run(makeFolder(GAME), ...args, '--json')).stdout)).toMatchObject(expected);
});

test('paths are from here when the project is found upward, and from the root when it is named', async () => {
  const root = makeFolder(GAME);
  expect((await run(`${root}/src`, 'stat', 'main.pbs')).stdout).toMatch(
    /^path +src\/main.pbs\nkind +file\nsize +23 bytes\n/,
  );
  expect((await run(`${root}/src`, 'cat', '../build/log')).stdout).toBe('hop');
  expect((await run(`${root}/src`, 'cat', 'build/log')).stdout).toBe('hop');
  expect((await run('/', 'cat', 'build/log', '--project', root)).stdout).toBe('hop');
  expect((await run(`${root}/..`, 'cat', './game/build/log', '--project', 'game')).stdout).toBe('hop');
});

test('a broken link can be described, and one that leads outside cannot be read', async () => {
  const root = makeFolder(LINKED);
  expect((await run(`${root}/src`, 'stat', '../gone')).stdout).toContain('(broken)');
  expect(await run(root, 'cat', 'out/diary.txt')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('outside the project'),
  });
});

describe('a mistake is one plain line', () => {
  test.each([
    [['cat', 'nowhere'], 1, '"nowhere" does not exist'],
    [['cat', 'logo.png'], 1, 'binary'],
    [['cat', '../private/diary.txt'], 1, 'outside the project'],
    [['cat', 'src/main.pbs', '-e', 'klingon'], 1, 'not a known encoding'],
    [['find', ''], 1, 'an argument is empty'],
    [['cat'], 1, 'missing required argument'],
    [['tree', 'nowhere'], 1, 'nowhere" does not exist'],
    [['tree', '--depth', 'two'], 1, 'whole number'],
    [['tre'], 1, 'Did you mean'],
    [['grep', 'x', 'nowhere'], 2, 'does not exist'],
    [['grep', '-E', 'a('], 2, 'never closed'],
    [['grep', '-lc', 'a'], 2, 'cannot be used with'],
    [['cat', 'src/main.pbs', '--max-document-bytes', '3'], 1, '--max-document-bytes sets'],
    [['tree', '--max-entries', '2'], 1, 'maxEntries'],
    [['grep', '--colour', 'x'], 2, 'unknown option'],
  ])('%j', async (args, status, words) => {
    const result = await run(makeFolder(GAME), ...args);
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(words) });
    expect(result.stderr).toMatch(/^prometeu-vfs: [^\n]+\n$/);
  });
});

test('a very long argument is not echoed', async () => {
  expect((await run('/', 'stat', 'a', `--${'x'.repeat(20_000)}`)).stderr).toMatch(
    /^.*unknown option '--x{1,200}…x{1,200}'\n$/,
  );
});

test('control characters in names are spelled out', async () => {
  needs('POSIX names');
  const name = 'a\x1b[2J\n\u009b\u202e';
  const root = makeFolder({ [name]: 'x', 'prometeu.json': '{ "name": "\\u001b]0;title" }' });
  expect((await run(root, 'find', 'a*')).stdout).toBe('a\\x1b[2J\\n\\u009b\\u202e\n');
  expect((await run(root, 'cat', (await run(root, 'find', 'a*')).stdout.trim())).stdout).toBe('x');
  for (const args of [['tree'], ['tree', '--json'], ['grep', 'x'], ['stat', name], ['cat', `${name}!`]]) {
    const { stdout, stderr } = await run(root, ...args);
    expect(stdout + stderr, args[0]).toContain('[2J');
    expect((stdout + stderr).replaceAll('\n', ''), args[0]).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test('a name that is not UTF-8 opens as find prints it, and as a shell completes it', async () => {
  needs('names that are not UTF-8', 'POSIX names');
  const root = makeFolder({ 'prometeu.json': '{}', 'src/': '', 'c\\xff': 'a backslash' });
  const onDisk = (name) => Buffer.concat([Buffer.from(root), Buffer.from(`/${name}`, 'latin1')]);
  fs.mkdirSync(onDisk('src/d\xe9'));
  for (const name of ['src/d\xe9/b\xff', 'c\xff', 'e\xe8', 'e\xe9'])
    fs.writeFileSync(onDisk(name), escape(name));

  expect((await run(root, 'find', 'src/**')).stdout).toBe('src/d\\xe9/b\\xff\n');
  for (const [folder, typed] of [
    ['', 'src/d\\xe9/b\\xff'],
    ['src', 'src/d\\xe9/b\\xff'],
    ['src', 'd\\xe9/b\\xff'],
    ['src', `${root}/src/d\\xe9/b\\xff`],
    ['', 'src/d\ufffd/b\ufffd'],
  ])
    expect((await run(`${root}/${folder}`, 'cat', typed)).stdout, typed).toBe('src/d%E9/b%FF');
  expect((await run(root, 'grep', '-l', 'src', 'src/d\\xe9')).stdout).toBe('src/d\\xe9/b\\xff\n');
  expect((await run(root, 'cat', 'c\\xff')).stdout).toBe('a backslash');
  expect((await run(root, 'cat', 'e\\xe9')).stdout).toBe('e%E9');
  expect((await run(root, 'cat', 'e\ufffd')).stderr).toContain('could be "e\\xe8" or "e\\xe9"');
  expect((await run(root, 'cat', 'e\\xea')).stderr).toContain('"e\\xea" does not exist');
});

test('tree reads the manifest once, and warns of a language that it does not know', async () => {
  const { stderr } = await run(makeFolder({ 'prometeu.json': '{ "language": "cobol" }' }), 'tree', '--trace');
  expect(stderr.match(/^open .* prometeu\.json$/gm)).toHaveLength(1);
  expect(stderr).toMatch(/warning: .*cobol/);
});

test('a closed pipe ends the command quietly', async () => {
  const child = spawn(process.execPath, [BIN, 'cat', 'f'], { cwd: makeFolder({ f: 'line\n'.repeat(1e6) }) });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  const [status] = await once(child, 'close');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

test('--trace logs reads on standard error only', async () => {
  const { stdout, stderr } = await run(makeFolder(GAME), 'cat', 'build/log', '--trace');
  expect(stdout).toBe('hop');
  expect(stderr).toMatch(/^open +[\d.]+ ms {2}ok {2}build\/log$/m);
});

test('--help and --version', () => {
  expect(runBuilt('/', '--version').stdout.trim()).toBe(
    JSON.parse(fs.readFileSync('package.json', 'utf8')).version,
  );
  const { status, stdout } = runBuilt('/', '--help');
  expect(status).toBe(0);
  for (const name of ['tree', 'cat', 'stat', 'find', 'grep', 'du', 'serve', 'studio'])
    expect(stdout).toContain(`  ${name} `);
});

test.each([
  [['grep', 'olá'], 0],
  [['grep', 'moon'], 1],
  [['grep', 'x', 'nowhere'], 2],
  [['cat', 'nowhere'], 1],
])('the built command ends %j with %i', async (args, status) => {
  const root = makeFolder(GAME);
  expect(runBuilt(root, ...args)).toEqual({ ...(await run(root, ...args)), status });
});
