// The docs and the examples, as npm packs and installs them. It leaves out some files, and renames others.
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { FENCED, PAGES } from '../docs/manual.js';
import { makeFolder } from '../support/project.js';
import { MANIFEST } from './installed.js';

let installed;

const npm = (command, cwd) => execSync(`npm ${command} --offline --silent`, { cwd, stdio: 'pipe' });

beforeAll(() => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'prometeu-tarball-'));
  // A copy without scripts and dependencies, so that npm neither builds under other tests nor needs a registry.
  const copy = path.join(folder, 'copy');
  fs.cpSync('.', copy, { recursive: true, filter: (file) => !['.git', 'node_modules'].includes(file) });
  const manifest = { ...MANIFEST, scripts: {}, dependencies: {}, peerDependencies: {} };
  fs.writeFileSync(path.join(copy, 'package.json'), JSON.stringify(manifest));
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  npm('pack', copy);
  npm(`install --no-audit ./copy/${MANIFEST.name}-${MANIFEST.version}.tgz`, folder);
  installed = path.join(folder, 'node_modules', MANIFEST.name);
  return () => fs.rmSync(folder, { recursive: true, force: true });
});

const contentsOf = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true })
      .filter((file) => fs.statSync(path.join(folder, file)).isFile())
      .map((file) => [file, fs.readFileSync(path.join(folder, file), 'latin1')]),
  );

test('every relative link of the README and the docs leads to an installed file', () => {
  const targets = [...PAGES, 'CONTRIBUTING.md'].flatMap((page) => {
    const prose = fs.readFileSync(path.join(installed, page), 'utf8').replaceAll(FENCED, '');
    const links = prose.match(/(?<=\]\(|<img src=")(?!https?:)[^)"#]+/g) ?? [];
    return links.map((link) => path.posix.join(path.posix.dirname(page), link));
  });
  expect(targets).toContain('docs/images/studio.png');
  expect(targets.filter((file) => !fs.existsSync(path.join(installed, file)))).toEqual([]);
});

test('the bill of materials is installed', () => {
  const { metadata } = JSON.parse(fs.readFileSync(path.join(installed, 'dist/sbom.cdx.json'), 'utf8'));
  expect(metadata.component).toMatchObject({ name: MANIFEST.name, version: MANIFEST.version });
});

test('copy-game.mjs gives the whole example game, and overwrites nothing', () => {
  const cwd = makeFolder();
  const copyGame = () =>
    execFileSync(process.execPath, [path.join(installed, 'examples/copy-game.mjs')], { cwd, stdio: 'pipe' });
  copyGame();
  const game = contentsOf(path.join(cwd, 'game'));
  expect(Object.keys(game)).toEqual(expect.arrayContaining(['.gitignore', path.join('build', 'log.ndjson')]));
  expect(game).toEqual(contentsOf('examples/star-hopper'));
  expect(copyGame).toThrow('game exists already');
});
