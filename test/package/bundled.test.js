// The library and the command as Electron apps and editor extensions ship them: one file, with nothing beside it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectProject } from '../../src/rpc/index.ts';
import { makeFolder } from '../support/project.js';
import { bundle, FORMATS, MANIFEST } from './installed.js';

const GAME = {
  'prometeu.json': '{ "name": "Hopper", /* the manifest */ }',
  '.gitignore': 'build/',
  'build/old.pbs': 'herói',
  'src/old.pbs': Buffer.from('// a posição do herói não é o chão\n', 'latin1'),
};

/** Enough for the scan and the search to use workers. */
const MANY = Object.fromEntries(
  Array.from({ length: 3000 }, (_, index) => [`d${index % 600}/f${index}`, 'x']),
);

const HOST = `
  import { openProject } from 'prometeu-vfs';
  import { serveProject } from 'prometeu-vfs/rpc';
  import { faultySource } from 'prometeu-vfs/testing';

  let workers = 0;
  process.on('worker', () => workers++);
  openProject(process.argv[2]).then(async (vfs) => {
    const found = async (...args) => (await vfs.searchText(...args)).matches.map(({ path }) => path);
    const answers = {
      name: (await vfs.getProject()).name,
      files: (await vfs.findFiles('**')).paths.length,
      literal: await found('herói'),
      hasDiskWorkers: workers > 0,
      regex: await found('her.i', { regex: true }),
      extglob: (await vfs.findFiles('@(src|lib)/*.pbs')).paths,
      quickOpen: (await vfs.matchPaths('oldpbs')).matches[0].path,
      encoding: (await vfs.openDocument('src/old.pbs')).document.encoding,
      others: [typeof serveProject, typeof faultySource],
    };
    console.log(JSON.stringify(answers));
    await vfs.close();
  });`;

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return { status, stdout, stderr };
}

function start(...args) {
  const child = spawn(process.execPath, args);
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill('SIGKILL'), exited));
  return child;
}

/** The command's own packages, commander and ws, need it in an ESM bundle. The library does not. */
const REQUIRE =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

describe.each(Object.keys(FORMATS))('bundled as .%s', (extension) => {
  const command = () =>
    bundle(`import './node_modules/prometeu-vfs/${MANIFEST.bin['prometeu-vfs']}';`, extension, {
      banner: { js: extension === 'mjs' ? REQUIRE : '' },
    });

  test('the library scans, searches and decodes, with its workers', async () => {
    const host = await bundle(HOST, extension);
    const { stdout, stderr } = run(host, makeFolder({ ...GAME, ...MANY }));
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({
      name: 'Hopper',
      files: 3004,
      literal: ['src/old.pbs'],
      hasDiskWorkers: true,
      regex: ['src/old.pbs'],
      extglob: ['src/old.pbs'],
      quickOpen: 'src/old.pbs',
      encoding: 'windows-1252',
      others: ['function', 'function'],
    });
  });

  test('the command prints and serves', async () => {
    const [bin, root] = [await command(), makeFolder(GAME)];
    expect(run(bin, '--version')).toEqual({ status: 0, stdout: `${MANIFEST.version}\n`, stderr: '' });
    expect(run(bin, 'tree', root).stdout).toMatch(/^Hopper/);
    expect(run(bin, 'grep', '-lE', 'her.i', '-p', root)).toEqual({
      status: 0,
      stdout: 'src/old.pbs\n',
      stderr: '',
    });

    const server = start(bin, 'serve', root);
    const vfs = await connectProject({ input: server.stdout, output: server.stdin });
    await expect(vfs.stat('gone')).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await vfs.close();
  });

  test("the command serves Studio's page, and the licences that its banner names", async () => {
    const studio = start(await command(), 'studio', makeFolder(GAME), '--no-open', '--port', '0');
    const [line] = await Promise.race([once(studio.stdout, 'data'), once(studio.stderr, 'data')]);
    expect(String(line)).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const url = new URL(String(line));
    expect(await (await fetch(url)).text()).toContain('studio.js');
    const script = await fetch(new URL(`/studio.js${url.search}`, url));
    expect([script.status, script.headers.get('Content-Type')]).toEqual([
      200,
      expect.stringContaining('javascript'),
    ]);
    const [, named] = /see (\S+)\. /.exec(await script.text());
    expect(await (await fetch(new URL(`/${named}${url.search}`, url))).text()).toMatch(/^preact \d/m);
  });
});
