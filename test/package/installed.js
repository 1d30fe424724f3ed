import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { expect } from 'vitest';
import { makeFolder } from '../support/project.js';

export const MANIFEST = JSON.parse(fs.readFileSync('package.json', 'utf8'));

/** A user's project with the published files in its node_modules, and none of this repository's other packages. */
export function installedIn(files) {
  const root = makeFolder(files);
  for (const name of [...MANIFEST.files, 'package.json'])
    fs.cpSync(name, path.join(root, 'node_modules', MANIFEST.name, name), { recursive: true });
  return root;
}

export const FORMATS = { cjs: { format: 'cjs' }, mjs: { format: 'esm', minify: true } };

/** What an install brings along. Optional peers are left out, as most users have none. */
const DEPENDENCIES = Object.fromEntries(
  [...Object.keys(MANIFEST.dependencies), 'xstate'].map((name) => [name, name]),
);

/** Bundles a host whose code is `source` into a folder with nothing else, and gives the file to run. */
export async function bundle(source, extension, options) {
  const outdir = makeFolder();
  const { warnings } = await build({
    entryPoints: [path.join(installedIn({ 'host.js': source }), 'host.js')],
    outdir,
    outExtension: { '.js': `.${extension}` },
    bundle: true,
    platform: 'node',
    alias: DEPENDENCIES,
    logLevel: 'silent',
    ...FORMATS[extension],
    ...options,
  });
  expect(warnings.map(({ text }) => text)).toEqual([]);
  return path.join(outdir, `host.${extension}`);
}
